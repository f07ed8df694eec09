/* Windows's own text and errors, as the program's. */
#ifndef TOOLS_SUPPORT_WINDOWS_WIDE_H
#define TOOLS_SUPPORT_WINDOWS_WIDE_H

#include "support/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

/* The caller frees these. */
wchar_t *widen(const char *text);
char *narrow(const wchar_t *text);

/* Frees it, and keeps errno and Windows's last error as they are. */
void free_quietly(void *memory);

/* Sets errno from Windows's last error unless `has_succeeded`, which it returns. */
bool note_error(bool has_succeeded);

HANDLE handle_of(FILE *stream);

/* Takes over the handle, which may be the invalid one of a failure. */
FILE *stream_of(HANDLE handle, const char *mode);

#endif
