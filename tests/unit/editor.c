/* The edits on worked examples. tests/cli/edits.sh compares them with ImageMagick and ffmpeg. */
#include "suites.h"
#include "support/conversion.h"

#include <stdio.h>
#include <string.h>

/* Six frames of 0.1 s and 3x2 pixels. A pixel's red is its frame, and its green its place. */
static animation numbered_frames(void) {
    animation frames = {.width = 3, .height = 2};
    for (uint8_t number = 0; number < 6; number++) {
        uint8_t *rgba = add_frame(&frames, 100000);
        for (uint8_t place = 0; place < 6; place++, rgba += 4) {
            memcpy(rgba, (const uint8_t[]){number, place, 0, UINT8_MAX}, 4);
        }
    }
    return frames;
}

static const lzgif_frame_range RANGES[] = {
    {4, LZGIF_LAST_FRAME}, {0, 1}, {LZGIF_LAST_FRAME, LZGIF_LAST_FRAME}};
static const uint64_t DELAYS_US[] = {50000, 20000};

/* Each frame as its number and its milliseconds. */
static const struct {
    const char *expected;
    lzgif_edits edits;
} TIMINGS[] = {
    {"0:100 1:100 4:100 ", {.keep = RANGES, .keep_count = 2, .drop = RANGES + 2, .drop_count = 1}},
    {"1:50 2:100 3:50 ", {.start_us = 150000, .duration_us = 200000}},
    {"2:50 1:50 0:50 ", {.duration_us = 300000, .speed = 2, .reverse = true}},
    {"0:100 1:100 2:100 1:700 ", {.duration_us = 300000, .bounce = true, .final_delay_us = 700000}},
    {"0:250 2:250 5:100 ", {.fps = 4}},
    {"0:50 0:50 1:50 ", {.duration_us = 150000, .fps = 20}},
    {"0:50 1:20 2:20 ", {.delays_us = DELAYS_US, .delay_count = 2, .duration_us = 90000}},
};

/* A source that stalls before each frame stands for a recorder. */
START_TEST(frames_are_picked_and_timed) {
    animation source = numbered_frames();
    playback player = {&source, .stalls = _i % 2 == 1};
    animation frames = pull_frames(frame_source(&player), TIMINGS[_i / 2].edits);
    char text[100] = "";
    for (size_t i = 0; i < frames.count; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%u:%u ", frame_of(&frames, i)[0],
                 low_u32(frames.durations_us[i] / 1000));
    }
    ck_assert_str_eq(text, TIMINGS[_i / 2].expected);
    bytes_free(&frames.rgba);
    bytes_free(&source.rgba);
}
END_TEST

static const uint8_t SEVEN[4] = {0, 7, 0, UINT8_MAX};
static const uint8_t SEVENS_AND_EIGHTS[] = {7, 7, 0, 8, 8, 0};
static const lzgif_picture GREYS = {sizeof GREYS, SEVENS_AND_EIGHTS, 3,
                                    .width = 2,   .height = 2,       .format = LZGIF_PIXELS_GRAY};

/* The rows of the first frame's places, with a dot for a clear pixel. */
static const struct {
    const char *expected;
    lzgif_edits edits;
} SHAPES[] = {
    {"30/41/52/", {.rotate = 90}},
    {"03/14/25/", {.rotate = 90, .flip_horizontal = true}},
    {"45/", {.crop = {1, 1, 2, 1}}},
    {"1/4/", {.crop_aspect = 0.5}},
    {"1/4/", {.width = 1, .height = 2, .fit = LZGIF_FIT_COVER}},
    {"41/", {.rotate = 90, .width = 2, .height = 1, .fit = LZGIF_FIT_COVER}},
    {".012./.345./", {.width = 5, .height = 2, .fit = LZGIF_FIT_PAD}},
    {"70127/73457/", {.width = 5, .height = 2, .fit = LZGIF_FIT_PAD, .matte = SEVEN}},
    {"...../.012./.345./...../",
     {.width = 5, .height = 4, .fit = LZGIF_FIT_PAD, .no_enlarge = true}},
    {"001122/334455/",
     {.width = 6, .height = 2, .fit = LZGIF_FIT_STRETCH, .filter = LZGIF_FILTER_NEAREST}},
    {"012/377/", {.overlay = &GREYS, .overlay_x = 1, .overlay_y = 1}},
    {"812/345/",
     {.overlay = &GREYS,
      .overlay_x = 2,
      .overlay_y = 1,
      .overlay_anchor = LZGIF_ANCHOR_BOTTOM_RIGHT}},
};

START_TEST(pictures_are_shaped) {
    animation source = numbered_frames();
    playback player = {.frames = &source};
    animation frames = pull_frames(frame_source(&player), SHAPES[_i].edits);
    byte_array text = {0};
    for (size_t i = 0; i < (size_t)frames.width * frames.height; i++) {
        const uint8_t *rgba = frames.rgba.bytes + 4 * i;
        bytes_push(&text, rgba[3] == 0 ? '.' : '0' + rgba[1]);
        bytes_append(&text, "/", (i + 1) % frames.width == 0);
    }
    bytes_push(&text, 0);
    ck_assert_mem_eq(text.bytes, SHAPES[_i].expected, text.size);
    bytes_free(&text);
    bytes_free(&frames.rgba);
    bytes_free(&source.rgba);
}
END_TEST

START_TEST(a_gif_gives_the_frames_that_giflib_does) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    animation ours = pull_frames(gif_source(&gif), (lzgif_edits){0});
    animation theirs = play_with_giflib(&gif);
    assert_same_show(&ours, &theirs);
    bytes_free(&ours.rgba);
    bytes_free(&theirs.rgba);
    bytes_free(&gif);
}
END_TEST

static bool one_in(random_source *random, uint32_t count) {
    return random_below(random, count) == 0;
}

static lzgif_edits random_edits(random_source *random, const animation *frames) {
    static const uint8_t GROUND[3] = {9, 99, 199};
    static const lzgif_frame_range SOME[] = {{0, 0}, {1, 2}};
    static const uint8_t VEIL[] = {200, 0, 0, 100, 0, 200, 0, 30, 0, 0, 200, 255, 9, 9, 9, 0};
    static const lzgif_picture OVERLAY = {sizeof OVERLAY, VEIL, .width = 2, .height = 2};
    lzgif_edits edits = {.overlay_anchor = random_below(random, 9)};
    edits.drop = SOME + random_below(random, 2);
    edits.drop_count = frames->count > 3 && one_in(random, 2);
    edits.start_us = frames->count > 5 && one_in(random, 3) ? 30000 : 0;
    edits.fps = one_in(random, 3) ? 5 + random_below(random, 40) : 0;
    edits.crop.x = random_below(random, frames->width);
    edits.crop.y = random_below(random, frames->height);
    edits.crop.width = 1 + random_below(random, frames->width - edits.crop.x);
    edits.crop.height = 1 + random_below(random, frames->height - edits.crop.y);
    edits.crop = one_in(random, 2) ? edits.crop : (lzgif_rect){0};
    edits.rotate = 90 * random_below(random, 4);
    edits.flip_horizontal = one_in(random, 2);
    edits.flip_vertical = one_in(random, 2);
    edits.no_enlarge = one_in(random, 3);
    edits.width = edits.height = edits.no_enlarge ? 80 : 0;
    edits.fit = edits.no_enlarge ? LZGIF_FIT_PAD : edits.fit;
    edits.overlay = one_in(random, 2) ? &OVERLAY : NULL;
    edits.background = one_in(random, 4) ? GROUND : NULL;
    edits.matte = one_in(random, 4) ? GROUND : NULL;
    edits.bounce = one_in(random, 6);
    edits.final_delay_us = one_in(random, 3) ? 500000 : 0;
    return edits;
}

/* Of a GIF's frames only what changes is edited anew, and of a caller's pictures all of each. */
START_TEST(editing_the_changes_is_editing_the_whole) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    animation shown = play_with_giflib(&gif);
    playback player = {&shown, .origin = LZGIF_ORIGIN_GIF};
    const lzgif_edits edits = random_edits(&random, &shown);
    animation by_changes = pull_frames(gif_source(&gif), edits);
    animation whole = pull_frames(frame_source(&player), edits);
    assert_same_show(&by_changes, &whole);
    bytes_free(&by_changes.rgba);
    bytes_free(&whole.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(a_decoder_can_ask_for_the_geometry) {
    const lzgif_edits edits = {sizeof edits, .width = 320, .height = 320, .fit = LZGIF_FIT_COVER};
    lzgif_geometry geometry = {.struct_size = sizeof geometry};
    ASSERT_OK(lzgif_edit_geometry(&edits, 1920, 1080, &geometry));
    ck_assert_mem_eq(&geometry.crop, (&(lzgif_rect){420, 0, 1080, 1080}), sizeof geometry.crop);
    ck_assert(geometry.width == 320 && geometry.height == 320);
    ck_assert_int_eq(lzgif_edit_geometry(&edits, 0, 1080, &geometry), LZGIF_ERROR_ARGUMENT);
}
END_TEST

START_TEST(lists_of_frames_are_read_as_typed) {
    static const char *const WRONG[] = {"",    "3-1", "1,",  "-2",        "last-2",
                                        "1.5", "1 2", "las", "4294967295"};
    static const lzgif_frame_range EXPECTED[] = {
        {0, 0}, {3, 5}, {8, LZGIF_LAST_FRAME}, {LZGIF_LAST_FRAME, LZGIF_LAST_FRAME}};
    lzgif_frame_range ranges[COUNT_OF(EXPECTED)];
    ck_assert_uint_eq(lzgif_parse_frame_list("0, 3 - 5,8-,LAST,9", ranges, COUNT_OF(ranges)), 5);
    ck_assert_mem_eq(ranges, EXPECTED, sizeof ranges);
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) {
        ck_assert_msg(lzgif_parse_frame_list(WRONG[i], NULL, 0) == 0, "%s", WRONG[i]);
    }
}
END_TEST

START_TEST(colors_are_read_as_typed) {
    static const char *const WRONG[] = {"", "#", "12", "#12345", "whiter", "12g", "1234567"};
    uint8_t rgb[3][3];
    ck_assert(lzgif_parse_color("#1E90ff", rgb[0]) && lzgif_parse_color("09f", rgb[1]) &&
              lzgif_parse_color("Green", rgb[2]));
    ck_assert_mem_eq(rgb, "\x1e\x90\xff\x00\x99\xff\x00\x80\x00", sizeof rgb);
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) {
        ck_assert_msg(!lzgif_parse_color(WRONG[i], rgb[0]), "%s", WRONG[i]);
    }
}
END_TEST

TCase *editor_tests(void) {
    TCase *tests = tcase_create("editor");
    tcase_add_loop_test(tests, frames_are_picked_and_timed, 0, 2 * (int)COUNT_OF(TIMINGS));
    ADD_FOR_EACH(tests, pictures_are_shaped, SHAPES);
    tcase_add_loop_test(tests, a_gif_gives_the_frames_that_giflib_does, 0, 20);
    tcase_add_loop_test(tests, editing_the_changes_is_editing_the_whole, 0, 200);
    tcase_add_test(tests, a_decoder_can_ask_for_the_geometry);
    tcase_add_test(tests, lists_of_frames_are_read_as_typed);
    tcase_add_test(tests, colors_are_read_as_typed);
    return tests;
}
