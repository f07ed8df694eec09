/* Whatever ffmpeg can read. A frame lasts until the next one's time, so one is read ahead. */
#include "input/ffmpeg.h"
#include "input/source.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 128 };

typedef struct timed_picture {
    byte_list rgba;
    uint32_t width;
    uint32_t height;
    double time;
} timed_picture;

typedef struct video_source {
    const input_file *input;
    const source_context *context;
    ffmpeg child;
    timed_picture pictures[2];
    uint64_t count; /* of those read */
    bool has_ended;
    double last_seconds;
} video_source;

static bool fail_with_format(const input_file *input, const char *cause, const char *detail) {
    const char *format = foreign_format_name(input);
    return FAIL(input->name, "this is %s, %s%s",
                format != NULL ? format : "no format that lzgif reads itself", cause, detail);
}

static read_result end_video(video_source *source, bool is_between_frames) {
    char complaint[FFMPEG_COMPLAINT_SIZE];
    if (ffmpeg_finish(&source->child, complaint) && is_between_frames) {
        return READ_END;
    }
    if (source->count == 0) {
        fail_with_format(source->input, "and ffmpeg cannot read it: ", complaint);
    } else {
        report_error(source->input->name, "damaged near frame %" PRIu64 "; ffmpeg says: %s",
                     source->count, complaint);
    }
    return READ_FAILED;
}

static bool read_header(FILE *pictures, timed_picture *picture) {
    char line[MAX_LINE];
    while (fgets(line, sizeof line, pictures) != NULL) {
        if (strncmp(line, "WIDTH ", 6) == 0) {
            picture->width = strtoul(line + 6, NULL, 10) & UINT32_MAX;
        } else if (strncmp(line, "HEIGHT ", 7) == 0) {
            picture->height = strtoul(line + 7, NULL, 10) & UINT32_MAX;
        } else if (strcmp(line, "ENDHDR\n") == 0) {
            return true;
        }
    }
    return false;
}

static double read_time(FILE *times) {
    char line[MAX_LINE];
    while (fgets(line, sizeof line, times) != NULL) {
        const char *field = strstr(line, " pts:");
        if (field != NULL) {
            return strtod(field + 5, NULL) / 1e6;
        }
    }
    return 0;
}

static read_result read_ahead(video_source *source) {
    timed_picture *picture = &source->pictures[source->count % 2];
    if (!read_header(source->child.pictures, picture)) {
        return end_video(source, true);
    }
    if (!is_within_limits(source->context, source->input->name, picture->width, picture->height)) {
        return READ_FAILED;
    }
    const size_t size = (size_t)picture->width * picture->height * RGBA_SIZE;
    picture->rgba.size = 0;
    if (fread(list_extend(&picture->rgba, size), 1, size, source->child.pictures) != size) {
        return end_video(source, false);
    }
    picture->time = read_time(source->child.times);
    source->count++;
    return READ_FRAME;
}

/* The last frame lasts as long as the one before it, and a lone one is a still. */
static read_result read_video(void *state, frame *next) {
    video_source *source = state;
    if (source->has_ended) {
        return READ_END;
    }
    read_result result = source->count == 0 ? read_ahead(source) : READ_FRAME;
    if (result != READ_FRAME) {
        return result;
    }
    const timed_picture *picture = &source->pictures[(source->count - 1) % 2];
    const timed_picture *later = &source->pictures[source->count % 2];
    result = read_ahead(source);
    source->has_ended = result != READ_FRAME;
    if (result == READ_FRAME) {
        source->last_seconds = later->time > picture->time ? later->time - picture->time : 0;
    }
    *next = (frame){picture->rgba.bytes,  picture->width,    picture->height,
                    source->last_seconds, source->count > 1, NULL};
    return result == READ_FAILED ? READ_FAILED : READ_FRAME;
}

static void close_video(void *state) {
    video_source *source = state;
    ffmpeg_stop(&source->child);
    free(source->pictures[0].rgba.bytes);
    free(source->pictures[1].rgba.bytes);
    free(source);
}

/* ffmpeg drops the frame that is showing at the time it seeks to, which in a screen recording may
 * have begun long before. So --start is left to the edits. */
bool open_video(input_file *input, source_context *context, frame_stream *stream) {
    if (!input_rewind(input)) {
        return false;
    }
    video_source *source = allocate_zeroed(1, sizeof *source);
    source->input = input;
    source->context = context;
    const int error = ffmpeg_start(&source->child, input->stream, context->asked->matrix);
    if (error == 0) {
        *stream = (frame_stream){read_video, close_video, source};
        return true;
    }
    close_video(source);
    return error == ENOENT ? fail_with_format(input, "and it needs ffmpeg; ", "install ffmpeg")
                           : fail_with_format(input, "and ffmpeg did not start: ", strerror(error));
}
