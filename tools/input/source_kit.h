/* What sources have in common: limits, damage, and the rules of animations. */
#ifndef TOOLS_INPUT_SOURCE_KIT_H
#define TOOLS_INPUT_SOURCE_KIT_H

#include "input/source.h"

void free_source_context(source_context *context);

/* Whether a picture of this size may be allocated. Reports it if not. */
bool is_within_limits(const source_context *context, const char *name, uint64_t width,
                      uint64_t height);

/* Whether a file of `size` bytes may have so many frames, each of which costs a whole canvas
 * however little of it the frame holds. Reports it if not. */
bool can_afford(const source_context *context, const char *name, const frame *canvas,
                uint64_t frame_count, uint64_t size);

/* A warning, or under --strict an error. Returns whether to go on. */
bool report_damage(source_context *context, const char *name, const char *format, ...) PRINTS(3);

/* For a picture that the input ends in: damage if others came before it, and else an error. */
bool report_cut_picture(const input_file *input, source_context *context);

/* For when a picture library has failed, since few of them tell a refused allocation from a damaged
 * file. If errno tells of one, it reports that and returns true. */
bool blames_memory(const char *name);

/* An error that also names the missing library, if one is. Returns false. */
bool fail_to_decode(const source_context *context, const char *name, const char *cause,
                    const char *detail);

/* Skips the bytes that are put between pictures. If any others are left, the head shows them. */
bool skip_padding(input_file *input);

/* Browsers play a frame of a hundredth of a second, or less, for a tenth. */
static inline double as_browsers_play(double seconds) {
    return seconds > 0.01 ? seconds : 0.1;
}

/* From a count in which 0 is for ever. */
static inline uint32_t plays_of(uint32_t count) {
    return count == 0 || count > LZGIF_MAX_PLAYS ? LZGIF_PLAY_FOREVER : count;
}

#endif
