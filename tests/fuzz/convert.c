/* lzgif_convert on any bytes with any edits, against the editor and the reader. */
#include "base/numbers.h"
#include "fuzz/targets.h"

#include <string.h>

enum { LONGEST_SIDE = 40, MOST_FRAMES = 8, SHORTEST_US = 20000 };

/* What the edits point to. */
typedef struct belongings {
    lzgif_frame_range ranges[2];
    uint64_t delays_us[2];
    uint8_t colors[4 * 2 * 2];
    lzgif_picture overlay;
} belongings;

/* Three times in four it is 0, so that few edits meet at once. */
static uint32_t seldom(byte_array *input, uint32_t bound) {
    return take_choice(input, 4) == 1 ? take_choice(input, bound) : 0;
}

static uint32_t take_frame_number(byte_array *input) {
    return take_choice(input, 4) == 1 ? LZGIF_LAST_FRAME : take_choice(input, MOST_FRAMES);
}

static void take_timing(byte_array *input, lzgif_edits *edits, belongings *owned) {
    for (size_t i = 0; i < 2; i++) {
        owned->ranges[i].first = take_frame_number(input);
        owned->ranges[i].last = take_frame_number(input);
        owned->delays_us[i] = UINT64_C(1000) * take_choice(input, 256);
    }
    edits->keep = owned->ranges;
    edits->keep_count = seldom(input, 3);
    edits->drop = owned->ranges + 1;
    edits->drop_count = seldom(input, 2);
    edits->delays_us = owned->delays_us;
    edits->delay_count = seldom(input, 3);
    edits->start_us = UINT64_C(1999) * seldom(input, 256);
    /* The duration keeps a frame rate from making thousands of frames. */
    edits->fps = seldom(input, 256) / 4.0;
    edits->duration_us = UINT64_C(1999) * (seldom(input, 255) + (edits->fps > 0));
    edits->speed = seldom(input, 256) / 16.0;
    edits->reverse = seldom(input, 2) == 1;
    edits->bounce = seldom(input, 2) == 1;
    edits->final_delay_us = UINT64_C(1000) * seldom(input, 256);
}

static void take_shape(byte_array *input, lzgif_edits *edits, belongings *owned) {
    if (seldom(input, 2) == 1) {
        edits->crop.x = take_choice(input, LONGEST_SIDE / 4);
        edits->crop.y = take_choice(input, LONGEST_SIDE / 4);
        edits->crop.width = take_choice(input, LONGEST_SIDE / 2);
        edits->crop.height = take_choice(input, LONGEST_SIDE / 2);
    }
    edits->crop_aspect = seldom(input, 256) / 32.0;
    edits->rotate = 90 * seldom(input, 4);
    edits->flip_horizontal = seldom(input, 2) == 1;
    edits->flip_vertical = seldom(input, 2) == 1;
    edits->fit = seldom(input, LZGIF_FIT_STRETCH + 1);
    edits->width = seldom(input, LONGEST_SIDE) + (edits->fit != LZGIF_FIT_INSIDE);
    edits->height = seldom(input, LONGEST_SIDE) + (edits->fit != LZGIF_FIT_INSIDE);
    edits->scale = seldom(input, 64) / 32.0;
    edits->no_enlarge = seldom(input, 2) == 1;
    edits->filter = seldom(input, LZGIF_FILTER_NEAREST + 1);
    memset(owned->colors, low_u8(take_choice(input, 256)), sizeof owned->colors);
    owned->overlay = (lzgif_picture){sizeof owned->overlay, owned->colors, .width = 2, .height = 2};
    edits->overlay = seldom(input, 2) == 1 ? &owned->overlay : NULL;
    edits->overlay_x = seldom(input, LONGEST_SIDE);
    edits->overlay_anchor = take_choice(input, LZGIF_ANCHOR_BOTTOM_RIGHT + 1);
    edits->background = seldom(input, 2) == 1 ? owned->colors : NULL;
    edits->matte = seldom(input, 2) == 1 ? owned->colors : NULL;
}

static lzgif_status read_edited(void *editor, lzgif_picture *picture) {
    const lzgif_picture *next = NULL;
    const lzgif_status status = lzgif_editor_next(editor, &next);
    if (status == LZGIF_OK) {
        *picture = *next;
    }
    return status;
}

/* The pictures, with clear pixels as zeros, and with equal ones in a row as one. Returns whether
 * each lasts long enough to be shown. */
static bool list_pictures(const lzgif_source *source, const lzgif_edits *edits, byte_array *list) {
    lzgif_editor *editor = NULL;
    lzgif_picture picture = {0};
    bool are_all_shown = true;
    REQUIRE(lzgif_editor_create(source, edits, NULL, &editor) == LZGIF_OK);
    while (read_edited(editor, &picture) == LZGIF_OK) {
        const size_t size = (size_t)4 * picture.width * picture.height;
        for (size_t i = 0; i < size; i++) {
            bytes_push(list, picture.pixels[i | 3] != 0 ? picture.pixels[i] : 0);
        }
        const uint8_t *last = list->bytes + list->size - size;
        list->size -= list->size > size && memcmp(last - size, last, size) == 0 ? size : 0;
        are_all_shown &= picture.duration_us == 0 || picture.duration_us >= SHORTEST_US;
    }
    lzgif_editor_destroy(editor);
    return are_all_shown;
}

static void check(const lzgif_source *gif, const lzgif_convert_options *options,
                  const lzgif_convert_result *result, const byte_array *output) {
    const lzgif_edits *edits = options->edits;
    lzgif_summary summary = {.struct_size = sizeof summary};
    REQUIRE(lzgif_probe(output->bytes, output->size, NULL, &summary) == LZGIF_OK);
    REQUIRE((summary.oddities & LZGIF_DAMAGE) == 0 && summary.frame_count == result->frame_count);
    REQUIRE(summary.width == result->width && summary.height == result->height);
    REQUIRE(output->size == result->size &&
            (options->max_size == 0 || output->size <= options->max_size));
    REQUIRE(edits->fit == LZGIF_FIT_INSIDE || edits->no_enlarge ||
            (summary.width == edits->width && summary.height == edits->height));
    REQUIRE(result->is_exact || !options->exact);
    /* At the best quality, a resized GIF keeps the dither that an editor takes out. */
    const bool may_differ = options->exact && edits->filter != LZGIF_FILTER_NEAREST &&
                            (edits->width > 0 || edits->height > 0 || edits->scale > 0);
    if (result->is_exact && !may_differ) {
        const lzgif_source made = {sizeof made, output->bytes, .gif_size = output->size};
        byte_array expected = {0};
        byte_array shown = {0};
        list_pictures(&made, NULL, &shown);
        REQUIRE(!list_pictures(gif, edits, &expected) || bytes_equal(&expected, &shown));
        bytes_free(&expected);
        bytes_free(&shown);
    }
}

void fuzz_convert(byte_array *input) {
    lzgif_failure failure = {.struct_size = sizeof failure};
    lzgif_resources limits = FUZZ_LIMITS;
    limits.max_pixels = (uint64_t)4 * LONGEST_SIDE * LONGEST_SIDE;
    limits.max_frames = MOST_FRAMES;
    limits.failure = &failure;
    belongings owned;
    lzgif_edits edits = {.struct_size = sizeof edits};
    take_timing(input, &edits, &owned);
    take_shape(input, &edits, &owned);
    lzgif_encoder_options encoding = {sizeof encoding, &limits, .effort = 1};
    encoding.quality = seldom(input, LZGIF_MAX_QUALITY);
    encoding.colors = seldom(input, LZGIF_MAX_COLORS);
    encoding.one_palette = seldom(input, 2) == 1;
    encoding.whole_frames = seldom(input, 2) == 1;
    encoding.keep_duplicates = seldom(input, 2) == 1;
    lzgif_convert_options options = {sizeof options, &edits, .encoding = &encoding};
    options.max_size = UINT64_C(8) * seldom(input, 256);
    options.shrink = options.max_size > 0 && take_choice(input, 2) == 1;
    options.exact = seldom(input, 2) == 1;
    options.strip = seldom(input, 2) == 1;
    const bool is_by_callback = take_choice(input, 2) == 1;
    const lzgif_source gif = {sizeof gif, input->bytes, .gif_size = input->size};
    lzgif_editor *editor = NULL;
    REQUIRE(lzgif_editor_create(&gif, NULL, &limits, &editor) == LZGIF_OK);
    const lzgif_source frames = {sizeof frames, gif.gif, gif.gif_size, read_edited,
                                 .context = editor};
    lzgif_convert_result result = {.struct_size = sizeof result};
    byte_array output = {0};
    const lzgif_status status =
        lzgif_convert(is_by_callback ? &frames : &gif, &options, bytes_write, &output, &result);
    REQUIRE(status == failure.status &&
            (status == LZGIF_ERROR_ARGUMENT) == (failure.field != NULL));
    REQUIRE(status == LZGIF_OK || output.size == 0);
    if (status == LZGIF_OK) {
        check(&gif, &options, &result, &output);
    }
    lzgif_editor_destroy(editor);
    bytes_free(&output);
}
