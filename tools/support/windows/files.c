#include "support/windows/wide.h"

#include "support/memory.h"

#include <inttypes.h>

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

const char PATH_SEPARATORS[] = "/\\:";

static HANDLE open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags) {
    wchar_t *wide = widen(path);
    HANDLE handle = CreateFileW(wide, access, SHARE_ALL, NULL, disposition, flags, NULL);
    free_quietly(wide);
    return handle;
}

/* With no access, which also opens a folder. */
static HANDLE look_at(const char *path) {
    return open_handle(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static uint64_t joined(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

static file_facts facts_of(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION file;
    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &file)) {
        return (file_facts){.exists = true};
    }
    const bool is_folder = (file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    return (file_facts){.exists = true,
                        .is_regular = !is_folder,
                        .is_folder = is_folder,
                        .size = joined(file.nFileSizeHigh, file.nFileSizeLow),
                        .device = file.dwVolumeSerialNumber,
                        .number = joined(file.nFileIndexHigh, file.nFileIndexLow),
                        .names = file.nNumberOfLinks};
}

file_facts facts_of_path(const char *path) {
    HANDLE handle = look_at(path);
    if (!note_error((intptr_t)handle != -1)) {
        return (file_facts){0};
    }
    const file_facts facts = facts_of(handle);
    CloseHandle(handle);
    return facts;
}

file_facts facts_of_stream(FILE *stream) {
    return facts_of(handle_of(stream));
}

static DWORD attributes_of(const char *path) {
    wchar_t *wide = widen(path);
    const DWORD attributes = GetFileAttributesW(wide);
    free(wide);
    return attributes;
}

bool is_name_taken(const char *path) {
    return attributes_of(path) != INVALID_FILE_ATTRIBUTES;
}

bool may_write_to(const char *path) {
    const bool may_write = (attributes_of(path) & FILE_ATTRIBUTE_READONLY) == 0;
    errno = may_write ? errno : EACCES;
    return may_write;
}

/* Some drivers cannot tell, and then the path has to do as it is. */
char *resolve_path(const char *path) {
    static const char LITERAL[] = "\\\\?\\";
    HANDLE handle = look_at(path);
    if (!note_error((intptr_t)handle != -1)) {
        return NULL;
    }
    const DWORD size = GetFinalPathNameByHandleW(handle, NULL, 0, 0);
    wchar_t *wide = allocate_zeroed((size_t)size + 1, sizeof *wide);
    const bool is_known = size > 0 && GetFinalPathNameByHandleW(handle, wide, size + 1, 0) > 0;
    char *whole = is_known ? narrow(wide) : format_text("%s", path);
    CloseHandle(handle);
    free(wide);
    if (strncmp(whole, LITERAL, strlen(LITERAL)) == 0 && strchr(whole, ':') != NULL) {
        memmove(whole, whole + strlen(LITERAL), strlen(whole) - strlen(LITERAL) + 1);
    }
    return whole;
}

FILE *open_file(const char *path, const char *mode) {
    wchar_t *wide_path = widen(path);
    wchar_t *wide_mode = widen(mode);
    FILE *file = _wfopen(wide_path, wide_mode);
    const int error = errno;
    free(wide_path);
    free(wide_mode);
    const bool is_folder = file == NULL && facts_of_path(path).is_folder;
    errno = is_folder ? EISDIR : error == EINVAL ? ENOENT : error;
    return file;
}

bool create_folder(const char *path) {
    wchar_t *wide = widen(path);
    const bool is_made = note_error(CreateDirectoryW(wide, NULL));
    free_quietly(wide);
    return is_made;
}

bool visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    char *pattern = format_text("%s/*", path);
    wchar_t *wide = widen(pattern);
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide, &entry);
    free_quietly(wide);
    free_quietly(pattern);
    if (!note_error((intptr_t)search != -1)) {
        return false;
    }
    do {
        char *name = narrow(entry.cFileName);
        visit(context, name);
        free(name);
    } while (FindNextFileW(search, &entry));
    FindClose(search);
    return true;
}

FILE *open_nameless_file(const char *folder) {
    static volatile LONG count;
    FILE *file = NULL;
    do {
        char *path = format_text("%s/lzgif-%" PRIu64 "-%ld", folder, own_process_number(),
                                 InterlockedIncrement(&count));
        file = stream_of(open_handle(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
                                     FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE),
                         "w+b");
        free_quietly(path);
    } while (file == NULL && errno == EEXIST);
    return file;
}

char *scratch_folder(void) {
    const wchar_t *chosen = _wgetenv(L"TMPDIR");
    wchar_t usual[MAX_PATH + 1] = L".";
    GetTempPathW(MAX_PATH + 1, usual);
    return narrow(chosen != NULL && chosen[0] != L'\0' ? chosen : usual);
}

FILE *create_new_file(const char *path) {
    return stream_of(open_handle(path, GENERIC_WRITE, CREATE_NEW, FILE_ATTRIBUTE_NORMAL), "wb");
}

/* That is left to ReplaceFile. */
bool copy_attributes(const char *old_path, FILE *stream) {
    (void)old_path;
    (void)stream;
    return true;
}

bool sync_stream(FILE *stream) {
    return fflush(stream) == 0 && note_error(SetEndOfFile(handle_of(stream))) &&
           note_error(FlushFileBuffers(handle_of(stream)));
}

/* ReplaceFile keeps the old file's attributes and access list, but needs that file to be there. If
 * it stops halfway, the new file still has its own name, and a plain move finishes the job. */
bool rename_file(const char *from, const char *to) {
    wchar_t *source = widen(from);
    wchar_t *target = widen(to);
    const bool is_moved =
        ReplaceFileW(target, source, NULL, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL) ||
        note_error(MoveFileExW(source, target, MOVEFILE_REPLACE_EXISTING));
    free_quietly(source);
    free_quietly(target);
    return is_moved;
}

void remove_file(const char *path) {
    wchar_t *wide = widen(path);
    DeleteFileW(wide);
    free(wide);
}
