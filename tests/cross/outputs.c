/* Writes all that the library makes of one input, so that two processors' outputs can be compared.
 *
 *   outputs simd|portable GIF
 *   outputs simd|portable RGBA WIDTH HEIGHT
 */
#include "base/numbers.h"
#include "support/streams.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool print(void *context, const uint8_t *bytes, size_t size) {
    (void)context;
    return fwrite(bytes, 1, size, stdout) == size;
}

static bool decode(const byte_array *gif, const lzgif_resources *resources) {
    const lzgif_reader_options options = {.struct_size = sizeof options, .resources = resources};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_reader_create(&options, &reader);
    lzgif_reader_feed(reader, gif->bytes, gif->size, true);
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        const lzgif_file_info *info = lzgif_reader_info(reader);
        print(NULL, frame->rgba, 4 * (size_t)info->width * info->height);
    }
    lzgif_reader_destroy(reader);
    return status == LZGIF_FINISHED;
}

static bool optimize(const byte_array *gif, const lzgif_resources *resources, uint32_t quality) {
    const lzgif_encoder_options encoding = {
        .struct_size = sizeof encoding, .resources = resources, .quality = quality};
    const lzgif_optimize_options options = {.struct_size = sizeof options, .encoding = &encoding};
    return lzgif_optimize(gif->bytes, gif->size, &options, print, NULL, NULL) == LZGIF_OK;
}

/* The edits and the model for shrinking are in fixed point. */
static bool convert(const byte_array *gif, const lzgif_resources *resources, uint64_t max_size) {
    const lzgif_source source = {sizeof source, gif->bytes, .gif_size = gif->size};
    const lzgif_edits edits = {sizeof edits,       .speed = 1.1, .fps = 29.97,
                               .crop_aspect = 1.3, .rotate = 90, .scale = 0.7};
    const lzgif_encoder_options encoding = {sizeof encoding, resources, .effort = 1};
    const lzgif_convert_options options = {sizeof options, &edits, &encoding, .max_size = max_size,
                                           .shrink = max_size > 0};
    return lzgif_convert(&source, &options, print, NULL, NULL) == LZGIF_OK;
}

/* The GIF is decoded too, since its palette may be of another size than any sample's. */
static bool encode(const byte_array *rgba, const lzgif_encoder_options *options) {
    const size_t size = 4 * (size_t)options->width * options->height;
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzgif_encoder_create(options, bytes_write, &gif, &encoder);
    for (size_t at = 0; status == LZGIF_OK && at + size <= rgba->size; at += size) {
        const lzgif_rgba_frame frame = {sizeof frame, rgba->bytes + at, .duration_us = 50000};
        status = lzgif_encoder_add_frame(encoder, &frame);
    }
    const bool is_done = status == LZGIF_OK && lzgif_encoder_finish(encoder) == LZGIF_OK &&
                         print(NULL, gif.bytes, gif.size) && decode(&gif, options->resources);
    lzgif_encoder_destroy(encoder);
    bytes_free(&gif);
    return is_done;
}

static bool encode_in_many_ways(const byte_array *rgba, char *const *sides,
                                const lzgif_resources *resources) {
    static const lzgif_encoder_options WAYS[] = {{.effort = 1},
                                                 {.effort = 2, .quality = 30, .colors = 24},
                                                 {.effort = 3, .threads = 2},
                                                 {.effort = 4, .colors = 2},
                                                 {.effort = 5, .quality = 60}};
    bool is_done = true;
    for (size_t i = 0; is_done && i < COUNT_OF(WAYS); i++) {
        lzgif_encoder_options options = WAYS[i];
        options.struct_size = sizeof options;
        options.resources = resources;
        options.width = low_u32(strtoul(sides[0], NULL, 10));
        options.height = low_u32(strtoul(sides[1], NULL, 10));
        is_done = encode(rgba, &options);
    }
    return is_done;
}

/* Each filter, at a third of the width and twice the height. */
static bool resize(const byte_array *rgba, char *const *sides) {
    lzgif_resize_options options = {.struct_size = sizeof options,
                                    .source_width = low_u32(strtoul(sides[0], NULL, 10)),
                                    .source_height = low_u32(strtoul(sides[1], NULL, 10))};
    options.width = options.source_width / 3 + 1;
    options.height = 2 * options.source_height;
    const size_t size = 4 * (size_t)options.width * options.height;
    uint8_t *result = malloc(size);
    bool is_done = true;
    for (; is_done && options.filter <= LZGIF_FILTER_NEAREST; options.filter++) {
        is_done =
            lzgif_resize(&options, rgba->bytes, result) == LZGIF_OK && print(NULL, result, size);
    }
    free(result);
    return is_done;
}

static bool compress_in_all_ways(const byte_array *input) {
    static const codec WAYS[] = {{.kind = CODEC_LZ77},         {.kind = CODEC_LZ78},
                                 {.lzw.form = LZGIF_LZW_GIF},  {.lzw.form = LZGIF_LZW_TIFF},
                                 {.lzw.form = LZGIF_LZW_UNIX}, {.lzw.form = LZGIF_LZW_TEXTBOOK}};
    bool is_done = true;
    for (size_t i = 0; is_done && i < COUNT_OF(WAYS); i++) {
        byte_array packed = {0};
        is_done =
            round_trips(WAYS[i], input, BUFSIZ, &packed) && print(NULL, packed.bytes, packed.size);
        bytes_free(&packed);
    }
    return is_done;
}

int main(int argc, char **argv) {
    if (argc != 3 && argc != 5) {
        return EXIT_FAILURE;
    }
    const lzgif_resources resources = {.struct_size = sizeof resources,
                                       .no_simd = strcmp(argv[1], "portable") == 0};
    byte_array input = bytes_load(argv[2]);
    const bool is_done =
        argc == 3 ? decode(&input, &resources) && optimize(&input, &resources, 0) &&
                        optimize(&input, &resources, 50) && convert(&input, &resources, 0) &&
                        convert(&input, &resources, 2000)
                  : encode_in_many_ways(&input, argv + 3, &resources) && resize(&input, argv + 3) &&
                        compress_in_all_ways(&input);
    bytes_free(&input);
    return is_done && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
