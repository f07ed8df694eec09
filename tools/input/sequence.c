#include "input/sequence.h"

#include "input/file_list.h"
#include "support/values.h"

#include <stdlib.h>

static const double DEFAULT_FPS = 10;

typedef struct sequence {
    source_context *context;
    file_list arguments;
    file_list listed; /* by the list file that was opened last */
    size_t next_argument;
    size_t next_listed;
    double listed_seconds;
    input_file input;
    frame_stream source;
    const char *delays; /* those of --delay that are left */
    double delay;
} sequence;

static const listed_file *next_file(sequence *files) {
    if (files->next_listed < files->listed.count) {
        return &files->listed.files[files->next_listed++];
    }
    return files->next_argument < files->arguments.count
               ? &files->arguments.files[files->next_argument++]
               : NULL;
}

/* A list file opens no source, but its files come next. */
static bool open_file(sequence *files, const listed_file *file) {
    source_context *context = files->context;
    input_file *input = &files->input;
    if (!input_open(input, file->path)) {
        return false;
    }
    files->listed_seconds = file->seconds;
    source_opener *open = context->asked->raw_size.width > 0 ? open_raw : opener_for(input);
    if (open != open_video || !looks_like_list_file(input)) {
        return open(input, context, &files->source);
    }
    if (file->is_from_list) {
        return FAIL(file->path, "this is text, and a list can name pictures and videos only");
    }
    const bool is_read = read_list_file(&files->listed, input);
    context->file_count = files->arguments.count + files->listed.count - 1;
    return is_read;
}

/* The command line overrides a list's delays, and those override the file's own. */
static void set_time(sequence *files, frame *next) {
    const request *asked = files->context->asked;
    if (asked->delays != NULL) {
        if (read_time(&files->delays, IN_MILLISECONDS, &files->delay)) {
            files->delays += *files->delays == ',';
        }
        next->seconds = files->delay;
        next->is_timed = true;
    } else if (files->listed_seconds > 0) {
        next->seconds = files->listed_seconds;
        next->is_timed = true;
    } else if (!next->is_timed) {
        next->seconds = 1 / (asked->fps > 0 ? asked->fps : DEFAULT_FPS);
    }
}

static read_result read_sequence(void *state, frame *next) {
    sequence *files = state;
    for (;;) {
        const read_result result =
            files->source.read != NULL ? read_frame(&files->source, next) : READ_END;
        if (result == READ_FRAME) {
            next->name = files->input.name;
            set_time(files, next);
        }
        if (result != READ_END) {
            return result;
        }
        close_stream(&files->source);
        input_close(&files->input);
        const listed_file *file = next_file(files);
        if (file == NULL) {
            return READ_END;
        }
        if (!open_file(files, file)) {
            return READ_FAILED;
        }
    }
}

static void close_sequence(void *state) {
    sequence *files = state;
    close_stream(&files->source);
    input_close(&files->input);
    free_file_list(&files->arguments);
    free_file_list(&files->listed);
    free(files);
}

bool open_sequence(source_context *context, frame_stream *stream) {
    sequence *files = allocate_zeroed(1, sizeof *files);
    files->context = context;
    files->delays = context->asked->delays;
    *stream = (frame_stream){read_sequence, close_sequence, files};
    const bool is_listed = list_arguments(&files->arguments, context->asked);
    context->file_count = files->arguments.count;
    return is_listed;
}
