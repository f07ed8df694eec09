#include "support/posix/posix.h"

#include "support/memory.h"

#include <fcntl.h>
#include <sys/stat.h>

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

FILE *create_new_file(const char *path) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
}

bool copy_attributes(const char *old_path, FILE *stream) {
    const int descriptor = fileno(stream);
    struct stat old;
    if (stat(old_path, &old) != 0) {
        return false;
    }
    const bool has_attributes = copy_extended_attributes(old_path, descriptor);
    const bool has_mode = fchmod(descriptor, old.st_mode & 0777) == 0;
    return fchown(descriptor, old.st_uid, old.st_gid) == 0 && has_mode && has_attributes;
}

bool sync_stream(FILE *stream) {
    return fflush(stream) == 0 && ftruncate(fileno(stream), ftello(stream)) == 0 &&
           fsync(fileno(stream)) == 0;
}

bool rename_file(const char *from, const char *to) {
    return rename(from, to) == 0;
}

void remove_file(const char *path) {
    unlink(path);
}
