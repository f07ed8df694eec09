#include "input/sequence.h"

#include "input/formats.h"
#include "input/gif_file.h"
#include "input/list/file_list.h"
#include "input/source_kit.h"
#include "support/values.h"

#include <stdlib.h>

static const double DEFAULT_FPS = 10;

typedef struct sequence {
    source_context *context;
    const timing_options *timing;
    file_list arguments;
    file_list listed; /* by the list file that was opened last */
    size_t next_argument;
    size_t next_listed;
    double listed_seconds;
    input_file input;
    frame_stream source;
    const char *delays; /* those of --delay that are left */
    double delay;
    double elapsed;    /* in the frames so far */
    bool has_follower; /* another picture comes next in the same input */
} sequence;

static const listed_file *next_file(sequence *files) {
    if (files->next_listed < files->listed.count) {
        return &files->listed.files[files->next_listed++];
    }
    return files->next_argument < files->arguments.count
               ? &files->arguments.files[files->next_argument++]
               : NULL;
}

/* A source can go by its own times only if nothing overrides them. */
static wanted_frames wanted_from_file(const sequence *files) {
    const timing_options *asked = files->timing;
    if (asked->delays != NULL || files->listed_seconds > 0) {
        return (wanted_frames){0};
    }
    const double start = asked->start - files->elapsed;
    return (wanted_frames){start, asked->duration > 0 ? start + asked->duration : 0,
                           asked->fps > 0 ? (asked->speed > 0 ? asked->speed : 1) / asked->fps : 0};
}

/* Programs append their own data to files, but in a pipe anything else hides the frames after it.
 */
static bool find_follower(sequence *files) {
    input_file *input = &files->input;
    if (!skip_padding(input)) {
        return !input->has_failed;
    }
    const source_format *format = find_format(input);
    files->has_follower = format != NULL && format->can_be_followed;
    files->context->has_followers |= files->has_follower;
    return files->has_follower || input_size(input) > 0 ||
           report_damage(files->context, input->name, "a picture is followed by other data");
}

static bool open_pictures(sequence *files) {
    const source_format *format = find_format(&files->input);
    files->context->is_follower = files->has_follower;
    files->has_follower = false;
    return open_source(&files->input, files->context, &files->source) &&
           (format == NULL || !format->can_be_followed || find_follower(files));
}

/* A list file opens no source, but its files come next. */
static bool open_file(sequence *files, const listed_file *file) {
    source_context *context = files->context;
    input_file *input = &files->input;
    if (!input_open(input, file->path)) {
        return false;
    }
    files->listed_seconds = file->seconds;
    context->wanted = wanted_from_file(files);
    if (context->takes_only_gifs && !GIF_SOURCE.probe(input)) {
        return fail_reading_gif(input, LZGIF_ERROR_NOT_GIF, NULL);
    }
    if (context->options.raw_size.width > 0) {
        return open_raw(input, context, &files->source);
    }
    if (find_format(input) != NULL || !looks_like_list_file(input)) {
        return open_pictures(files);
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
    const timing_options *asked = files->timing;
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
            files->elapsed += next->seconds;
        }
        if (result != READ_END) {
            return result;
        }
        close_stream(&files->source);
        if (files->has_follower) {
            if (!open_pictures(files)) {
                return READ_FAILED;
            }
            continue;
        }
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

bool open_sequence(const common_options *common, const timing_options *timing,
                   source_context *context, frame_stream *stream) {
    sequence *files = allocate_zeroed(1, sizeof *files);
    files->context = context;
    files->timing = timing;
    files->delays = timing->delays;
    *stream = (frame_stream){read_sequence, close_sequence, files};
    const bool is_listed = list_arguments(&files->arguments, common);
    context->file_count = files->arguments.count;
    return is_listed;
}
