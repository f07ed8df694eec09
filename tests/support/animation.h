/* Whole animations in memory, and ways to make and play them. */
#ifndef TESTS_SUPPORT_ANIMATION_H
#define TESTS_SUPPORT_ANIMATION_H

#include "lzgif/lzgif.h"
#include "support/bytes.h"
#include "support/random.h"

enum { MAX_TEST_FRAMES = 512 };

typedef struct animation {
    uint32_t width;
    uint32_t height;
    size_t count;
    uint64_t durations_us[MAX_TEST_FRAMES];
    byte_array rgba;
} animation;

uint8_t *frame_of(const animation *frames, size_t number);
size_t frame_bytes(const animation *frames);

/* Returns the new frame: a copy of the last, or transparent. */
uint8_t *add_frame(animation *frames, uint64_t duration_us);

/* Read by libpng, with alpha cut at half. `pattern` has a %02d if `count` is more than 1. */
animation load_pngs(const char *pattern, size_t count);

/* Decoded by giflib and composited by the rules of browsers, with no code of lzgif's. */
animation play_with_giflib(const byte_array *gif);

/* Fed in pieces of `piece` bytes. `info` may be null, and has no palette afterwards. */
animation play_with_lzgif(const byte_array *gif, size_t piece, lzgif_file_info *info);

/* The status that ends the reading. The options need no struct_size. */
lzgif_status read_to_end(const byte_array *gif, lzgif_reader_options options);

/* A lzgif_replay_fn. */
lzgif_status replay_animation(void *frames, lzgif_encoder *encoder);

/* The options need no struct_size, width or height. */
lzgif_status try_encoding(const animation *frames, lzgif_encoder_options options,
                          lzgif_write_fn *write, void *context);
byte_array encode_animation(const animation *frames, lzgif_encoder_options options);

/* Overlapping rectangles of a few colours, some of them transparent. */
animation random_drawing(random_source *random);

/* Frames of mixed disposal, transparency, place and palette, from lzgif's writer. */
byte_array random_gif(random_source *random);

/* The same pictures for the same times, however they are cut into frames. */
void assert_same_show(const animation *a, const animation *b);

/* Over RGB, in decibels. Both have as many frames. */
double peak_signal_to_noise(const animation *a, const animation *b);

#endif
