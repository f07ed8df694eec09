#include "support/windows/wide.h"

#include "support/memory.h"

wchar_t *widen(const char *text) {
    const int size = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = allocate_zeroed((size_t)size + 1, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, size);
    return wide;
}

char *narrow(const wchar_t *text) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *bytes = allocate_zeroed((size_t)size + 1, 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
    return bytes;
}

void free_quietly(void *memory) {
    const DWORD last_error = GetLastError();
    const int error = errno;
    free(memory);
    errno = error;
    SetLastError(last_error);
}

static int errno_of(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
        return ENOENT;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
        return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return EBUSY;
    case ERROR_DISK_FULL:
        return ENOSPC;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    default:
        return EIO;
    }
}

bool note_error(bool has_succeeded) {
    if (!has_succeeded) {
        errno = errno_of(GetLastError());
    }
    return has_succeeded;
}

HANDLE handle_of(FILE *stream) {
    return (HANDLE)_get_osfhandle(_fileno(stream)); /* NOLINT(performance-no-int-to-ptr) */
}

FILE *stream_of(HANDLE handle, const char *mode) {
    if (!note_error((intptr_t)handle != -1)) {
        return NULL;
    }
    const int descriptor = _open_osfhandle((intptr_t)handle, _O_BINARY);
    return descriptor >= 0 ? _fdopen(descriptor, mode) : NULL;
}
