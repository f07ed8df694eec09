#include "system/replace.h"

#include "support/memory.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>

/* Linux allows no longer list of names, and no longer value. Access lists are among them. */
enum { MAX_ATTRIBUTE = 1 << 16 };

static bool copy_extended_attributes(const char *old_path, int descriptor) {
    char *names = reallocate(NULL, 2, MAX_ATTRIBUTE);
    char *value = names + MAX_ATTRIBUTE;
    const ssize_t length = listxattr(old_path, names, MAX_ATTRIBUTE);
    bool are_copied = length >= 0 || errno == ENOTSUP;
    for (const char *name = names; name - names < length; name += strlen(name) + 1) {
        const ssize_t size = getxattr(old_path, name, value, MAX_ATTRIBUTE);
        are_copied &= size >= 0 && fsetxattr(descriptor, name, value, (size_t)size, 0) == 0;
    }
    free(names);
    return are_copied;
}
#else
/* Whether there are any is not known. */
static bool copy_extended_attributes(const char *old_path, int descriptor) {
    (void)old_path;
    (void)descriptor;
    return false;
}
#endif

bool copy_attributes(const char *old_path, const struct stat *old, int descriptor) {
    const bool has_attributes = copy_extended_attributes(old_path, descriptor);
    const bool has_mode = fchmod(descriptor, old->st_mode & 0777) == 0;
    return fchown(descriptor, old->st_uid, old->st_gid) == 0 && has_mode && has_attributes;
}

static bool copy_contents(FILE *from, FILE *to) {
    uint8_t piece[BUFSIZ];
    size_t size = 0;
    while ((size = fread(piece, 1, sizeof piece, from)) > 0 && fwrite(piece, 1, size, to) == size) {
    }
    return size == 0 && !ferror(from) && fflush(to) == 0 &&
           ftruncate(fileno(to), ftello(to)) == 0 && fsync(fileno(to)) == 0;
}

int overwrite(const char *from, const char *to) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    FILE *files[] = {fopen(from, "rb"), fopen(to, "r+b")};
    const int error =
        files[0] != NULL && files[1] != NULL && copy_contents(files[0], files[1]) ? 0 : errno;
    for (size_t i = 0; i < 2; i++) {
        if (files[i] != NULL) {
            fclose(files[i]);
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}
