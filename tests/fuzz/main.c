/* libFuzzer's entry. One program holds all targets, and FUZZ_TARGET names one. */
#include "fuzz/targets.h"

#include <string.h>

const lzgif_resources FUZZ_LIMITS = {
    .struct_size = sizeof(lzgif_resources),
    .max_pixels = 1 << 16,
    .max_frames = 64,
    .max_metadata_bytes = 1 << 11,
    .max_decompressed_bytes = 1 << 20,
    .max_work_pixels = 1 << 18,
};

static const struct {
    const char *name;
    fuzz_target *run;
} TARGETS[] = {
    {"gif", fuzz_gif},
    {"small", fuzz_small},
    {"giflib", fuzz_giflib},
    {"rewrite", fuzz_rewrite},
    {"optimize", fuzz_optimize},
    {"convert", fuzz_convert},
    {"encoder", fuzz_encoder},
    {"lzw-gif", fuzz_lzw_gif},
    {"lzw-tiff", fuzz_lzw_tiff},
    {"lzw-unix", fuzz_lzw_unix},
    {"lzw-textbook", fuzz_lzw_textbook},
    {"container", fuzz_container},
    {"round-trip", fuzz_round_trip},
    {"apng", fuzz_apng},
    {"y4m", fuzz_y4m},
    {"jpeg", fuzz_jpeg},
    {"netpbm", fuzz_netpbm},
    {"bmp-header", fuzz_bmp_header},
    {"list", fuzz_list},
    {"palette", fuzz_palette},
    {"subtitles", fuzz_subtitles},
    {"frame-list", fuzz_frame_list},
    {"gifsicle", fuzz_gifsicle},
    {"ffprobe", fuzz_ffprobe},
    {"ffmpeg-log", fuzz_ffmpeg_log},
    {"inspect", fuzz_inspect},
};

uint32_t take_choice(byte_array *input, uint32_t bound) {
    uint32_t value = 0;
    for (uint32_t left = bound - 1; left > 0 && input->size > 0; left >>= 8) {
        value = value << 8 | input->bytes[--input->size];
    }
    return value % bound;
}

static fuzz_target *chosen_target(void) {
    const char *name = getenv("FUZZ_TARGET");
    for (size_t i = 0; name != NULL && i < sizeof TARGETS / sizeof *TARGETS; i++) {
        if (strcmp(name, TARGETS[i].name) == 0) {
            return TARGETS[i].run;
        }
    }
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    uint8_t *copy = malloc(size + (size == 0));
    if (copy == NULL) {
        return 0;
    }
    chosen_target()(&(byte_array){memcpy(copy, bytes, size), size, size});
    free(copy);
    return 0;
}
