/* It comes first in each of these files, since it chooses what the system's headers declare. */
#ifndef TOOLS_SUPPORT_POSIX_POSIX_H
#define TOOLS_SUPPORT_POSIX_POSIX_H

/* Only Linux's libraries hide POSIX from standard C. Asking for POSIX by name would make macOS and
 * FreeBSD hide the rest, such as the count of cores. */
#define _GNU_SOURCE          /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64 /* NOLINT(bugprone-reserved-identifier) */

#include "support/platform.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* For while a child process is started. */
void suspend_memory_limit(bool is_suspended);

#endif
