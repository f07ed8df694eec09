/* The formats whose codes lie in plain runs of bytes: .Z files, and the strips or tiles of TIFF. */
#include "inspect/walks.h"
#include "support/tiff_directory.h"

#include <inttypes.h>

enum { UNIX_HEADER_SIZE = 3 };

enum {
    TAG_WIDTH = 256,
    TAG_HEIGHT = 257,
    TAG_BITS_PER_SAMPLE = 258,
    TAG_COMPRESSION = 259,
    TAG_FILL_ORDER = 266,
    TAG_STRIP_OFFSETS = 273,
    TAG_SAMPLES = 277,
    TAG_ROWS_PER_STRIP = 278,
    TAG_STRIP_SIZES = 279,
    TAG_PLANAR = 284,
    TAG_TILE_WIDTH = 322,
    TAG_TILE_HEIGHT = 323,
    TAG_TILE_OFFSETS = 324,
    TAG_TILE_SIZES = 325,
    TAG_PHOTOMETRIC = 262
};

enum { COMPRESSION_LZW = 5, FILL_REVERSED = 2, PLANES_APART = 2, PHOTOMETRIC_YCBCR = 6 };

/* Returns what the decoder made of the present stream's bytes. */
static lzgif_status decode_stream(file_walk *walk, lzgif_lzw_form form, size_t size) {
    const lzgif_lzw_options options = {.struct_size = sizeof options,
                                       .resources = &walk->options->common.resources,
                                       .on_code = count_code,
                                       .context = walk,
                                       .form = form};
    lzgif_stream *decoder = NULL;
    begin_stream(walk);
    lzgif_status status = lzgif_lzw_decoder_create(&options, discard_bytes, NULL, &decoder);
    if (status == LZGIF_OK) {
        lzgif_stream_feed(decoder, walk->file.bytes + walk->stream.offset, size);
        status = lzgif_stream_finish(decoder);
    }
    lzgif_stream_destroy(decoder);
    return status;
}

/* A bad code and an early end are faults to be shown, not failures. */
static bool end_plain_stream(file_walk *walk, lzgif_status status, uint64_t offset, uint64_t size) {
    if (walk->has_stopped) {
        return true;
    }
    if (status != LZGIF_OK && status != LZGIF_ERROR_BAD_CODE && status != LZGIF_ERROR_TRUNCATED) {
        return fail_with_status(walk->input->name, status);
    }
    walk->stream.lzw_bytes = size;
    if (count_block(walk, (file_block){"codes", PART_CODES, true, offset, size, 0, NULL})) {
        end_stream(walk, NULL);
    }
    return true;
}

static bool walk_unix(file_walk *walk) {
    if (walk->file.size < UNIX_HEADER_SIZE) {
        return fail_with_status(walk->input->name, LZGIF_ERROR_TRUNCATED);
    }
    count_block(walk,
                (file_block){.name = "header", .part = PART_HEADERS, .size = UNIX_HEADER_SIZE});
    const lzgif_status status = decode_stream(walk, LZGIF_LZW_UNIX, walk->file.size);
    if (status == LZGIF_ERROR_TRUNCATED) {
        note_fault(walk, walk->file.size, 0,
                   "found the end of the file, where the rest of a code was expected");
    }
    return end_plain_stream(walk, status, UNIX_HEADER_SIZE, walk->file.size - UNIX_HEADER_SIZE);
}

static bool probe_unix(const input_file *input) {
    return input_starts_with(input, LZGIF_LZW_UNIX_MAGIC, sizeof LZGIF_LZW_UNIX_MAGIC - 1);
}

const walk_format UNIX_WALK = {"Unix compress", "stream",  "byte",
                               probe_unix,      walk_unix, .has_sub_blocks = false};

/* How a TIFF image is cut up. A strip is a tile as wide as the image, but the last may be short. */
typedef struct tiling {
    uint32_t width;
    uint32_t height;
    lzgif_rect tile;
    uint32_t bits_per_pixel; /* 0 if they cannot be told */
    bool has_strips;
    bool is_reversed;
    tiff_field offsets;
    tiff_field sizes;
} tiling;

static tiling tiling_of(tiff_directory image) {
    tiling cut = {.width = tiff_value(image, TAG_WIDTH, 0),
                  .height = tiff_value(image, TAG_HEIGHT, 0)};
    cut.has_strips = find_tiff_field(image, TAG_TILE_OFFSETS).count == 0;
    cut.is_reversed = tiff_value(image, TAG_FILL_ORDER, 1) == FILL_REVERSED;
    cut.offsets = find_tiff_field(image, cut.has_strips ? TAG_STRIP_OFFSETS : TAG_TILE_OFFSETS);
    cut.sizes = find_tiff_field(image, cut.has_strips ? TAG_STRIP_SIZES : TAG_TILE_SIZES);
    cut.tile.width = cut.has_strips ? cut.width : tiff_value(image, TAG_TILE_WIDTH, 0);
    cut.tile.height =
        tiff_value(image, cut.has_strips ? TAG_ROWS_PER_STRIP : TAG_TILE_HEIGHT, cut.height);
    const uint32_t samples =
        tiff_value(image, TAG_PLANAR, 1) == PLANES_APART ? 1 : tiff_value(image, TAG_SAMPLES, 1);
    /* YCbCr may be stored in groups of pixels. */
    if (tiff_value(image, TAG_PHOTOMETRIC, 0) != PHOTOMETRIC_YCBCR) {
        cut.bits_per_pixel =
            (tiff_value(image, TAG_BITS_PER_SAMPLE, 1) & UINT8_MAX) * (samples & UINT16_MAX);
    }
    return cut;
}

static lzgif_rect place_of_tile(const tiling *cut, uint32_t index) {
    lzgif_rect rect = cut->tile;
    if (cut->width == 0 || cut->height == 0 || rect.width == 0 || rect.height == 0) {
        return (lzgif_rect){0};
    }
    const uint32_t across = (cut->width - 1) / rect.width + 1;
    const uint32_t down = (cut->height - 1) / rect.height + 1;
    rect.x = index % across * rect.width;
    rect.y = index / across % down * rect.height;
    if (cut->has_strips && rect.height > cut->height - rect.y) {
        rect.height = cut->height - rect.y;
    }
    return rect;
}

static void reverse_bits(uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        uint32_t reversed = 0;
        for (uint32_t bit = 0; bit < 8; bit++) {
            reversed = reversed << 1 | ((uint32_t)bytes[i] >> bit & 1U);
        }
        bytes[i] = reversed & UINT8_MAX;
    }
}

/* Parts that overlap or loop could keep the walk going for ever, so each byte is spent once. */
static bool can_spend(const file_walk *walk, uint64_t size) {
    return size <= walk->parts[PART_OTHER] ||
           FAIL(walk->input->name, "damaged TIFF: its parts add up to more than the file");
}

static bool walk_tile(file_walk *walk, tiff_directory image, const tiling *cut, uint32_t index) {
    const size_t stated = tiff_item(image, cut->offsets, index);
    const size_t offset = stated < walk->file.size ? stated : walk->file.size;
    const size_t stated_size = tiff_item(image, cut->sizes, index);
    const size_t size =
        stated_size < walk->file.size - offset ? stated_size : walk->file.size - offset;
    uint8_t *bytes = walk->file.bytes + offset;
    if (!can_spend(walk, size)) {
        return false;
    }
    if (stream_count(walk) >= walk->options->common.resources.max_frames) {
        return fail_with_status(walk->input->name, LZGIF_ERROR_FRAME_LIMIT);
    }
    walk->stream.offset = offset;
    walk->stream.image.rect = place_of_tile(cut, index);
    walk->stream.bits_per_pixel = cut->bits_per_pixel;
    reverse_bits(bytes, cut->is_reversed ? size : 0);
    /* Before TIFF 5 was mended, some wrote GIF's form, whose first clear code begins so. */
    const bool is_old = size >= 2 && bytes[0] == 0 && bytes[1] % 2 == 1;
    const lzgif_status status = decode_stream(walk, is_old ? LZGIF_LZW_GIF : LZGIF_LZW_TIFF, size);
    reverse_bits(bytes, cut->is_reversed ? size : 0);
    return end_plain_stream(walk, status, offset, size);
}

static bool walk_image(file_walk *walk, tiff_directory image) {
    const uint64_t size = tiff_directory_size(image);
    if (image.offset + size > walk->file.size) {
        return FAIL(walk->input->name,
                    "damaged TIFF: the directory at byte %" PRIu64
                    " reaches past the end of the file",
                    image.offset);
    }
    if (!can_spend(walk, size)) {
        return false;
    }
    count_block(
        walk, (file_block){
                  .name = "directory", .part = PART_HEADERS, .offset = image.offset, .size = size});
    const tiling cut = tiling_of(image);
    if (cut.offsets.count > walk->file.size / 2) {
        return FAIL(walk->input->name, "damaged TIFF: it names more strips than it could hold");
    }
    const uint32_t count =
        tiff_value(image, TAG_COMPRESSION, 1) == COMPRESSION_LZW ? cut.offsets.count : 0;
    bool is_read = true;
    for (uint32_t index = 0; is_read && !walk->has_stopped && index < count; index++) {
        is_read = walk_tile(walk, image, &cut, index);
    }
    return is_read;
}

static bool is_big_tiff(const input_file *input) {
    return input_starts_with(input, "II+\0", 4) || input_starts_with(input, "MM\0+", 4);
}

static bool walk_tiff(file_walk *walk) {
    if (is_big_tiff(walk->input)) {
        return FAIL(walk->input->name, "this is BigTIFF; 'tiffcp' makes a plain TIFF of it");
    }
    if (walk->file.size < TIFF_HEADER_SIZE) {
        return fail_with_status(walk->input->name, LZGIF_ERROR_TRUNCATED);
    }
    count_block(walk,
                (file_block){.name = "header", .part = PART_HEADERS, .size = TIFF_HEADER_SIZE});
    for (tiff_directory image = first_tiff_directory(walk->file.bytes, walk->file.size);
         image.offset != 0 && !walk->has_stopped; image = next_tiff_directory(image)) {
        if (!walk_image(walk, image)) {
            return false;
        }
    }
    return stream_count(walk) > 0 || walk->has_stopped ||
           FAIL(walk->input->name, "no image in this TIFF is compressed with LZW");
}

static bool probe_tiff(const input_file *input) {
    return input_starts_with(input, "II*\0", 4) || input_starts_with(input, "MM\0*", 4) ||
           is_big_tiff(input);
}

const walk_format TIFF_WALK = {"TIFF",     "strip",   "byte",
                               probe_tiff, walk_tiff, .has_sub_blocks = false};
