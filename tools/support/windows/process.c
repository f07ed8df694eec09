#include "support/windows/wide.h"

#include "support/memory.h"

enum { CHILD_DESCRIPTORS = 3, PIPE_SIZE = 1 << 20, KILLED_STATUS = 137 };

/* The first hexadecimal digit of a crash's status. ffmpeg's own are negative numbers too. */
enum { CRASH_DIGIT = 0xC };

const bool HAS_DEV_STDIN = false;

/* The child's C runtime takes a run of backslashes literally, unless a quote follows it. */
static void append_quoted(byte_list *line, const char *word) {
    list_push(line, '"');
    for (;; word++) {
        const size_t backslashes = strspn(word, "\\");
        word += backslashes;
        const bool escapes = *word == '"' || *word == '\0';
        const size_t count = escapes ? 2 * backslashes + (*word == '"') : backslashes;
        memset(list_extend(line, count), '\\', count);
        if (*word == '\0') {
            break;
        }
        list_append(line, word, 1);
    }
    list_push(line, '"');
}

static wchar_t *command_line_of(char *const *arguments) {
    byte_list line = {0};
    for (; *arguments != NULL; arguments++) {
        append_quoted(&line, *arguments);
        list_push(&line, arguments[1] != NULL ? ' ' : '\0');
    }
    wchar_t *wide = widen(list_items(&line));
    free(line.bytes);
    return wide;
}

/* Left to itself, Windows would look in the working folder first, among the user's downloads. Only
 * an .exe will do, since a batch file would bring in a shell's rules of quoting. */
static bool find_program(const char *name, wchar_t path[MAX_PATH]) {
    const wchar_t *folders = _wgetenv(L"PATH");
    wchar_t *wide = widen(name);
    const DWORD length = folders != NULL && folders[0] != L'\0'
                             ? SearchPathW(folders, wide, L".exe", MAX_PATH, path, NULL)
                             : 0;
    free(wide);
    return length > 0 && length < MAX_PATH;
}

/* With no `access`, it has the same as the handle. */
static HANDLE inheritable_copy(HANDLE handle, DWORD access) {
    HANDLE copy = NULL;
    DuplicateHandle(GetCurrentProcess(), handle, GetCurrentProcess(), &copy, access, TRUE,
                    access == 0 ? DUPLICATE_SAME_ACCESS : 0);
    return copy;
}

/* Returns the end to write to, or null. */
static HANDLE open_pipe(FILE **reader) {
    HANDLE ends[2];
    if (!CreatePipe(&ends[0], &ends[1], NULL, PIPE_SIZE)) {
        return NULL;
    }
    *reader = stream_of(ends[0], "rb");
    HANDLE writer = *reader != NULL ? inheritable_copy(ends[1], 0) : NULL;
    CloseHandle(ends[1]);
    return writer;
}

static int create_process(process *child, const wchar_t *path, char *const *arguments,
                          const HANDLE handles[CHILD_DESCRIPTORS]) {
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = handles[0],
                          .hStdOutput = handles[1],
                          .hStdError = handles[2]};
    PROCESS_INFORMATION started;
    wchar_t *line = command_line_of(arguments);
    const bool is_started =
        note_error(CreateProcessW(path, line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &started));
    free_quietly(line);
    if (!is_started) {
        return errno;
    }
    CloseHandle(started.hThread);
    child->id = (intptr_t)started.hProcess;
    return 0;
}

int spawn_process(process *child, char *const *arguments, FILE *input) {
    wchar_t path[MAX_PATH];
    if (!find_program(arguments[0], path)) {
        return ENOENT;
    }
    _lseeki64(_fileno(input), 0, SEEK_SET);
    const HANDLE handles[CHILD_DESCRIPTORS] = {
        inheritable_copy(handle_of(input), 0), open_pipe(&child->output),
        inheritable_copy(handle_of(child->errors),
                         FILE_APPEND_DATA | FILE_READ_ATTRIBUTES | SYNCHRONIZE)};
    const bool are_open = handles[0] != NULL && handles[1] != NULL && handles[2] != NULL;
    const int error = are_open ? create_process(child, path, arguments, handles) : EMFILE;
    for (size_t i = 0; i < CHILD_DESCRIPTORS; i++) {
        CloseHandle(handles[i]);
    }
    return error;
}

static HANDLE handle_of_process(const process *child) {
    return (HANDLE)child->id; /* NOLINT(performance-no-int-to-ptr) */
}

process_end wait_for_process(const process *child) {
    DWORD status = 0;
    WaitForSingleObject(handle_of_process(child), INFINITE);
    GetExitCodeProcess(handle_of_process(child), &status);
    CloseHandle(handle_of_process(child));
    const bool has_crashed = status >> 28 == CRASH_DIGIT;
    return status == KILLED_STATUS || has_crashed ? PROCESS_KILLED
           : status != 0                          ? PROCESS_FAILED
                                                  : PROCESS_SUCCEEDED;
}

void stop_process(const process *child) {
    TerminateProcess(handle_of_process(child), KILLED_STATUS);
}
