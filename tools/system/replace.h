/* What it takes for a new file to stand in for an old one. */
#ifndef TOOLS_SYSTEM_REPLACE_H
#define TOOLS_SYSTEM_REPLACE_H

#include <stdbool.h>
#include <sys/stat.h>

/* Gives the open file the old one's owner, permissions and extended attributes, as far as it may.
 * Returns whether that was all of them. */
bool copy_attributes(const char *old_path, const struct stat *old, int descriptor);

/* Writes the contents of `from` over those of `to`, which stays the same file, and syncs it. No
 * signal that can wait interrupts it. Returns 0, or an errno. */
int overwrite(const char *from, const char *to);

#endif
