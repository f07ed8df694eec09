#include "system/output_file.h"

#include "support/memory.h"
#include "system/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The unfinished file. Its name is set before it exists and stays until it is gone. */
static char unfinished_path[4096];
static atomic_bool has_unfinished;

static void remove_unfinished(void) {
    if (atomic_load(&has_unfinished)) {
        remove_file(unfinished_path);
        atomic_store(&has_unfinished, false);
    }
}

static void guard_against_signals(void) {
    static bool is_guarded;
    if (!is_guarded) {
        is_guarded = true;
        atexit(remove_unfinished);
        on_fatal_signal(remove_unfinished);
    }
}

static FILE *create_unfinished(const char *target) {
    const ptrdiff_t folder_length = base_name(target) - target;
    for (uint32_t attempt = 0;; attempt++) {
        char *path = format_text("%.*s.lzgif-%" PRIu64 "-%" PRIu32, (int)folder_length, target,
                                 own_process_number(), attempt);
        snprintf(unfinished_path, sizeof unfinished_path, "%s", path);
        atomic_store(&has_unfinished, true);
        FILE *stream = create_new_file(path);
        const int error = errno;
        atomic_store(&has_unfinished, stream != NULL);
        free(path);
        errno = error;
        if (stream != NULL || error != EEXIST) {
            return stream;
        }
    }
}

/* A file that is replaced keeps its attributes, and a symbolic link keeps pointing at it. */
static FILE *open_beside(output_file *output, const char *path, file_facts old) {
    if (old.exists && !may_write_to(path)) {
        return NULL;
    }
    guard_against_signals();
    output->target = old.exists ? resolve_path(path) : format_text("%s", path);
    FILE *stream = output->target != NULL ? create_unfinished(output->target) : NULL;
    if (stream != NULL && old.exists) {
        output->can_be_renamed = copy_attributes(path, stream) && old.names == 1;
    }
    return stream;
}

bool output_open(output_file *output, const char *path) {
    const file_facts old = facts_of_path(path);
    *output = (output_file){.name = is_dash(path) ? "standard output" : path};
    if (is_dash(path) ||
        (strncmp(path, "/dev/", 5) == 0 && are_one_file(old, facts_of_stream(stdout)))) {
        output->stream = stdout;
        output->is_standard = true;
    } else if (old.exists && !old.is_regular) {
        output->stream = open_file(path, "wb");
    } else {
        output->stream = open_beside(output, path, old);
    }
    if (output->stream == NULL) {
        fail_with_errno(path);
        remove_unfinished();
        free(output->target);
        return false;
    }
    if (is_terminal(output->stream)) {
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

static bool copy_contents(FILE *from, FILE *to) {
    uint8_t piece[BUFSIZ];
    size_t size = 0;
    while ((size = fread(piece, 1, sizeof piece, from)) > 0 && fwrite(piece, 1, size, to) == size) {
    }
    return size == 0 && !ferror(from) && sync_stream(to);
}

/* The target stays the same file. Returns 0, or an errno. */
static int overwrite(const char *from, const char *to) {
    hold_signals(true);
    FILE *files[] = {open_file(from, "rb"), open_file(to, "r+b")};
    const int error =
        files[0] != NULL && files[1] != NULL && copy_contents(files[0], files[1]) ? 0 : errno;
    for (size_t i = 0; i < 2; i++) {
        if (files[i] != NULL) {
            fclose(files[i]);
        }
    }
    hold_signals(false);
    return error;
}

/* The new file is whole on the disk first, and stays there if the old one cannot be overwritten. */
static int put_in_place(const output_file *output) {
    if (!output->replaces_input || output->can_be_renamed) {
        return rename_file(unfinished_path, output->target) ? 0 : errno;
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
    if (syncs && output->error == 0 && !sync_stream(output->stream)) {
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
    char *folder = scratch_folder();
    guard_against_signals();
    FILE *file = open_nameless_file(folder);
    if (file == NULL) {
        report_error(folder, "cannot make a temporary file: %s; TMPDIR names another folder",
                     strerror(errno));
    }
    free(folder);
    return file;
}
