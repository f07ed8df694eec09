/* YUV4MPEG2: a line of parameters, then frames of planes. Chroma is interpolated linearly. */
#include "input/source_kit.h"
#include "input/video/yuv.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 512, PLANES = 3 };

static const double USUAL_FPS = 25;

typedef struct y4m_layout {
    const char *name;
    uint32_t planes;
    uint32_t across; /* pixels to a chroma sample */
    uint32_t down;
    bool is_left_sited; /* a chroma sample lies on its first pixel, not between its pixels */
} y4m_layout;

/* A name comes before those that are its beginning. */
static const y4m_layout LAYOUTS[] = {
    {"420jpeg", 3, 2, 2, false}, {"420mpeg2", 3, 2, 2, true}, {"420paldv", 3, 2, 2, true},
    {"420", 3, 2, 2, false},     {"422", 3, 2, 1, true},      {"411", 3, 4, 1, true},
    {"444alpha", 4, 1, 1, true}, {"444", 3, 1, 1, true},      {"mono", 1, 1, 1, true},
};

typedef struct y4m_source {
    input_file *input;
    source_context *context;
    wanted_frames wanted;
    frame picture;
    double pixel_aspect;
    bool is_interlaced;
    const y4m_layout *layout;
    uint32_t depth;
    bool is_full_range;
    yuv_matrix matrix;
    size_t chroma_width;
    size_t chroma_height;
    uint64_t number;
    byte_list planes;
    float *rows; /* one of each plane, then one of chroma before it is widened */
    uint8_t *rgba;
    byte_list stretched;
} y4m_source;

static bool read_line(input_file *input, char line[MAX_LINE]) {
    for (size_t length = 0; length < MAX_LINE && input_read(input, line + length, 1) == 1;
         length++) {
        if (line[length] == '\n') {
            line[length] = '\0';
            return true;
        }
    }
    return false;
}

static uint32_t number_at(const char *text) {
    const unsigned long long value = strtoull(text, NULL, 10);
    return value <= UINT32_MAX ? value & UINT32_MAX : UINT32_MAX;
}

static bool parse_layout(y4m_source *source, const char *name) {
    for (const y4m_layout *layout = LAYOUTS; layout < LAYOUTS + COUNT_OF(LAYOUTS); layout++) {
        const size_t length = strlen(layout->name);
        if (strncmp(name, layout->name, length) == 0) {
            source->layout = layout;
            source->depth =
                name[length] == '\0' ? 8 : number_at(name + length + (name[length] == 'p'));
            break;
        }
    }
    return (source->layout != NULL && source->depth >= 8 && source->depth <= 16) ||
           FAIL(source->input->name, "the Y4M colour format '%s' is not one that lzgif reads",
                name);
}

static double ratio_at(const char *text, double if_unknown) {
    const char *colon = strchr(text, ':');
    return colon != NULL && number_at(text) > 0 && number_at(colon + 1) > 0
               ? (double)number_at(text) / number_at(colon + 1)
               : if_unknown;
}

/* Grey video is full range unless it says otherwise, as ffmpeg has it. */
static bool parse_header(y4m_source *source) {
    char line[MAX_LINE];
    const char *layout = "420jpeg";
    const char *range = NULL;
    if (!read_line(source->input, line)) {
        return FAIL(source->input->name, "the Y4M header is cut short");
    }
    char *rest = line;
    for (char *word = take_word(&rest); word != NULL; word = take_word(&rest)) {
        if (word[0] == 'W' || word[0] == 'H') {
            *(word[0] == 'W' ? &source->picture.width : &source->picture.height) =
                number_at(word + 1);
        } else if (word[0] == 'F') {
            source->picture.seconds = 1 / ratio_at(word + 1, USUAL_FPS);
        } else if (word[0] == 'A') {
            source->pixel_aspect = ratio_at(word + 1, 1);
        } else if (word[0] == 'I') {
            source->is_interlaced = word[1] == 't' || word[1] == 'b';
        } else if (word[0] == 'C') {
            layout = word + 1;
        } else if (strncmp(word, "XCOLORRANGE=", 12) == 0) {
            range = word + 12;
        }
    }
    source->is_full_range =
        range != NULL ? strcmp(range, "FULL") == 0 : strncmp(layout, "mono", 4) == 0;
    return parse_layout(source, layout);
}

static size_t sample_size(const y4m_source *source) {
    return source->depth > 8 ? 2 : 1;
}

/* row += weight * the samples that start at `index`. */
static void add_samples(const y4m_source *source, size_t index, float weight, float *row,
                        size_t count) {
    const uint8_t *bytes = source->planes.bytes + index * sample_size(source);
    if (sample_size(source) == 1) {
        for (size_t x = 0; x < count; x++) {
            row[x] += weight * (float)bytes[x];
        }
        return;
    }
    for (size_t x = 0; x < count; x++) {
        row[x] += weight * (float)(bytes[2 * x] + 256 * bytes[2 * x + 1]);
    }
}

typedef struct neighbours {
    size_t first;
    size_t second;
    float share; /* of the second */
} neighbours;

static inline neighbours neighbours_of(size_t pixel, uint32_t step, bool is_on_first,
                                       size_t count) {
    const size_t lead = is_on_first ? 0 : step - 1;
    const size_t halves = 2 * pixel > lead ? 2 * pixel - lead : 0;
    const uint32_t shift = 1 + step / 2;
    const size_t first = halves >> shift;
    return (neighbours){first, first + 1 < count ? first + 1 : first,
                        (float)(halves - (first << shift)) / (float)(2 * step)};
}

static void widen_chroma(const y4m_source *source, size_t plane, size_t y, float *row) {
    const size_t width = source->picture.width;
    const size_t start =
        width * source->picture.height + plane * source->chroma_width * source->chroma_height;
    const neighbours rows = neighbours_of(y, source->layout->down, false, source->chroma_height);
    float *narrow = memset(source->rows + PLANES * width, 0, width * sizeof *narrow);
    add_samples(source, start + rows.first * source->chroma_width, 1 - rows.share, narrow,
                source->chroma_width);
    add_samples(source, start + rows.second * source->chroma_width, rows.share, narrow,
                source->chroma_width);
    for (size_t x = 0; x < width; x++) {
        const neighbours columns = neighbours_of(
            x, source->layout->across, source->layout->is_left_sited, source->chroma_width);
        row[x] = narrow[columns.first] +
                 columns.share * (narrow[columns.second] - narrow[columns.first]);
    }
}

static void convert_row(const y4m_source *source, size_t y) {
    const size_t width = source->picture.width;
    const size_t area = width * source->picture.height;
    const float unit = (float)(1U << (source->depth - 8));
    const float highest = (float)((1U << source->depth) - 1);
    const float black = source->is_full_range ? 0 : LIMITED_BLACK * unit;
    const float luma_scale =
        UINT8_MAX / (source->is_full_range ? highest : LIMITED_LUMA_RANGE * unit);
    const float chroma_scale =
        UINT8_MAX / (source->is_full_range ? highest : LIMITED_CHROMA_RANGE * unit);
    const float zero = source->layout->planes > 1 ? CHROMA_ZERO * unit : 0;
    const yuv_matrix matrix = source->matrix;
    float *rows = memset(source->rows, 0, PLANES * width * sizeof *rows);
    uint8_t *rgba = source->rgba + y * width * RGBA_SIZE;
    add_samples(source, y * width, 1, rows, width);
    for (size_t plane = 1; plane < PLANES && plane < source->layout->planes; plane++) {
        widen_chroma(source, plane - 1, y, rows + plane * width);
    }
    for (size_t x = 0; x < width; x++) {
        float rgb[3];
        yuv_to_rgb(matrix, (rows[x] - black) * luma_scale, (rows[width + x] - zero) * chroma_scale,
                   (rows[2 * width + x] - zero) * chroma_scale, rgb);
        for (size_t k = 0; k < 3; k++) {
            rgba[RGBA_SIZE * x + k] = nearest_byte(rgb[k]);
        }
        rgba[RGBA_SIZE * x + ALPHA] = source->layout->planes > PLANES
                                          ? source->planes.bytes[PLANES * area + y * width + x]
                                          : UINT8_MAX;
    }
}

static uint8_t median(uint8_t a, uint8_t b, uint8_t c) {
    const uint8_t low = a < b ? a : b;
    const uint8_t high = a < b ? b : a;
    return c < low ? low : c > high ? high : c;
}

/* A line of the second field is held between the lines around it, which takes out the combs and
 * leaves alone what stands still and is smooth. */
static void deinterlace(const y4m_source *source) {
    const size_t stride = (size_t)source->picture.width * RGBA_SIZE;
    for (size_t y = 1; y < source->picture.height; y += 2) {
        uint8_t *row = source->rgba + y * stride;
        const uint8_t *above = row - stride;
        const uint8_t *below = y + 1 < source->picture.height ? row + stride : above;
        for (size_t i = 0; i < stride; i++) {
            row[i] = median(above[i], below[i], row[i]);
        }
    }
}

/* It errs on the side of yes, by half a frame. */
static bool is_wanted(const y4m_source *source) {
    const double tick = source->wanted.tick;
    const double length = source->picture.seconds;
    const double end = (double)source->number * length - source->wanted.start;
    return end > -length / 2 && (tick == 0 || floor(end / tick) * tick >= end - 1.5 * length);
}

static read_result end_early(const y4m_source *source, const char *cause) {
    const char *name = source->input->name;
    if (source->input->has_failed) {
        return READ_FAILED;
    }
    if (source->number == 0) {
        report_error(name, "frame 0 %s", cause);
        return READ_FAILED;
    }
    return report_damage(source->context, name, "frame %" PRIu64 " %s", source->number, cause)
               ? READ_END
               : READ_FAILED;
}

/* Makes the pixels square. */
static bool stretch(y4m_source *source, frame *next) {
    const source_context *context = source->context;
    const lzgif_resize_options options = {.struct_size = sizeof options,
                                          .resources = context->resources,
                                          .source_width = next->width,
                                          .source_height = next->height,
                                          .width =
                                              stretched_width(next->width, source->pixel_aspect),
                                          .height = next->height,
                                          .filter = context->edits.filter};
    const uint8_t *stored = next->rgba;
    const char *name = source->input->name;
    if (options.width == next->width) {
        return true;
    }
    if (options.width > LZGIF_MAX_SIDE || options.height > LZGIF_MAX_SIDE) {
        return FAIL(name, "with square pixels it is too large; a GIF's sides end at 65535");
    }
    if (!is_within_limits(context, name, options.width, options.height)) {
        return false;
    }
    next->width = options.width;
    source->stretched.size = 0;
    next->rgba = list_extend(&source->stretched, frame_size(next));
    const lzgif_status status = lzgif_resize(&options, stored, source->stretched.bytes);
    return status == LZGIF_OK || fail_with_status(name, status);
}

/* A frame that the edits will drop keeps the pixels of the one before. */
static read_result read_y4m(void *state, frame *next) {
    y4m_source *source = state;
    char line[MAX_LINE];
    if (!input_has_more(source->input)) {
        return READ_END;
    }
    if (!read_line(source->input, line) || strncmp(line, "FRAME", 5) != 0) {
        return end_early(source, "does not begin with a FRAME line");
    }
    if (input_read(source->input, source->planes.bytes, source->planes.size) <
        source->planes.size) {
        return end_early(source, "is cut short");
    }
    source->number++;
    const size_t rows = is_wanted(source) ? source->picture.height : 0;
    for (size_t y = 0; y < rows; y++) {
        convert_row(source, y);
    }
    if (source->is_interlaced && rows > 0) {
        deinterlace(source);
    }
    *next = source->picture;
    return stretch(source, next) ? READ_FRAME : READ_FAILED;
}

static void close_y4m(void *state) {
    y4m_source *source = state;
    free(source->planes.bytes);
    free(source->rows);
    free(source->rgba);
    free(source->stretched.bytes);
    free(source);
}

static bool open_y4m(input_file *input, source_context *context, frame_stream *stream) {
    y4m_source *source = allocate_zeroed(1, sizeof *source);
    frame *picture = &source->picture;
    *source = (y4m_source){input, context, context->wanted, .pixel_aspect = 1};
    *picture = (frame){
        .seconds = 1.0 / USUAL_FPS, .name = input->name, .is_timed = true, .is_lossy = true};
    if (!parse_header(source) ||
        !is_within_limits(context, input->name, picture->width, picture->height)) {
        close_y4m(source);
        return false;
    }
    const y4m_layout *layout = source->layout;
    source->matrix = matrix_for(context->options.matrix, picture->width, picture->height);
    source->chroma_width = (picture->width - 1) / layout->across + 1;
    source->chroma_height = (picture->height - 1) / layout->down + 1;
    const size_t chroma_samples =
        (layout->planes - 1) * source->chroma_width * source->chroma_height;
    list_extend(&source->planes,
                ((size_t)picture->width * picture->height + chroma_samples) * sample_size(source));
    source->rows = allocate_zeroed(picture->width, (PLANES + 1) * sizeof(float));
    source->rgba = allocate_zeroed(frame_size(picture), 1);
    picture->rgba = source->rgba;
    const uint64_t frame_count = input_size(input) / (source->planes.size + sizeof "FRAME");
    context->seconds = (double)frame_count * picture->seconds;
    *stream = (frame_stream){read_y4m, close_y4m, source};
    return true;
}

static bool probe_y4m(const input_file *input) {
    return input_starts_with(input, "YUV4MPEG2", 9);
}

const source_format Y4M_SOURCE = {probe_y4m, open_y4m, .is_picture = false};
