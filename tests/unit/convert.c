/* The one rule for what comes out of lzgif_convert. */
#include "suites.h"
#include "support/conversion.h"
#include "support/meter.h"

#include <string.h>

static const lzgif_frame_range EVERY_FRAME = {0, LZGIF_LAST_FRAME};
static const uint8_t CLEAR_PIXEL[4];
static const uint8_t WHITE[3] = {255, 255, 255};
static const lzgif_picture CLEAR_OVERLAY = {sizeof CLEAR_OVERLAY, CLEAR_PIXEL, .width = 1,
                                            .height = 1};

enum { IDLE_WAYS = 11, REAL_WAYS = 7 };

/* Adds an option that asks for nothing new of a picture of that size. */
static request with_idle_option(request wanted, uint32_t way, uint32_t width, uint32_t height) {
    const lzgif_edits plain = wanted.edits;
    const lzgif_edits idle[] = {
        {.width = 9999, .no_enlarge = true},
        {.scale = 1},
        {.speed = 1},
        {.keep = &EVERY_FRAME, .keep_count = 1},
        {.crop = {0, 0, width, height}},
        {.width = width, .height = height, .fit = LZGIF_FIT_COVER},
        {.width = width, .height = height, .fit = LZGIF_FIT_PAD, .matte = WHITE},
        {.rotate = 180, .flip_horizontal = true, .flip_vertical = true},
        {.duration_us = LZGIF_MAX_DURATION_US},
        {.overlay = &CLEAR_OVERLAY},
        plain,
    };
    _Static_assert(COUNT_OF(idle) == IDLE_WAYS, "each way has a row");
    wanted.edits = idle[way];
    wanted.edits.reverse = plain.reverse;
    wanted.options.max_size = way == IDLE_WAYS - 1 ? 50000000 : 0;
    return wanted;
}

static lzgif_edits real_edit(uint32_t way) {
    static const uint64_t DELAYS_US[] = {70000, 30000};
    static const lzgif_frame_range LAST = {LZGIF_LAST_FRAME, LZGIF_LAST_FRAME};
    const lzgif_edits edits[REAL_WAYS] = {
        {0},
        {.delays_us = DELAYS_US, .delay_count = COUNT_OF(DELAYS_US)},
        {.flip_horizontal = true},
        {.bounce = true},
        {.keep = &LAST, .keep_count = 1},
        {.scale = 2, .filter = LZGIF_FILTER_NEAREST},
        {.background = WHITE, .final_delay_us = 500000},
    };
    return edits[way];
}

static byte_array some_gif(int seed) {
    random_source random = seeded(seed);
    return random_gif(&random);
}

START_TEST(an_option_that_asks_for_nothing_changes_nothing) {
    static const uint32_t QUALITIES[] = {0, 95, 60};
    byte_array gif = some_gif(_i);
    const request plain = {.edits.reverse = _i % 4 == 3, .encoding.quality = QUALITIES[_i % 3]};
    converted expected = convert(gif_source(&gif), plain);
    for (uint32_t way = 0; way < IDLE_WAYS; way++) {
        converted made =
            convert(gif_source(&gif),
                    with_idle_option(plain, way, expected.result.width, expected.result.height));
        ck_assert_msg(bytes_equal(&made.gif, &expected.gif), "way %u", way);
        bytes_free(&made.gif);
    }
    bytes_free(&expected.gif);
    bytes_free(&gif);
}
END_TEST

START_TEST(a_comment_costs_only_its_own_bytes) {
    const lzgif_extension comment = {sizeof comment, (const uint8_t *)"x", 1,
                                     .kind = LZGIF_EXTENSION_COMMENT};
    byte_array source = _i == 0 ? bytes_load("samples/orbit.gif") : some_gif(_i);
    converted gif = convert(gif_source(&source), (request){.encoding.effort = 5});
    request wanted = {.encoding = {.quality = 95, .effort = 1}};
    converted plain = convert(gif_source(&gif.gif), wanted);
    wanted.options = (lzgif_convert_options){.extensions = &comment, .extension_count = 1};
    converted commented = convert(gif_source(&gif.gif), wanted);
    ck_assert_uint_eq(commented.gif.size, plain.gif.size + strlen("!?1x0"));
    wanted.options = (lzgif_convert_options){.strip = true};
    converted stripped = convert(gif_source(&commented.gif), wanted);
    ck_assert(!plain.result.is_exact || stripped.gif.size <= plain.gif.size);
    animation before = play_with_giflib(&plain.gif);
    animation after = play_with_giflib(&commented.gif);
    assert_same_show(&before, &after);
    byte_array *all[] = {&source,       &gif.gif,     &plain.gif, &commented.gif,
                         &stripped.gif, &before.rgba, &after.rgba};
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        bytes_free(all[i]);
    }
}
END_TEST

/* A result that says that it is exact shows the editor's frames. */
static converted convert_and_check(lzgif_source source, playback *player, request wanted) {
    player->next = 0;
    const converted made = convert(source, wanted);
    if (made.result.is_exact) {
        player->next = 0;
        animation expected = pull_frames(source, wanted.edits);
        animation shown = play_with_giflib(&made.gif);
        assert_same_show(&expected, &shown);
        bytes_free(&expected.rgba);
        bytes_free(&shown.rgba);
    }
    return made;
}

START_TEST(a_lossy_result_is_never_larger_than_the_exact_one) {
    byte_array gif = some_gif(_i);
    animation frames = play_with_giflib(&gif);
    playback player = {&frames, .origin = _i % 3 == 1 ? LZGIF_ORIGIN_GIF : LZGIF_ORIGIN_LOSSLESS};
    const lzgif_source source = _i % 3 == 0 ? gif_source(&gif) : frame_source(&player);
    request wanted = {.edits = real_edit(saturate_u32(_i) % REAL_WAYS), .encoding.quality = 100};
    converted exact = convert_and_check(source, &player, wanted);
    wanted.encoding.quality = _i % 2 == 0 ? 95 : 70;
    wanted.options.max_size = _i % 5 == 0 ? 50000000 : 0;
    converted lossy = convert_and_check(source, &player, wanted);
    ck_assert(!exact.result.is_exact || lossy.gif.size <= exact.gif.size);
    ck_assert_uint_eq(lossy.result.quality, lossy.result.is_exact ? 100 : wanted.encoding.quality);
    ck_assert_uint_eq(lossy.result.warnings, 0);
    bytes_free(&exact.gif);
    bytes_free(&lossy.gif);
    bytes_free(&frames.rgba);
    bytes_free(&gif);
}
END_TEST

/* The source's codes must not be drawn over a picture that has been dropped. */
START_TEST(short_frames_leave_the_others_whole) {
    static const uint64_t DELAYS_US[] = {50000, 4000, 50000, 3000, 3000, 50000};
    const lzgif_edits edits = {.delays_us = DELAYS_US, .delay_count = COUNT_OF(DELAYS_US)};
    byte_array gif = bytes_load("samples/orbit.gif");
    const lzgif_source source = gif_source(&gif);
    converted made = convert(source, (request){.edits = edits});
    animation all = pull_frames(source, edits);
    animation shown = play_with_giflib(&made.gif);
    ck_assert(made.result.warnings == LZGIF_WARNING_DROPPED_FRAMES && !made.result.is_exact);
    ck_assert_uint_eq(made.result.dropped_frames, 3);
    animation kept = {all.width, .height = all.height};
    for (size_t i = 0; i < all.count; i++) {
        if (all.durations_us[i] >= 20000) {
            memcpy(add_frame(&kept, all.durations_us[i]), frame_of(&all, i), frame_bytes(&all));
        }
    }
    ck_assert(bytes_equal(&kept.rgba, &shown.rgba));
    byte_array *lists[] = {&gif, &made.gif, &all.rgba, &shown.rgba, &kept.rgba};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        bytes_free(lists[i]);
    }
}
END_TEST

/* The sample's picture builds up over 256 colours, so its frames cannot stand alone exactly. */
START_TEST(a_loss_that_was_not_asked_for_is_told_or_refused) {
    byte_array gif = bytes_load("samples/orbit.gif");
    request wanted = {.encoding.whole_frames = true};
    converted close = convert(gif_source(&gif), wanted);
    ck_assert(close.result.warnings == LZGIF_WARNING_INEXACT && !close.result.is_exact);
    animation before = play_with_giflib(&gif);
    animation after = play_with_giflib(&close.gif);
    ck_assert_double_gt(peak_signal_to_noise(&before, &after), 42);
    wanted.options.exact = true;
    const converted refused = try_converting(gif_source(&gif), wanted);
    ck_assert(refused.status == LZGIF_ERROR_INEXACT && refused.gif.size == 0);
    ck_assert_uint_eq(refused.result.warnings, LZGIF_WARNING_INEXACT);
    bytes_free(&before.rgba);
    bytes_free(&after.rgba);
    bytes_free(&close.gif);
    bytes_free(&gif);
}
END_TEST

/* The second frame differs from the first only in an alpha that is rounded away. */
START_TEST(a_soft_edge_is_not_exact) {
    animation frames = {.width = 1, .height = 1};
    memset(add_frame(&frames, 50000), UINT8_MAX, 4);
    add_frame(&frames, 50000)[3] = 200;
    playback player = {.frames = &frames};
    converted cut = convert(frame_source(&player), (request){0});
    ck_assert(!cut.result.is_exact && cut.result.warnings == 0);
    const converted refused =
        try_converting(frame_source(&player), (request){.options.exact = true});
    ck_assert_int_eq(refused.status, LZGIF_ERROR_INEXACT);
    ck_assert_uint_eq(refused.result.warnings, LZGIF_WARNING_SOFT_EDGES);
    converted blended =
        convert(frame_source(&player), (request){.edits.matte = WHITE, .options.exact = true});
    ck_assert(blended.result.is_exact);
    bytes_free(&cut.gif);
    bytes_free(&blended.gif);
    bytes_free(&frames.rgba);
}
END_TEST

static bool note_progress(void *last, const lzgif_progress *progress) {
    memcpy(last, progress, sizeof *progress);
    return true;
}

START_TEST(the_last_report_describes_the_result) {
    byte_array gif = _i < 2 ? bytes_load("samples/orbit.gif") : some_gif(_i);
    lzgif_progress last = {0};
    const lzgif_encoder_options encoding = {sizeof encoding, .on_progress = note_progress,
                                            .context = &last, .quality = _i % 2 == 0 ? 95 : 40};
    converted made = convert(gif_source(&gif), (request){.encoding = encoding});
    ck_assert(last.bytes == made.gif.size && last.frames_written == made.result.frame_count);
    ck_assert(last.quality == made.result.quality &&
              (last.frames_lossy == 0) == made.result.is_exact);
    const lzgif_optimize_options options = {sizeof options, .encoding = &encoding};
    byte_array optimized = {0};
    last = (lzgif_progress){0};
    ASSERT_OK(lzgif_optimize(gif.bytes, gif.size, &options, bytes_write, &optimized, NULL));
    ck_assert(bytes_equal(&optimized, &made.gif) && last.bytes == made.gif.size);
    bytes_free(&optimized);
    bytes_free(&made.gif);
    bytes_free(&gif);
}
END_TEST

START_TEST(a_limit_that_cannot_be_met_says_what_would_fit) {
    byte_array gif = bytes_load("samples/orbit.gif");
    const request wanted = {.options.max_size = 7000};
    const converted refused = try_converting(gif_source(&gif), wanted);
    ck_assert(refused.status == LZGIF_ERROR_DOES_NOT_FIT && refused.gif.size == 0);
    ck_assert(refused.result.size > 7000 && refused.result.fitting_fps > 0);
    request advised[] = {wanted, wanted, wanted};
    advised[0].edits.width = refused.result.fitting_width;
    advised[1].edits.fps = refused.result.fitting_fps;
    advised[2].options.shrink = true;
    for (size_t i = 0; i < COUNT_OF(advised); i++) {
        converted made = convert(gif_source(&gif), advised[i]);
        ck_assert(made.gif.size <= 7000 && made.result.duration_us == refused.result.duration_us);
        bytes_free(&made.gif);
    }
    bytes_free(&gif);
}
END_TEST

START_TEST(an_exact_size_gives_up_frames_alone) {
    animation frames = load_pngs("samples/orbit/%02d.png", 16);
    for (size_t i = 0; i < frames.count; i++) {
        frames.durations_us[i] = 40000;
    }
    playback player = {.frames = &frames};
    converted made =
        convert(frame_source(&player),
                (request){.edits = {.width = 128, .height = 128, .fit = LZGIF_FIT_COVER},
                          .options = {.max_size = 9000, .shrink = true}});
    ck_assert(made.result.width == 128 && made.result.height == 128 && made.gif.size <= 9000);
    ck_assert(made.result.fps > 0 && made.result.fps < 25 && made.result.duration_us == 640000);
    bytes_free(&made.gif);
    bytes_free(&frames.rgba);
}
END_TEST

START_TEST(held_frames_count_against_the_limit_unless_the_caller_holds_them) {
    animation frames = {.width = 200, .height = 200};
    for (uint32_t i = 0; i < 200; i++) {
        memset(add_frame(&frames, 20000), UINT8_MAX, (size_t)4 * (i + 1));
    }
    playback player = {.frames = &frames};
    const request wanted = {.edits.reverse = true, .resources.max_memory = frames.rgba.size / 2};
    ck_assert_int_eq(try_converting(frame_source(&player), wanted).status,
                     LZGIF_ERROR_MEMORY_LIMIT);
    byte_array held = {0};
    lzgif_source source = frame_source(&player);
    attach_store(&source, &held);
    converted stored = convert(source, wanted);
    converted in_memory = convert(frame_source(&player), (request){.edits.reverse = true});
    ck_assert(bytes_equal(&stored.gif, &in_memory.gif) && bytes_equal(&held, &frames.rgba));
    bytes_free(&held);
    bytes_free(&stored.gif);
    bytes_free(&in_memory.gif);
    bytes_free(&frames.rgba);
}
END_TEST

START_TEST(a_recorder_gets_the_same_bytes) {
    byte_array gif = some_gif(_i);
    animation frames = play_with_giflib(&gif);
    playback player = {.frames = &frames};
    request wanted = {real_edit(saturate_u32(_i) % REAL_WAYS),
                      {sizeof wanted.encoding, .quality = _i % 2 == 0 ? 0 : 60},
                      .options = {sizeof wanted.options, &wanted.edits, &wanted.encoding,
                                  .max_size = _i % 3 == 0 ? 1000000 : 0}};
    wanted.edits.struct_size = sizeof wanted.edits;
    converted expected = convert(frame_source(&player), wanted);
    player.stalls = true;
    const lzgif_source source = frame_source(&player);
    lzgif_converter *converter = NULL;
    byte_array recorded = {0};
    ASSERT_OK(lzgif_converter_create(&source, &wanted.options, bytes_write, &recorded, &converter));
    for (size_t i = 0; i <= frames.count; i++) {
        ck_assert_int_eq(lzgif_converter_run(converter, NULL), LZGIF_NEED_INPUT);
    }
    ASSERT_OK(lzgif_converter_run(converter, NULL));
    ck_assert(bytes_equal(&recorded, &expected.gif));
    lzgif_converter_destroy(converter);
    ck_assert_str_eq(try_converting(frame_source(&player), wanted).failure.field, "read");
    bytes_free(&recorded);
    bytes_free(&expected.gif);
    bytes_free(&frames.rgba);
    bytes_free(&gif);
}
END_TEST

static const lzgif_frame_range PAST_THE_END = {3, 16};
static const lzgif_frame_range BACKWARDS = {3, 1};
static const uint64_t NO_TIME = 0;
static const lzgif_picture NO_PICTURE = {.struct_size = sizeof NO_PICTURE};
static const lzgif_extension NO_DATA = {sizeof NO_DATA, .size = 1};

static const struct {
    const char *field;
    const char *reason;
    request wanted;
} REFUSALS[] = {
    {"quality", "must be from 1 to 100", {.encoding.quality = 101}},
    {"colors", "must be from 2 to 256", {.encoding.colors = 1}},
    {"width", "must be from 1 to 65535", {.edits.width = 65536}},
    {"speed", "must be from 0.001 to 1000", {.edits.speed = -1}},
    {"scale", "must be from 0.0001 to 1000", {.edits.scale = 1001}},
    {"scale", "would make it 72000x48000, and a GIF's sides end at 65535", {.edits.scale = 300}},
    {"scale", "cannot go with a width or a height", {.edits = {.height = 9, .scale = 2}}},
    {"rotate", "must be 0, 90, 180 or 270", {.edits.rotate = 45}},
    {"fit", "needs a width and a height", {.edits = {.width = 9, .fit = LZGIF_FIT_PAD}}},
    {"crop", "needs a width and a height", {.edits.crop.width = 9}},
    {"crop", "reaches past the picture, which is 240x160", {.edits.crop = {1, 0, 240, 9}}},
    {"keep",
     "names frame 16; the frames are 0 to 15",
     {.edits = {.keep = &PAST_THE_END, .keep_count = 1}}},
    {"drop",
     "leaves no frame; the frames are 0 to 15",
     {.edits = {.drop = &EVERY_FRAME, .drop_count = 1}}},
    {"drop",
     "needs ranges that do not end before they start",
     {.edits = {.drop = &BACKWARDS, .drop_count = 1}}},
    {"delays_us",
     "must be above 0, and at most 366 days",
     {.edits = {.delays_us = &NO_TIME, .delay_count = 1}}},
    {"start_us", "is past the end; the source lasts 0.80 seconds", {.edits.start_us = 900000}},
    {"overlay", "has no pixels", {.edits.overlay = &NO_PICTURE}},
    {"overlay_y",
     "puts the overlay outside the picture, which is 240x160",
     {.edits = {.overlay = &CLEAR_OVERLAY, .overlay_y = 160}}},
    {"shrink", "needs a size to fit", {.options.shrink = true}},
    {"exact",
     "cannot go with shrinking, or a quality under 100",
     {.encoding.quality = 99, .options.exact = true}},
    {"extensions",
     "has one that is malformed",
     {.options = {.extensions = &NO_DATA, .extension_count = 1}}},
};

START_TEST(a_refused_argument_names_its_field_and_range) {
    byte_array gif = bytes_load("samples/orbit.gif");
    const converted refused = try_converting(gif_source(&gif), REFUSALS[_i].wanted);
    ck_assert(refused.status == LZGIF_ERROR_ARGUMENT && refused.gif.size == 0);
    ck_assert_str_eq(refused.failure.field, REFUSALS[_i].field);
    ck_assert_str_eq(refused.failure.reason, REFUSALS[_i].reason);
    bytes_free(&gif);
}
END_TEST

static const request BUSY_REQUESTS[] = {
    {.edits = {.keep = &EVERY_FRAME, .keep_count = 1, .fps = 7, .rotate = 90, .bounce = true}},
    {.edits = {.crop_aspect = 2, .width = 9, .overlay = &CLEAR_OVERLAY, .final_delay_us = 1}},
    {.edits.speed = 0.5, .encoding.quality = 50},
    {.options = {.max_size = 200, .shrink = true}},
};

/* Each allocation in turn is the one that fails. */
START_TEST(no_allocation_is_taken_for_granted) {
    byte_array gif = some_gif(5);
    animation frames = play_with_giflib(&gif);
    playback player = {.frames = &frames};
    lzgif_status status = LZGIF_ERROR_MEMORY;
    for (size_t failing = 1, calls = 1; failing <= calls; failing += 1 + failing / 100) {
        meter use = {.failing_call = failing};
        request wanted = BUSY_REQUESTS[_i / 2];
        wanted.encoding.effort = 1;
        wanted.resources = metered(&use);
        converted made =
            try_converting(_i % 2 == 0 ? gif_source(&gif) : frame_source(&player), wanted);
        status = made.status;
        calls = use.calls + (use.calls >= failing ? failing : 0);
        ck_assert(status == LZGIF_OK || status == LZGIF_ERROR_MEMORY ||
                  status == LZGIF_ERROR_DOES_NOT_FIT);
        ck_assert_uint_eq(use.live, 0);
        bytes_free(&made.gif);
    }
    ck_assert_int_ne(status, LZGIF_ERROR_MEMORY);
    bytes_free(&frames.rgba);
    bytes_free(&gif);
}
END_TEST

TCase *convert_tests(void) {
    TCase *tests = tcase_create("convert");
    tcase_add_loop_test(tests, an_option_that_asks_for_nothing_changes_nothing, 0, 36);
    tcase_add_loop_test(tests, a_comment_costs_only_its_own_bytes, 0, 12);
    tcase_add_loop_test(tests, a_lossy_result_is_never_larger_than_the_exact_one, 0, 105);
    tcase_add_test(tests, short_frames_leave_the_others_whole);
    tcase_add_test(tests, a_loss_that_was_not_asked_for_is_told_or_refused);
    tcase_add_test(tests, a_soft_edge_is_not_exact);
    tcase_add_loop_test(tests, the_last_report_describes_the_result, 0, 20);
    tcase_add_test(tests, a_limit_that_cannot_be_met_says_what_would_fit);
    tcase_add_test(tests, an_exact_size_gives_up_frames_alone);
    tcase_add_test(tests, held_frames_count_against_the_limit_unless_the_caller_holds_them);
    tcase_add_loop_test(tests, a_recorder_gets_the_same_bytes, 0, 42);
    ADD_FOR_EACH(tests, a_refused_argument_names_its_field_and_range, REFUSALS);
    tcase_add_loop_test(tests, no_allocation_is_taken_for_granted, 0,
                        2 * (int)COUNT_OF(BUSY_REQUESTS));
    return tests;
}
