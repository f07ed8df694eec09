#include "support/posix/posix.h"

#include "support/memory.h"

#include <dirent.h>
#include <sys/stat.h>

const char PATH_SEPARATORS[] = "/";

static file_facts facts_of(const struct stat *file) {
    return (file_facts){.exists = true,
                        .is_regular = S_ISREG(file->st_mode),
                        .is_folder = S_ISDIR(file->st_mode),
                        .size = (uint64_t)file->st_size,
                        .device = (uint64_t)file->st_dev,
                        .number = file->st_ino,
                        .names = file->st_nlink};
}

file_facts facts_of_path(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? facts_of(&file) : (file_facts){0};
}

file_facts facts_of_stream(FILE *stream) {
    struct stat file;
    return fstat(fileno(stream), &file) == 0 ? facts_of(&file) : (file_facts){0};
}

bool is_name_taken(const char *path) {
    struct stat file;
    return lstat(path, &file) == 0;
}

bool may_write_to(const char *path) {
    return access(path, W_OK) == 0;
}

char *resolve_path(const char *path) {
    return realpath(path, NULL);
}

FILE *open_file(const char *path, const char *mode) {
    return fopen(path, mode);
}

bool create_folder(const char *path) {
    return mkdir(path, 0777) == 0;
}

bool visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    DIR *entries = opendir(path);
    if (entries == NULL) {
        return false;
    }
    for (const struct dirent *entry = readdir(entries); entry != NULL; entry = readdir(entries)) {
        visit(context, entry->d_name);
    }
    closedir(entries);
    return true;
}

FILE *open_nameless_file(const char *folder) {
    char *path = format_text("%s/lzgif-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    FILE *file = descriptor >= 0 && unlink(path) == 0 ? fdopen(descriptor, "w+b") : NULL;
    const int error = errno;
    free(path);
    errno = error;
    return file;
}

char *scratch_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return format_text("%s", chosen != NULL && chosen[0] != '\0' ? chosen : "/tmp");
}
