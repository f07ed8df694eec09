/* APNG. Each frame is rebuilt as a PNG file of its own for libpng, then composited. */
#include "input/picture/apng.h"
#include "support/png_chunks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { DISPOSE_NONE, DISPOSE_BACKGROUND, DISPOSE_PREVIOUS };
enum { BLEND_SOURCE, BLEND_OVER };
enum { ANIMATION_CONTROL_SIZE = 8, SEQUENCE_SIZE = 4 };

typedef struct frame_control {
    lzgif_rect rect;
    double seconds;
    uint8_t dispose;
    uint8_t blend;
} frame_control;

typedef struct apng_source {
    const char *name;
    source_context *context;
    png_file file;
    size_t offset;
    uint8_t header[PNG_HEADER_SIZE];
    byte_list shared_chunks; /* those before the pixels, which every frame needs */
    png_file rebuilt;
    uint32_t frame_count;
    uint32_t number;
    frame_control control;
    frame picture; /* the canvas */
    raster part;
    raster_tags tags;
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
    source->control = (frame_control){rect, as_browsers_play(seconds), data[24], data[25]};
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
    while (next_chunk(&source->file.bytes, &source->offset, &chunk)) {
        if (chunk_is(&chunk, "fcTL")) {
            return parse_control(source, &chunk);
        }
    }
    return fail_frame(source, "the file ends before it");
}

static bool rebuild_frame(apng_source *source) {
    byte_list *rebuilt = &source->rebuilt.bytes;
    rebuilt->size = 0;
    store_be32(source->header, source->control.rect.width);
    store_be32(source->header + 4, source->control.rect.height);
    list_append(rebuilt, PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
    append_chunk(rebuilt, "IHDR", source->header, PNG_HEADER_SIZE);
    list_append(rebuilt, source->shared_chunks.bytes, source->shared_chunks.size);
    png_chunk chunk;
    for (size_t next = source->offset; next_chunk(&source->file.bytes, &next, &chunk);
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

/* All frames share the chunks that describe the colours, so the first one's are kept. */
static read_result read_apng(void *state, frame *next) {
    apng_source *source = state;
    if (source->number == source->frame_count) {
        return check_png_end(&source->file, source->name, source->context) ? READ_END : READ_FAILED;
    }
    dispose(source);
    char *name = format_text("%s: frame %" PRIu32, source->name, source->number);
    const bool is_read = find_control(source) && rebuild_frame(source) &&
                         decode_png(&source->rebuilt, name, source->context, &source->part,
                                    source->number == 0 ? &source->tags : NULL);
    free(name);
    if (!is_read) {
        return READ_FAILED;
    }
    draw(source, source->part.pixels.bytes);
    if (source->number++ == 0) {
        read_png_tags(&source->file, &source->tags);
    }
    const frame *canvas = &source->picture;
    memcpy(start_raster(&source->part, canvas->width, canvas->height, RASTER_RGBA), source->canvas,
           frame_size(canvas));
    *next = show_raster(&source->part, &source->tags, source->name, source->context);
    next->seconds = source->control.seconds;
    next->is_timed = true;
    return READ_FRAME;
}

static void close_apng(void *state) {
    apng_source *source = state;
    free(source->file.bytes.bytes);
    free(source->shared_chunks.bytes);
    free(source->rebuilt.bytes.bytes);
    free(source->part.pixels.bytes);
    free(source->tags.profile.bytes);
    free(source->canvas);
    free(source->saved);
    free(source);
}

static void read_opening_chunks(apng_source *source) {
    png_chunk chunk;
    size_t start = PNG_SIGNATURE_SIZE;
    for (size_t end = start;
         next_chunk(&source->file.bytes, &end, &chunk) && !chunk_is(&chunk, "IDAT"); start = end) {
        if (start == PNG_SIGNATURE_SIZE) {
            memcpy(source->header, chunk.data, PNG_HEADER_SIZE);
        } else if (chunk_is(&chunk, "acTL") && source->frame_count == 0) {
            source->frame_count = load_be32(chunk.data);
            source->context->plays = plays_of(load_be32(chunk.data + 4));
        } else if (!chunk_is(&chunk, "fcTL")) {
            list_append(&source->shared_chunks, source->file.bytes.bytes + start, end - start);
        }
    }
}

bool open_apng(const png_file *file, const char *name, source_context *context,
               frame_stream *stream) {
    apng_source *source = allocate_zeroed(1, sizeof *source);
    *source = (apng_source){
        .name = name, .context = context, .file = *file, .offset = PNG_SIGNATURE_SIZE};
    read_opening_chunks(source);
    frame *picture = &source->picture;
    *picture = (frame){.width = load_be32(source->header), .height = load_be32(source->header + 4)};
    if (!is_within_limits(context, name, picture->width, picture->height) ||
        !can_afford(context, name, picture, source->frame_count, file->bytes.size)) {
        close_apng(source);
        return false;
    }
    source->canvas = allocate_zeroed(frame_size(picture), 1);
    source->saved = allocate_zeroed(frame_size(picture), 1);
    *stream = (frame_stream){read_apng, close_apng, source};
    return true;
}
