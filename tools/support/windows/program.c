#include "support/windows/wide.h"

#include "support/memory.h"

#include <shellapi.h>

static UINT first_code_page;
static void (*last_rites)(void);
static SRWLOCK signal_lock = SRWLOCK_INIT;

/* The console outlives the program. */
static void restore_console(void) {
    fflush(NULL);
    SetConsoleOutputCP(first_code_page);
}

/* In text mode, Windows would change line ends and stop at a Ctrl-Z. */
static void prepare_streams(void) {
    FILE *const streams[] = {stdin, stdout, stderr};
    for (size_t i = 0; i < 3; i++) {
        DWORD mode = 0;
        if (!GetConsoleMode(handle_of(streams[i]), &mode)) {
            _setmode(_fileno(streams[i]), _O_BINARY);
        } else if (streams[i] != stdin) {
            SetConsoleMode(handle_of(streams[i]), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
            /* A console has to get all bytes of a character at once. */
            setvbuf(streams[i], NULL, _IOFBF, BUFSIZ);
        }
    }
    first_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
}

/* Those that main gets have lost all that the old code page lacks. */
char **start_program(char **arguments) {
    static char **words;
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    prepare_streams();
    if (wide == NULL || count < 1) {
        return arguments;
    }
    words = allocate_zeroed((size_t)count + 1, sizeof *words);
    for (int i = 0; i < count; i++) {
        words[i] = narrow(wide[i]);
    }
    LocalFree(wide);
    char *ending = strrchr(words[0], '.');
    if (ending != NULL && _stricmp(ending, ".exe") == 0) {
        *ending = '\0';
    }
    return words;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void add_matches(const char *pattern, const char *name, byte_list *paths) {
    wchar_t *wide = widen(pattern);
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide, &entry);
    free(wide);
    for (bool is_found = (intptr_t)search != -1; is_found;
         is_found = FindNextFileW(search, &entry)) {
        if (entry.cFileName[0] != L'.' && (entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) == 0) {
            char *found = narrow(entry.cFileName);
            char *path = format_text("%.*s%s", (int)(name - pattern), pattern, found);
            list_append(paths, &path, sizeof path);
            free(found);
        }
    }
    FindClose(search);
}

/* No file's name can hold a wildcard, so it does not matter whether one was in quotes. */
char **expand_wildcards(char **paths, size_t *count) {
    byte_list expanded = {0};
    for (size_t i = 0; i < *count; i++) {
        const char *name = paths[i] + strlen(paths[i]);
        while (name > paths[i] && strchr(PATH_SEPARATORS, name[-1]) == NULL) {
            name--;
        }
        const size_t start = expanded.size;
        if (strpbrk(name, "*?") != NULL) {
            add_matches(paths[i], name, &expanded);
        }
        if (expanded.size == start) {
            list_append(&expanded, &paths[i], sizeof *paths);
        }
        qsort(expanded.bytes + start, (expanded.size - start) / sizeof *paths, sizeof *paths,
              compare_paths);
    }
    *count = expanded.size / sizeof *paths;
    return *count > 0 ? list_items(&expanded) : paths;
}

/* It runs on a thread of its own. The next handler ends the program, with the lock still held. */
static BOOL WINAPI clean_up_and_die(DWORD event) {
    (void)event;
    AcquireSRWLockExclusive(&signal_lock);
    last_rites();
    SetConsoleOutputCP(first_code_page);
    return FALSE;
}

void on_fatal_signal(void (*clean_up)(void)) {
    last_rites = clean_up;
    SetConsoleCtrlHandler(clean_up_and_die, TRUE);
}

void hold_signals(bool holds) {
    (holds ? AcquireSRWLockExclusive : ReleaseSRWLockExclusive)(&signal_lock);
}

uint64_t own_process_number(void) {
    return GetCurrentProcessId();
}

void sleep_a_millisecond(void) {
    Sleep(1);
}

double seconds_now(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}
