/* APNG. Each frame is rebuilt as a PNG file of its own for libpng, then composited. */
#include "input/png.h"
#include "support/png_chunks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { DISPOSE_NONE, DISPOSE_BACKGROUND, DISPOSE_PREVIOUS };
enum { BLEND_SOURCE, BLEND_OVER };
enum { ANIMATION_CONTROL_SIZE = 8, SEQUENCE_SIZE = 4 };

/* Browsers play anything this short, or shorter, for a tenth of a second. */
static const double IGNORED_SECONDS = 0.01;

typedef struct frame_control {
    lzgif_rect rect;
    double seconds;
    uint8_t dispose;
    uint8_t blend;
} frame_control;

typedef struct apng_source {
    const char *name;
    source_context *context;
    byte_list file;
    size_t offset;
    uint8_t header[PNG_HEADER_SIZE];
    byte_list shared_chunks; /* those before the pixels, which every frame needs */
    byte_list rebuilt;
    uint32_t frame_count;
    uint32_t number;
    frame_control control;
    frame picture;
    uint8_t *canvas;
    uint8_t *saved;
} apng_source;

bool is_animated_png(const byte_list *file) {
    png_chunk chunk;
    size_t offset = PNG_SIGNATURE_SIZE;
    if (!next_chunk(file, &offset, &chunk) || !chunk_is(&chunk, "IHDR") ||
        chunk.size != PNG_HEADER_SIZE || !chunk_is_intact(&chunk)) {
        return false;
    }
    while (next_chunk(file, &offset, &chunk) && !chunk_is(&chunk, "IDAT")) {
        if (chunk_is(&chunk, "acTL")) {
            return chunk.size == ANIMATION_CONTROL_SIZE && chunk_is_intact(&chunk) &&
                   load_be32(chunk.data) > 0;
        }
    }
    return false;
}

static bool fail_frame(const apng_source *source, const char *cause) {
    return FAIL(source->name, "frame %" PRIu32 ": damaged APNG: %s", source->number, cause);
}

static bool parse_control(apng_source *source, const png_chunk *chunk) {
    if (chunk->size != APNG_CONTROL_SIZE || !chunk_is_intact(chunk)) {
        return fail_frame(source, "its control chunk is corrupt");
    }
    const uint8_t *data = chunk->data;
    const lzgif_rect rect = {load_be32(data + 12), load_be32(data + 16), load_be32(data + 4),
                             load_be32(data + 8)};
    const double seconds =
        load_be16(data + 20) / (load_be16(data + 22) != 0 ? load_be16(data + 22) : 100.0);
    source->control =
        (frame_control){rect, seconds > IGNORED_SECONDS ? seconds : 0.1, data[24], data[25]};
    if ((uint64_t)rect.x + rect.width > source->picture.width ||
        (uint64_t)rect.y + rect.height > source->picture.height) {
        return fail_frame(source, "it reaches past the picture");
    }
    return (data[24] <= DISPOSE_PREVIOUS && data[25] <= BLEND_OVER) ||
           fail_frame(source, "it has an unknown operation");
}

/* Pixels before the first control chunk are a default image, which is no part of the animation. */
static bool find_control(apng_source *source) {
    png_chunk chunk;
    while (next_chunk(&source->file, &source->offset, &chunk)) {
        if (chunk_is(&chunk, "fcTL")) {
            return parse_control(source, &chunk);
        }
    }
    return fail_frame(source, "the file ends before it");
}

static bool rebuild_frame(apng_source *source) {
    byte_list *rebuilt = &source->rebuilt;
    rebuilt->size = 0;
    store_be32(source->header, source->control.rect.width);
    store_be32(source->header + 4, source->control.rect.height);
    list_append(rebuilt, PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
    append_chunk(rebuilt, "IHDR", source->header, PNG_HEADER_SIZE);
    list_append(rebuilt, source->shared_chunks.bytes, source->shared_chunks.size);
    png_chunk chunk;
    for (size_t next = source->offset; next_chunk(&source->file, &next, &chunk);
         source->offset = next) {
        const size_t skipped = chunk_is(&chunk, "fdAT") ? SEQUENCE_SIZE : 0;
        if (chunk_is(&chunk, "fcTL") || chunk_is(&chunk, "IEND")) {
            append_chunk(rebuilt, "IEND", NULL, 0);
            return true;
        }
        if (skipped > 0 || chunk_is(&chunk, "IDAT")) {
            if (chunk.size < skipped || !chunk_is_intact(&chunk)) {
                return fail_frame(source, "its pixels are corrupt");
            }
            append_chunk(rebuilt, "IDAT", chunk.data + skipped, chunk.size - skipped);
        }
    }
    return fail_frame(source, "the file is cut short");
}

static size_t row_offset(const apng_source *source, size_t row) {
    const lzgif_rect rect = source->control.rect;
    return ((rect.y + row) * source->picture.width + rect.x) * RGBA_SIZE;
}

static void dispose(apng_source *source) {
    const size_t size = (size_t)source->control.rect.width * RGBA_SIZE;
    for (size_t row = 0; row < source->control.rect.height; row++) {
        const size_t offset = row_offset(source, row);
        if (source->control.dispose == DISPOSE_PREVIOUS) {
            memcpy(source->canvas + offset, source->saved + offset, size);
        } else if (source->control.dispose == DISPOSE_BACKGROUND) {
            memset(source->canvas + offset, 0, size);
        }
    }
}

static void blend_over(uint8_t *under, const uint8_t *over) {
    const uint32_t over_weight = 255U * over[ALPHA];
    const uint32_t under_weight = (255U - over[ALPHA]) * under[ALPHA];
    const uint32_t total = over_weight + under_weight;
    for (size_t k = 0; k < ALPHA && total > 0; k++) {
        under[k] = ((over[k] * over_weight + under[k] * under_weight + total / 2) / total) & 0xFFU;
    }
    under[ALPHA] = ((total + 127) / 255) & 0xFFU;
}

static void draw(apng_source *source, const uint8_t *rgba) {
    const size_t size = (size_t)source->control.rect.width * RGBA_SIZE;
    for (size_t row = 0; row < source->control.rect.height; row++, rgba += size) {
        uint8_t *target = source->canvas + row_offset(source, row);
        memcpy(source->saved + row_offset(source, row), target, size);
        if (source->control.blend == BLEND_SOURCE) {
            memcpy(target, rgba, size);
            continue;
        }
        for (size_t i = 0; i < size; i += RGBA_SIZE) {
            blend_over(target + i, rgba + i);
        }
    }
}

static read_result read_apng(void *state, frame *next) {
    apng_source *source = state;
    if (source->number == source->frame_count) {
        return READ_END;
    }
    dispose(source);
    png_picture part;
    char *name = format_text("%s: frame %" PRIu32, source->name, source->number);
    const bool is_read =
        find_control(source) && rebuild_frame(source) &&
        decode_png(&source->rebuilt, name, source->number == 0, source->context, &part);
    free(name);
    if (!is_read) {
        return READ_FAILED;
    }
    draw(source, part.rgba);
    free(part.rgba);
    source->number++;
    *next = source->picture;
    next->seconds = source->control.seconds;
    return READ_FRAME;
}

static void close_apng(void *state) {
    apng_source *source = state;
    free(source->file.bytes);
    free(source->shared_chunks.bytes);
    free(source->rebuilt.bytes);
    free(source->canvas);
    free(source->saved);
    free(source);
}

static void read_opening_chunks(apng_source *source) {
    png_chunk chunk;
    size_t start = PNG_SIGNATURE_SIZE;
    for (size_t end = start; next_chunk(&source->file, &end, &chunk) && !chunk_is(&chunk, "IDAT");
         start = end) {
        if (start == PNG_SIGNATURE_SIZE) {
            memcpy(source->header, chunk.data, PNG_HEADER_SIZE);
        } else if (chunk_is(&chunk, "acTL") && source->frame_count == 0) {
            const uint32_t plays = load_be32(chunk.data + 4);
            source->frame_count = load_be32(chunk.data);
            source->context->plays =
                plays == 0 || plays > LZGIF_MAX_PLAYS ? LZGIF_PLAY_FOREVER : plays;
        } else if (!chunk_is(&chunk, "fcTL")) {
            list_append(&source->shared_chunks, source->file.bytes + start, end - start);
        }
    }
}

/* Each frame costs a whole canvas, however little of it the frame holds. */
static bool can_afford(const apng_source *source) {
    const lzgif_resources *limits = &source->context->asked->resources;
    const uint64_t canvas = (uint64_t)source->picture.width * source->picture.height;
    const uint64_t work = source->frame_count * canvas;
    const uint64_t paid = source->file.size * LZGIF_WORK_PIXELS_PER_BYTE;
    if (source->frame_count > limits->max_frames) {
        return fail_with_status(source->name, LZGIF_ERROR_FRAME_LIMIT);
    }
    return work <= paid || work - paid <= limits->max_work_pixels ||
           fail_with_status(source->name, LZGIF_ERROR_WORK_LIMIT);
}

bool open_apng(byte_list *file, const char *name, source_context *context, frame_stream *stream) {
    apng_source *source = allocate_zeroed(1, sizeof *source);
    *source = (apng_source){
        .name = name, .context = context, .file = *file, .offset = PNG_SIGNATURE_SIZE};
    read_opening_chunks(source);
    frame *picture = &source->picture;
    *picture = (frame){.width = load_be32(source->header),
                       .height = load_be32(source->header + 4),
                       .is_timed = true};
    if (!is_within_limits(context, name, picture->width, picture->height) || !can_afford(source)) {
        close_apng(source);
        return false;
    }
    source->canvas = allocate_zeroed(frame_size(picture), 1);
    source->saved = allocate_zeroed(frame_size(picture), 1);
    picture->rgba = source->canvas;
    *stream = (frame_stream){read_apng, close_apng, source};
    return true;
}
