#include "system/output_file.h"

#include "support/memory.h"
#include "support/text.h"
#include "system/paths.h"
#include "system/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int FATAL_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

/* The unfinished file. Its name is set before it exists and stays until it is gone. */
static char unfinished_path[4096];
static atomic_bool has_unfinished;

static void remove_unfinished(void) {
    if (atomic_load(&has_unfinished)) {
        unlink(unfinished_path);
        atomic_store(&has_unfinished, false);
    }
}

static void remove_and_die(int number) {
    remove_unfinished();
    signal(number, SIG_DFL);
    raise(number);
}

static void guard_against_signals(void) {
    static bool is_guarded;
    if (is_guarded) {
        return;
    }
    is_guarded = true;
    atexit(remove_unfinished);
    /* A limit on file sizes then fails the write, as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(FATAL_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action.sa_handler = remove_and_die;
            sigaction(FATAL_SIGNALS[i], &action, NULL);
        }
    }
}

static int create_unfinished(const char *target) {
    const ptrdiff_t folder_length = base_name(target) - target;
    for (uint32_t attempt = 0;; attempt++) {
        char *path = format_text("%.*s.lzgif-%jd-%u", (int)folder_length, target,
                                 (intmax_t)getpid(), attempt);
        snprintf(unfinished_path, sizeof unfinished_path, "%s", path);
        atomic_store(&has_unfinished, true);
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        const int error = errno;
        atomic_store(&has_unfinished, descriptor >= 0);
        free(path);
        errno = error;
        if (descriptor >= 0 || error != EEXIST) {
            return descriptor;
        }
    }
}

/* A file that is replaced keeps its attributes, and a symbolic link keeps pointing at it. */
static FILE *open_beside(output_file *output, const char *path, const struct stat *old) {
    if (old != NULL && access(path, W_OK) != 0) {
        return NULL;
    }
    guard_against_signals();
    output->target = old != NULL ? realpath(path, NULL) : format_text("%s", path);
    const int descriptor = output->target != NULL ? create_unfinished(output->target) : -1;
    if (descriptor >= 0 && old != NULL) {
        output->can_be_renamed = copy_attributes(path, old, descriptor) && old->st_nlink == 1;
    }
    return descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
}

static bool is_standard_output(const struct stat *file) {
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

bool output_open(output_file *output, const char *path) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    *output = (output_file){.name = is_dash(path) ? "standard output" : path};
    if (is_dash(path) || (exists && strncmp(path, "/dev/", 5) == 0 && is_standard_output(&old))) {
        output->stream = stdout;
        output->is_standard = true;
    } else if (exists && !S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "wb");
    } else {
        output->stream = open_beside(output, path, exists ? &old : NULL);
    }
    if (output->stream == NULL) {
        fail_with_errno(path);
        remove_unfinished();
        free(output->target);
        return false;
    }
    if (isatty(fileno(output->stream))) {
        output_close(output, false);
        return FAIL(output->name,
                    "this is a terminal, and the output is binary; name a file with -o");
    }
    return true;
}

bool output_write(void *output, const uint8_t *bytes, size_t size) {
    output_file *file = output;
    if (file->error == 0 && size > 0 && fwrite(bytes, 1, size, file->stream) != size) {
        file->error = errno;
    }
    file->size += size;
    return file->error == 0;
}

/* The new file is whole on the disk first, and stays there if the old one cannot be overwritten. */
static int put_in_place(const output_file *output) {
    if (!output->replaces_input || output->can_be_renamed) {
        return rename(unfinished_path, output->target) == 0 ? 0 : errno;
    }
    const int error = overwrite(unfinished_path, output->target);
    if (error != 0) {
        atomic_store(&has_unfinished, false);
        report_note(output->name, "the result is kept in %s", unfinished_path);
    }
    return error;
}

bool output_close(output_file *output, bool is_complete) {
    const bool syncs = is_complete && output->replaces_input && output->target != NULL;
    if (syncs && output->error == 0 &&
        (fflush(output->stream) != 0 || fsync(fileno(output->stream)) != 0)) {
        output->error = errno;
    }
    const int closed = output->is_standard ? fflush(stdout) : fclose(output->stream);
    if (is_complete && output->error == 0) {
        output->error = closed != 0 ? errno : output->target != NULL ? put_in_place(output) : 0;
    }
    remove_unfinished();
    free(output->target);
    output->target = NULL;
    return output->error == 0 ? is_complete : FAIL(output->name, "%s", strerror(output->error));
}

bool output_save(const char *path, const void *bytes, size_t size) {
    output_file output;
    return output_open(&output, path) && output_close(&output, output_write(&output, bytes, size));
}

bool finish_printing(void) {
    return (fflush(stdout) == 0 && !ferror(stdout)) || fail_with_errno("standard output");
}

FILE *open_scratch_file(void) {
    const char *chosen = getenv("TMPDIR");
    const char *folder = chosen != NULL && chosen[0] != '\0' ? chosen : "/tmp";
    char *path = format_text("%s/lzgif-XXXXXX", folder);
    guard_against_signals();
    const int descriptor = mkstemp(path);
    FILE *file = descriptor >= 0 && unlink(path) == 0 ? fdopen(descriptor, "w+b") : NULL;
    if (file == NULL) {
        report_error(folder, "cannot make a temporary file: %s; TMPDIR names another folder",
                     strerror(errno));
    }
    free(path);
    return file;
}
