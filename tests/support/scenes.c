#include "support/scenes.h"

#include "base/rect.h"
#include "suites.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 160, HEIGHT = 112, MOVING_FRAMES = 14, RESTING_FRAMES = 10, THINGS = 4 };

typedef struct thing {
    lzgif_rect rect;
    uint8_t rgb[3];
    uint32_t start; /* the frame in which it comes, or goes */
} thing;

typedef struct scene {
    uint8_t corners[4][3];
    thing film;
    thing panel;
    thing box;
    thing lamps[THINGS];
    thing bars[THINGS];
    thing lines[THINGS];
} scene;

static uint8_t *pixel_at(const animation *frames, size_t number, uint32_t x, uint32_t y) {
    return frame_of(frames, number) + 4 * ((size_t)y * frames->width + x);
}

/* Paints the last frame. `opacity` is of 256. */
static void paint(const animation *frames, lzgif_rect rect, const uint8_t rgb[3],
                  uint32_t opacity) {
    rect = rect_intersection(rect, (lzgif_rect){0, 0, frames->width, frames->height});
    for (uint32_t i = 0; i < rect_area(rect); i++) {
        uint8_t *pixel =
            pixel_at(frames, frames->count - 1, rect.x + i % rect.width, rect.y + i / rect.width);
        for (size_t k = 0; k < 3; k++) {
            pixel[k] = low_u8((pixel[k] * (256 - opacity) + rgb[k] * opacity + 128) / 256);
        }
        pixel[3] = UINT8_MAX;
    }
}

static void paint_picture(const animation *frames, lzgif_rect rect, const animation *picture,
                          uint32_t left) {
    for (uint32_t y = 0; y < rect.height; y++) {
        memcpy(pixel_at(frames, frames->count - 1, rect.x, rect.y + y),
               pixel_at(picture, 0, left, 130 + y), (size_t)4 * rect.width);
    }
}

static void paint_gradient(const animation *frames, const uint8_t corners[4][3]) {
    for (uint32_t i = 0; i < WIDTH * HEIGHT; i++) {
        const uint32_t x = i % WIDTH;
        const uint32_t y = i / WIDTH;
        uint8_t *pixel = pixel_at(frames, frames->count - 1, x, y);
        for (size_t k = 0; k < 3; k++) {
            pixel[k] = low_u8(((corners[0][k] * (WIDTH - x) + corners[1][k] * x) * (HEIGHT - y) +
                               (corners[2][k] * (WIDTH - x) + corners[3][k] * x) * y) /
                              (WIDTH * HEIGHT));
        }
        pixel[3] = UINT8_MAX;
    }
}

/* Somewhere in `room`, in any colour. */
static thing random_thing(random_source *random, lzgif_rect room, uint32_t width, uint32_t height) {
    thing made = {
        .rect = {room.x + random_below(random, room.width - width + 1), 0, width, height}};
    made.rect.y = room.y + random_below(random, room.height - height + 1);
    made.start = random_below(random, MOVING_FRAMES - 4);
    random_symbols(random, made.rgb, 3, 256, 1);
    return made;
}

static scene random_layout(random_source *random) {
    const lzgif_rect whole = {0, 0, WIDTH, HEIGHT};
    scene made = {.film = random_thing(random, (lzgif_rect){0, 0, 90, 70}, 80, 60)};
    made.panel = random_thing(random, (lzgif_rect){90, 0, 70, 80}, 60, 60);
    made.box = random_thing(random, (lzgif_rect){8, 60, 40, 45}, 14, 12);
    uint8_t base[3];
    random_symbols(random, base, 3, 190, 1);
    for (uint32_t i = 0; i < THINGS; i++) {
        for (size_t k = 0; k < 3; k++) {
            made.corners[i][k] = low_u8(base[k] + random_below(random, 66));
        }
        const uint32_t side = 2 + random_below(random, 4);
        made.lamps[i] = random_thing(random, whole, side, side);
        made.bars[i] = random_thing(random, whole, 1, 1 + random_below(random, 4));
        made.lines[i] = random_thing(random, made.panel.rect, i % 2 == 0 ? 1 : 20, 9 - i % 2 * 8);
    }
    return made;
}

static void paint_box(const animation *frames, thing box, uint32_t number) {
    static const uint8_t BLACK[3] = {0};
    const lzgif_rect rect = {box.rect.x + 7 * min_u32(number, box.start + 3), box.rect.y,
                             box.rect.width, box.rect.height};
    for (uint32_t reach = 1; reach <= 7; reach++) {
        paint(frames,
              (lzgif_rect){rect.x - reach, rect.y - reach, rect.width + 2 * reach,
                           rect.height + 2 * reach},
              BLACK, 8);
    }
    paint(frames, rect, box.rgb, 256);
}

static void paint_things(const animation *frames, const scene *layout, uint32_t number) {
    for (uint32_t i = 0; i < THINGS; i++) {
        const thing line = layout->lines[i];
        const uint32_t left = line.start + 4 - min_u32(number, line.start + 4);
        paint(frames, line.rect, line.rgb, 256 * left / max_u32(line.start + 4, 1));
    }
    paint_box(frames, layout->box, number);
    for (uint32_t i = 0; i < THINGS; i++) {
        lzgif_rect bar = layout->bars[i].rect;
        bar.width += (i + 1) * number;
        paint(frames, bar, layout->bars[i].rgb, 256);
        paint(frames, layout->lamps[i].rect, layout->lamps[i].rgb,
              number >= layout->lamps[i].start ? 256 : 0);
    }
}

static void add_rest(animation *frames) {
    for (size_t i = 0; i < RESTING_FRAMES; i++) {
        add_frame(frames, SCENE_FRAME_US);
    }
}

animation random_scene(random_source *random) {
    const scene layout = random_layout(random);
    animation picture = load_pngs("samples/dusk.png", 1);
    animation frames = {.width = WIDTH, .height = HEIGHT};
    for (uint32_t number = 0; number < MOVING_FRAMES; number++) {
        add_frame(&frames, SCENE_FRAME_US);
        paint_gradient(&frames, layout.corners);
        paint_picture(&frames, layout.film.rect, &picture, 100 + 20 * layout.film.start + number);
        paint(&frames, layout.panel.rect, layout.panel.rgb, 256);
        paint_things(&frames, &layout, number);
    }
    add_rest(&frames);
    bytes_free(&picture.rgba);
    return frames;
}

animation fading_text(void) {
    enum { STEPS = 40 };
    animation text = load_pngs("samples/terminal.png", 1);
    animation picture = load_pngs("samples/dusk.png", 1);
    animation frames = {.width = text.width, .height = text.height};
    for (int32_t step = STEPS; step >= 0; step--) {
        uint8_t *rgba = add_frame(&frames, SCENE_FRAME_US);
        for (size_t i = 0; i < frame_bytes(&frames); i++) {
            const int32_t ink = max_i32(text.rgba.bytes[i] - 80, 0);
            rgba[i] = saturate_u8(UINT8_MAX - (i % 4 == 3 ? 0 : ink * step / STEPS));
        }
        paint_picture(&frames, (lzgif_rect){280, 0, 40, text.height}, &picture, 100);
    }
    add_rest(&frames);
    bytes_free(&text.rgba);
    bytes_free(&picture.rgba);
    return frames;
}

animation as_shown(const animation *source, lzgif_encoder_options options) {
    byte_array gif = encode_animation(source, options);
    animation played = play_with_giflib(&gif);
    animation shown = {.width = played.width, .height = played.height};
    for (size_t i = 0; i < played.count; i++) {
        ck_assert_uint_eq(played.durations_us[i] % SCENE_FRAME_US, 0);
        for (uint64_t time = 0; time < played.durations_us[i]; time += SCENE_FRAME_US) {
            memcpy(add_frame(&shown, SCENE_FRAME_US), frame_of(&played, i), frame_bytes(&played));
        }
    }
    ck_assert_uint_eq(shown.count, source->count);
    bytes_free(&gif);
    bytes_free(&played.rgba);
    return shown;
}

static double light_of_value(uint8_t value) {
    static double lights[256];
    if (lights[value] == 0) {
        lights[value] = value <= 10 ? value / 3294.6 : pow((value / 255.0 + 0.055) / 1.055, 2.4);
    }
    return lights[value];
}

/* X, Y and Z over D65's, each through CIELAB's curve. */
static void window_color(const animation *frames, size_t number, uint32_t x, uint32_t y,
                         double curved[3]) {
    static const double MIX[3][3] = {
        {0.4339, 0.3762, 0.1899}, {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}};
    double rgb[3] = {0};
    for (uint32_t i = 0; i < 16; i++) {
        const uint8_t *pixel = pixel_at(frames, number, x + i % 4, y + i / 4);
        for (size_t k = 0; k < 3; k++) {
            rgb[k] += light_of_value(pixel[k]) / 16;
        }
    }
    for (size_t k = 0; k < 3; k++) {
        const double light = MIX[k][0] * rgb[0] + MIX[k][1] * rgb[1] + MIX[k][2] * rgb[2];
        curved[k] = light > 0.008856 ? cbrt(light) : 7.787 * light + 16.0 / 116;
    }
}

double window_error(const animation *a, const animation *b, size_t number, uint32_t x, uint32_t y) {
    double first[3];
    double second[3];
    window_color(a, number, x, y, first);
    window_color(b, number, x, y, second);
    const double gaps[3] = {first[0] - second[0], first[1] - second[1], first[2] - second[2]};
    return hypot(116 * gaps[1], hypot(500 * (gaps[0] - gaps[1]), 200 * (gaps[1] - gaps[2])));
}
