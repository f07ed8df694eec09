#include "gifsicle/restamping.h"

#include "input/gif_file.h"
#include "lzgif/convert.h"
#include "lzgif/writer.h"

#include <stdlib.h>
#include <string.h>

typedef struct stamper {
    const outline *gif;
    frame_options *options; /* for each frame */
    lzgif_writer *writer;
    byte_list indexes;
    byte_list made;
} stamper;

/* False if no frame has any. */
static bool spread_options(stamper *stamp, const byte_list *picks) {
    const pick *picked = list_items(picks);
    bool has_any = false;
    for (size_t i = 0; i < picks->size / sizeof *picked; i++) {
        stamp->options[picked[i].number] = *picked[i].options;
        has_any |= picked[i].options->disposal.is_given || picked[i].options->transparent.kind != 0;
    }
    return has_any;
}

/* Every entry of the colour gives its pixels to the first. Without one, nothing changes. */
static void clear_color(stamper *stamp, lzgif_palette palette, const uint8_t *rgb,
                        lzgif_image *image) {
    uint8_t becomes[LZGIF_MAX_COLORS];
    bool is_found = false;
    for (size_t i = 0; i < LZGIF_MAX_COLORS; i++) {
        const bool matches = i < palette.count && memcmp(palette.rgb + 3 * i, rgb, 3) == 0;
        image->transparent_index = matches && !is_found ? i & 0xFFU : image->transparent_index;
        is_found |= matches;
        becomes[i] = matches ? image->transparent_index : i & 0xFFU;
    }
    image->has_transparent |= is_found;
    stamp->indexes.size = 0;
    for (size_t i = 0; i < (size_t)image->rect.width * image->rect.height; i++) {
        list_push(&stamp->indexes, becomes[image->indexes[i]]);
    }
    image->indexes = stamp->indexes.bytes;
}

/* Whole frames have palettes of their own, so there an index stands for its colour in the input. */
static lzgif_image stamped(stamper *stamp, const lzgif_frame *stored, bool is_whole) {
    const size_t number = smaller(stored->number & SIZE_MAX, frame_count(stamp->gif) - 1);
    const frame_options *options = &stamp->options[number];
    const transparent_request *clear = &options->transparent;
    const lzgif_palette own = palette_of(stamp->gif, number);
    lzgif_image image = *stored->image;
    image.disposal = options->disposal.is_given ? options->disposal.value : image.disposal;
    if (clear->kind == CLEAR_COLOR) {
        clear_color(stamp, stored->palette, clear->rgb, &image);
    } else if (clear->kind == CLEAR_INDEX && is_whole && clear->index < own.count) {
        clear_color(stamp, stored->palette, own.rgb + 3 * (size_t)clear->index, &image);
    } else if (clear->kind == CLEAR_INDEX && !is_whole) {
        image.has_transparent = true;
        image.transparent_index = clear->index & 0xFFU;
    }
    image.has_transparent &= clear->kind != CLEAR_NONE;
    return image;
}

/* A damaged file's indexes may lie past its palette, where they are black. */
static lzgif_status add_frame(stamper *stamp, const lzgif_frame *stored, bool is_whole) {
    uint8_t colors[3 * LZGIF_MAX_COLORS] = {0};
    lzgif_image image = stamped(stamp, stored, is_whole);
    if (stored->palette.count > 0) {
        memcpy(colors, stored->palette.rgb, 3 * (size_t)stored->palette.count);
    }
    image.local_palette = (lzgif_palette){colors, LZGIF_MAX_COLORS};
    return lzgif_writer_add_image(stamp->writer, &image);
}

/* The writer wants each frame on its screen, so that is as large as can be until the end. */
static lzgif_status copy_frames(stamper *stamp, const byte_list *gif, bool is_whole,
                                const lzgif_resources *resources) {
    enum { SIZE_AT = 6 };
    const lzgif_reader_options reading = {sizeof reading, resources, .mode = LZGIF_READ_INDEXES};
    const lzgif_writer_options writing = {sizeof writing, resources, LZGIF_MAX_SIDE, LZGIF_MAX_SIDE,
                                          .plays = stamp->gif->info.plays};
    lzgif_reader *reader = NULL;
    const lzgif_frame *stored = NULL;
    lzgif_status status = lzgif_reader_create(&reading, &reader);
    status = status == LZGIF_OK ? lzgif_reader_feed(reader, gif->bytes, gif->size, true) : status;
    if (status == LZGIF_OK) {
        status = lzgif_writer_create(&writing, list_write, &stamp->made, &stamp->writer);
    }
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &stored)) == LZGIF_OK) {
        status = add_frame(stamp, stored, is_whole);
    }
    status = status == LZGIF_FINISHED ? lzgif_writer_finish(stamp->writer) : status;
    if (status == LZGIF_OK && stamp->made.bytes != NULL && gif->bytes != NULL) {
        memcpy(stamp->made.bytes + SIZE_AT, gif->bytes + SIZE_AT, 2 * sizeof(uint16_t));
    }
    lzgif_writer_destroy(stamp->writer);
    lzgif_reader_destroy(reader);
    return status;
}

static lzgif_status make_frames_whole(byte_list *gif, const lzgif_resources *resources) {
    const lzgif_source source = {sizeof source, gif->bytes, .gif_size = gif->size};
    const lzgif_encoder_options encoding = {sizeof encoding, resources, .effort = 1,
                                            .keep_duplicates = true, .whole_frames = true};
    const lzgif_convert_options options = {sizeof options, .encoding = &encoding};
    byte_list whole = {0};
    const lzgif_status status = lzgif_convert(&source, &options, list_write, &whole, NULL);
    free(gif->bytes);
    *gif = whole;
    return status;
}

static bool rewrite(stamper *stamp, gif_source *source, source_context *context) {
    const bool is_whole = source->input->reading.unoptimizes;
    byte_list gif = {0};
    const bool is_read = read_whole_gif(source->path, &gif) &&
                         report_gif_damage(context, source->name, source->gif.info.oddities);
    lzgif_status status =
        is_read && is_whole ? make_frames_whole(&gif, context->resources) : LZGIF_OK;
    if (is_read && status == LZGIF_OK) {
        status = copy_frames(stamp, &gif, is_whole, context->resources);
    }
    free(gif.bytes);
    return is_read && (status == LZGIF_OK || fail_with_status(source->name, status));
}

bool restamp(gif_source *source, source_context *context) {
    stamper stamp = {&source->gif,
                     .options = allocate_zeroed(frame_count(&source->gif), sizeof(frame_options))};
    const bool is_done =
        !spread_options(&stamp, &source->picks) ||
        (rewrite(&stamp, source, context) && take_copy(source, &stamp.made, context->resources));
    free(stamp.options);
    free(stamp.indexes.bytes);
    free(stamp.made.bytes);
    return is_done;
}
