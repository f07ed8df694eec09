#include "input/sequence.h"

#include "input/cells.h"
#include "input/formats.h"
#include "input/gif_file.h"
#include "input/list/file_list.h"
#include "input/source_kit.h"
#include "lzgif/encoder.h"

#include <stdlib.h>

enum {
    /* More would wait for the thread that plans the frames. */
    MOST_PNGS_AHEAD = 8,
    /* With this much of the limit for each of their pixels, those take about an eighth of it. */
    MEMORY_PER_PIXEL_AHEAD = 64
};

typedef struct file_queue {
    file_list list;
    size_t next;
    lzgif_resources limits; /* of a picture ahead */
    prefetch *pngs;
} file_queue;

typedef struct sequence {
    source_context *context;
    file_queue arguments;
    file_queue listed; /* by list files */
    double listed_seconds;
    excerpt part;
    input_file input;
    frame_stream source;
    double elapsed;    /* in the frames so far */
    bool has_follower; /* another picture comes next in the same input */
} sequence;

static const char *queued_path(const void *context, size_t number) {
    const file_queue *queue = context;
    return number < queue->list.count ? queue->list.files[number].path : NULL;
}

static void *decode_queued(const void *context, const byte_list *file) {
    const file_queue *queue = context;
    return decode_png_ahead(&queue->limits, file);
}

static void start_queue(file_queue *queue, const common_options *common, bool may_have_many) {
    const size_t slots =
        common->threads > 1 && may_have_many ? smaller(common->threads, MOST_PNGS_AHEAD) : 0;
    const uint64_t pixels = common->resources.max_memory / MEMORY_PER_PIXEL_AHEAD / (slots + 1);
    const uint64_t limit = common->resources.max_pixels;
    queue->limits.max_pixels = pixels < limit ? pixels : limit;
    const uint32_t largest =
        pixels < UINT32_MAX / RGBA_SIZE ? pixels * RGBA_SIZE & UINT32_MAX : UINT32_MAX;
    queue->pngs = prefetch_create(
        (prefetch_plan){queue, queued_path, decode_queued, discard_decoded_png, slots, largest});
}

static void close_queue(file_queue *queue) {
    prefetch_destroy(queue->pngs);
    free_file_list(&queue->list);
}

static const listed_file *next_file(sequence *files) {
    file_queue *queue =
        files->listed.next < files->listed.list.count ? &files->listed : &files->arguments;
    files->context->pngs = queue->pngs;
    files->context->number = queue->next;
    return queue->next < queue->list.count ? &queue->list.files[queue->next++] : NULL;
}

/* A source can go by its own times only if nothing overrides them. */
static wanted_frames wanted_from_file(const sequence *files) {
    const lzgif_edits *edits = &files->context->edits;
    const excerpt part = files->part;
    if (part.is_given) {
        return (wanted_frames){part.start, part.length > 0 ? part.start + part.length : 0, 0};
    }
    if (edits->delay_count + edits->keep_count + edits->drop_count > 0 ||
        files->listed_seconds > 0 || files->context->options.cell_size.width > 0) {
        return (wanted_frames){0};
    }
    const double start = (double)edits->start_us / 1e6 - files->elapsed;
    return (wanted_frames){start,
                           edits->duration_us > 0 ? start + (double)edits->duration_us / 1e6 : 0,
                           edits->fps > 0 ? (edits->speed > 0 ? edits->speed : 1) / edits->fps : 0};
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

/* Takes the excerpt and the cells of a source that has just been opened. */
static bool divide_source(sequence *files) {
    const lzgif_rect cell = files->context->options.cell_size;
    if (files->source.read != NULL && files->part.is_given) {
        files->source = take_excerpt(files->source, files->part, files->input.name);
    }
    if (files->source.read != NULL && cell.width > 0) {
        files->source = cut_into_cells(files->source, cell, files->input.name);
    }
    return true;
}

static bool open_pictures(sequence *files) {
    const source_format *format = find_format(&files->input);
    files->context->is_follower = files->has_follower;
    files->has_follower = false;
    return open_source(&files->input, files->context, &files->source) && divide_source(files) &&
           (format == NULL || !format->can_be_followed || find_follower(files));
}

/* A list file opens no source, but its files come next. */
static bool open_listed(sequence *files, const listed_file *file) {
    source_context *context = files->context;
    input_file *input = &files->input;
    if (!input_open(input, file->path)) {
        return false;
    }
    files->listed_seconds = file->seconds;
    files->part = file->part;
    context->has_excerpts |= file->part.is_given;
    context->wanted = wanted_from_file(files);
    if (context->takes_only_gifs && !GIF_SOURCE.probe(input)) {
        return fail_reading_gif(input, LZGIF_ERROR_NOT_GIF, NULL);
    }
    if (context->options.raw_size.width > 0) {
        return open_raw(input, context, &files->source) && divide_source(files);
    }
    if (context->lone_gif != NULL && context->file_count == 1 && file->seconds == 0 &&
        !file->part.is_given && context->options.cell_size.width == 0 && GIF_SOURCE.probe(input)) {
        return input_read_all(input, context->lone_gif);
    }
    if (find_format(input) != NULL || !looks_like_list_file(input)) {
        return open_pictures(files);
    }
    if (file->is_from_list) {
        return FAIL(file->path, "this is text, and a list can name pictures and videos only");
    }
    const bool is_read = read_list_file(&files->listed.list, input);
    context->file_count = files->arguments.list.count + files->listed.list.count - 1;
    return is_read;
}

/* A list's delays override the file's own. Raw frames are a film even if there is only one. */
static void set_time(const sequence *files, frame *next) {
    const double fps = files->context->edits.fps;
    if (files->listed_seconds > 0) {
        next->lacks_delay = false;
        next->seconds = files->listed_seconds;
        next->is_timed = true;
    } else if (!next->is_timed) {
        next->seconds = fps > 0 ? 1 / fps : LZGIF_DEFAULT_DURATION_US / 1e6;
        next->is_timed = fps == 0 && files->context->options.raw_size.width > 0;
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
        if (!open_listed(files, file)) {
            return READ_FAILED;
        }
    }
}

static void close_sequence(void *state) {
    sequence *files = state;
    close_stream(&files->source);
    input_close(&files->input);
    close_queue(&files->arguments);
    close_queue(&files->listed);
    free(files);
}

bool open_sequence(const common_options *common, source_context *context, frame_stream *stream) {
    sequence *files = allocate_zeroed(1, sizeof *files);
    files->context = context;
    context->threads = common->threads;
    *stream = (frame_stream){read_sequence, close_sequence, files};
    const bool is_listed = list_arguments(&files->arguments.list, common);
    context->file_count = files->arguments.list.count;
    start_queue(&files->arguments, common, context->file_count > 1);
    start_queue(&files->listed, common, true);
    return is_listed;
}

bool visit_frames(const char *path, const common_options *common, const source_options *reading,
                  frame_visitor *visit, void *context) {
    char *input = format_text("%s", path);
    common_options alone = *common;
    alone.inputs = &input;
    alone.input_count = 1;
    source_context source = {.resources = &common->resources, .options = *reading};
    source.options.raw_size = source.options.cell_size = (lzgif_rect){0};
    frame_stream frames = {0};
    frame next;
    read_result result =
        open_sequence(&alone, &source, &frames) ? read_frame(&frames, &next) : READ_FAILED;
    const bool is_empty = result == READ_END;
    while (result == READ_FRAME && visit(context, &next)) {
        result = read_frame(&frames, &next);
    }
    close_stream(&frames);
    free_source_context(&source);
    free(input);
    return is_empty ? FAIL(path, "there are no frames in it") : result != READ_FAILED;
}
