/* The reader on any bytes, and the encoder and the optimizer against the reader. */
#include "base/numbers.h"
#include "fuzz/targets.h"
#include "support/agreement.h"

#include <string.h>

enum { LONGEST_PIECE = 300, LONGEST_SIDE = 40, FRAME_MS = 50 };

/* All that a reader has told. Equal canvases in a row are one. */
typedef struct account {
    byte_array canvases;
    byte_array durations;
    byte_array rest;
    uint64_t next_block;
    lzgif_file_info info;
    lzgif_status status;
} account;

static bool note_extension(void *context, const lzgif_extension *extension) {
    account *told = context;
    bytes_append(&told->rest, extension->data, extension->size);
    return true;
}

static bool note_block(void *context, const lzgif_block *block) {
    account *told = context;
    REQUIRE(block->offset == told->next_block && block->length_bytes <= block->size);
    told->next_block += block->size;
    bytes_push(&told->rest, block->kind);
    return true;
}

static void note_canvas(account *told, const lzgif_frame *frame, size_t size) {
    uint32_t duration = frame->duration_ms;
    if (frame->number > 0 &&
        memcmp(told->canvases.bytes + told->canvases.size - size, frame->rgba, size) == 0) {
        told->durations.size -= sizeof duration;
        memcpy(&duration, told->durations.bytes + told->durations.size, sizeof duration);
        duration += frame->duration_ms;
    } else {
        bytes_append(&told->canvases, frame->rgba, size);
    }
    bytes_append(&told->durations, &duration, sizeof duration);
}

static void note_frame(account *told, const lzgif_frame *frame, const lzgif_file_info *info) {
    const lzgif_image *image = frame->image;
    const uint64_t facts[] = {frame->oddities, frame->offset, frame->lzw_size,
                              frame->decoded_pixels};
    bytes_append(&told->rest, facts, sizeof facts);
    if (image->indexes != NULL) {
        bytes_append(&told->rest, image->indexes, (size_t)image->rect.width * image->rect.height);
    }
    if (frame->rgba != NULL) {
        note_canvas(told, frame, 4 * (size_t)info->width * info->height);
    }
}

static account read_gif(const byte_array *gif, size_t piece, lzgif_read_mode mode, bool no_simd) {
    account told = {0};
    lzgif_resources limits = FUZZ_LIMITS;
    limits.no_simd = no_simd;
    const lzgif_reader_options options = {.struct_size = sizeof options,
                                          .resources = &limits,
                                          .on_extension = note_extension,
                                          .on_block = note_block,
                                          .context = &told,
                                          .mode = mode};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    told.status = lzgif_reader_create(&options, &reader);
    for (size_t done = 0; told.status == LZGIF_OK;) {
        told.status = lzgif_reader_next(reader, &frame);
        if (told.status == LZGIF_NEED_INPUT) {
            const size_t size = min_size(piece, gif->size - done);
            told.status = lzgif_reader_feed(reader, gif->bytes + done, size, size < piece);
            done += size;
        } else if (told.status == LZGIF_OK) {
            note_frame(&told, frame, lzgif_reader_info(reader));
        }
    }
    told.info = *lzgif_reader_info(reader);
    lzgif_reader_destroy(reader);
    return told;
}

static void forget(account *told) {
    bytes_free(&told->canvases);
    bytes_free(&told->durations);
    bytes_free(&told->rest);
}

void fuzz_gif(byte_array *input) {
    const size_t piece = 1 + take_choice(input, LONGEST_PIECE);
    const lzgif_read_mode mode = take_choice(input, LZGIF_READ_LIST + 1);
    account whole = read_gif(input, SIZE_MAX, mode, false);
    account pieced = read_gif(input, piece, mode, true);
    REQUIRE(whole.status == pieced.status && whole.info.oddities == pieced.info.oddities);
    REQUIRE(bytes_equal(&whole.canvases, &pieced.canvases));
    REQUIRE(bytes_equal(&whole.durations, &pieced.durations));
    REQUIRE(bytes_equal(&whole.rest, &pieced.rest));
    forget(&whole);
    forget(&pieced);
}

void fuzz_small(byte_array *input) {
    const uint32_t choices = take_choice(input, 1 << 16);
    REQUIRE(small_decoder_differs(input, choices, &FUZZ_LIMITS) == NULL);
}

void fuzz_giflib(byte_array *input) {
    REQUIRE(giflib_twin_differs(input, FUZZ_LIMITS.max_pixels) == NULL);
}

static bool copy_extension(void *writer, const lzgif_extension *extension) {
    REQUIRE(lzgif_writer_add_extension(writer, extension) == LZGIF_OK);
    return true;
}

static bool note_whole_extension(void *notes, const lzgif_extension *extension) {
    bytes_push(notes, extension->kind);
    return bytes_write(notes, extension->data, extension->size);
}

/* With a writer, a frame that has no oddity goes to it too. */
static void read_into(const byte_array *gif, lzgif_extension_fn *on_extension, void *context,
                      lzgif_writer *writer) {
    lzgif_resources limits = FUZZ_LIMITS;
    limits.max_metadata_bytes = UINT32_MAX;
    const lzgif_reader_options options = {sizeof options, &limits, on_extension, .context = context,
                                          .mode = LZGIF_READ_INDEXES};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    REQUIRE(lzgif_reader_create(&options, &reader) == LZGIF_OK);
    lzgif_reader_feed(reader, gif->bytes, gif->size, true);
    while (lzgif_reader_next(reader, &frame) == LZGIF_OK) {
        lzgif_image image = *frame->image;
        image.local_palette = frame->palette;
        REQUIRE(writer == NULL || frame->oddities != 0 ||
                lzgif_writer_add_image(writer, &image) == LZGIF_OK);
    }
    lzgif_reader_destroy(reader);
}

/* The writer takes every extension that the reader yields, and they come back the same. */
void fuzz_rewrite(byte_array *input) {
    const lzgif_writer_options options = {sizeof options, .width = LZGIF_MAX_SIDE,
                                          .height = LZGIF_MAX_SIDE,
                                          .effort = take_choice(input, 4)};
    byte_array output = {0};
    byte_array notes[2] = {{0}};
    lzgif_writer *writer = NULL;
    REQUIRE(lzgif_writer_create(&options, bytes_write, &output, &writer) == LZGIF_OK);
    read_into(input, copy_extension, writer, writer);
    REQUIRE(lzgif_writer_finish(writer) == LZGIF_OK);
    read_into(input, note_whole_extension, &notes[0], NULL);
    read_into(&output, note_whole_extension, &notes[1], NULL);
    REQUIRE(bytes_equal(&notes[0], &notes[1]));
    lzgif_writer_destroy(writer);
    bytes_free(&notes[0]);
    bytes_free(&notes[1]);
    bytes_free(&output);
}

void fuzz_optimize(byte_array *input) {
    lzgif_resources limits = FUZZ_LIMITS;
    limits.max_pixels = (uint64_t)LONGEST_SIDE * LONGEST_SIDE;
    limits.max_frames /= 4;
    const lzgif_encoder_options encoding = {.struct_size = sizeof encoding,
                                            .resources = &limits,
                                            .effort = 1 + take_choice(input, LZGIF_MAX_EFFORT)};
    const lzgif_optimize_options options = {.struct_size = sizeof options, .encoding = &encoding};
    byte_array output = {0};
    if (lzgif_optimize(input->bytes, input->size, &options, bytes_write, &output, NULL) ==
        LZGIF_OK) {
        account before = read_gif(input, SIZE_MAX, LZGIF_READ_RGBA, false);
        account after = read_gif(&output, SIZE_MAX, LZGIF_READ_RGBA, false);
        REQUIRE(after.status == LZGIF_FINISHED && (after.info.oddities & LZGIF_DAMAGE) == 0);
        REQUIRE(output.size <= input->size || (before.info.oddities & LZGIF_DAMAGE) != 0);
        REQUIRE(bytes_equal(&before.canvases, &after.canvases));
        REQUIRE(bytes_equal(&before.durations, &after.durations));
        REQUIRE(before.info.plays == after.info.plays);
        forget(&before);
        forget(&after);
    }
    bytes_free(&output);
}

/* Each byte is a pixel, so the frames always fit GIF. */
static void paint_bytes(const uint8_t *bytes, size_t count, byte_array *rgba) {
    for (size_t i = 0; i < count; i++) {
        const uint8_t pixel[4] = {bytes[i], low_u8(37U * bytes[i]), low_u8(101U * bytes[i]),
                                  bytes[i] != 0 ? UINT8_MAX : 0};
        bytes_append(rgba, pixel, sizeof pixel);
    }
}

static lzgif_encoder_options take_options(byte_array *input) {
    lzgif_encoder_options options = {.struct_size = sizeof options};
    options.width = 1 + take_choice(input, LONGEST_SIDE);
    options.height = 1 + take_choice(input, LONGEST_SIDE);
    options.effort = 1 + take_choice(input, LZGIF_MAX_EFFORT);
    options.interlace = take_choice(input, 2) == 1;
    options.clear_when_full = take_choice(input, 2) == 1;
    if (take_choice(input, 2) == 1) {
        options.quality = 1 + take_choice(input, LZGIF_MAX_QUALITY);
        options.colors = 2 + take_choice(input, LZGIF_MAX_COLORS - 1);
        options.dither = take_choice(input, LZGIF_MAX_DITHER);
        options.one_palette = take_choice(input, 2) == 1;
        const uint32_t given = take_choice(input, 2) * take_choice(input, LZGIF_MAX_COLORS + 1);
        options.palette = (lzgif_palette){input->bytes, min_u32(given, low_u32(input->size / 3))};
    }
    options.whole_frames = take_choice(input, 4) == 1;
    return options;
}

static byte_array encode(lzgif_encoder_options options, const byte_array *rgba, bool no_simd) {
    const lzgif_resources resources = {.struct_size = sizeof resources, .no_simd = no_simd};
    options.resources = &resources;
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    REQUIRE(lzgif_encoder_create(&options, bytes_write, &gif, &encoder) == LZGIF_OK);
    for (size_t at = 0; at < rgba->size; at += 4 * (size_t)options.width * options.height) {
        const lzgif_rgba_frame frame = {sizeof frame, rgba->bytes + at,
                                        .duration_us = UINT64_C(1000) * FRAME_MS};
        REQUIRE(lzgif_encoder_add_frame(encoder, &frame) == LZGIF_OK);
    }
    REQUIRE(lzgif_encoder_finish(encoder) == LZGIF_OK);
    lzgif_encoder_destroy(encoder);
    return gif;
}

/* A lossy picture keeps its transparency, and an exact one everything. */
static void compare_frames(const account *shown, const byte_array *rgba, size_t size,
                           bool is_exact) {
    size_t at = 0;
    for (size_t n = 0; n < shown->canvases.size / size; n++) {
        uint32_t duration = 0;
        memcpy(&duration, shown->durations.bytes + n * sizeof duration, sizeof duration);
        REQUIRE(duration % FRAME_MS == 0 && at + duration / FRAME_MS * size <= rgba->size);
        for (const size_t end = at + duration / FRAME_MS * size; at < end; at++) {
            REQUIRE(shown->canvases.bytes[n * size + at % size] == rgba->bytes[at] ||
                    (!is_exact && at % 4 != 3));
        }
    }
    REQUIRE(at == rgba->size);
}

void fuzz_encoder(byte_array *input) {
    const lzgif_encoder_options options = take_options(input);
    const size_t area = (size_t)options.width * options.height;
    const size_t count = min_size(input->size / area, FUZZ_LIMITS.max_frames / 8);
    if (count == 0) {
        return;
    }
    byte_array rgba = {0};
    paint_bytes(input->bytes, count * area, &rgba);
    byte_array gif = encode(options, &rgba, false);
    byte_array twin = encode(options, &rgba, true);
    account shown = read_gif(&gif, SIZE_MAX, LZGIF_READ_RGBA, false);
    REQUIRE(bytes_equal(&gif, &twin));
    REQUIRE(shown.status == LZGIF_FINISHED && shown.info.oddities == 0);
    compare_frames(&shown, &rgba, 4 * area, options.quality == 0);
    forget(&shown);
    bytes_free(&twin);
    bytes_free(&gif);
    bytes_free(&rgba);
}
