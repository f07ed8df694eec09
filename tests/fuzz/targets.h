/* What the fuzzer can be aimed at. A target stops the process if a promise is broken. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "lzgif/lzgif.h"
#include "support/bytes.h"

#include <stdlib.h>

/* The program's own messages are thrown away, so it is the stack trace that names the line. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

/* Low, so that the time goes into many small inputs. */
extern const lzgif_resources FUZZ_LIMITS;

/* Takes a choice from the end of the input, which keeps a seed's own start in place. */
uint32_t take_choice(byte_array *input, uint32_t bound);

/* The input is the target's own copy, with no byte to spare. */
typedef void fuzz_target(byte_array *input);

fuzz_target fuzz_gif;
fuzz_target fuzz_small;
fuzz_target fuzz_giflib;
fuzz_target fuzz_rewrite;
fuzz_target fuzz_optimize;
fuzz_target fuzz_convert;
fuzz_target fuzz_encoder;
fuzz_target fuzz_lzw_gif;
fuzz_target fuzz_lzw_tiff;
fuzz_target fuzz_lzw_unix;
fuzz_target fuzz_lzw_textbook;
fuzz_target fuzz_container;
fuzz_target fuzz_round_trip;
fuzz_target fuzz_apng;
fuzz_target fuzz_y4m;
fuzz_target fuzz_jpeg;
fuzz_target fuzz_netpbm;
fuzz_target fuzz_bmp_header;
fuzz_target fuzz_list;
fuzz_target fuzz_palette;
fuzz_target fuzz_subtitles;
fuzz_target fuzz_frame_list;
fuzz_target fuzz_gifsicle;
fuzz_target fuzz_ffprobe;
fuzz_target fuzz_ffmpeg_log;
fuzz_target fuzz_inspect;

#endif
