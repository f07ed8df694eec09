/* The library's reader on a file or a pipe, with the program's messages. */
#ifndef TOOLS_INPUT_GIF_FILE_H
#define TOOLS_INPUT_GIF_FILE_H

#include "input/source.h"

typedef struct gif_file {
    input_file *input;
    lzgif_reader *reader;
    const lzgif_file_info *info;
    uint64_t size; /* bytes read from the input */
    uint8_t piece[64 * 1024];
} gif_file;

/* Fills in the options' size and resources. Null after a report. */
gif_file *gif_open(input_file *input, const lzgif_resources *resources,
                   lzgif_reader_options options);

/* A callback that cancels reports its own reason. */
read_result gif_next(gif_file *file, const lzgif_frame **next);

/* Reports a reader's error. `info` may be null. Returns false. */
bool fail_reading_gif(const input_file *input, lzgif_status status, const lzgif_file_info *info);

/* Both do nothing unless the oddities include damage. The first returns whether to go on. */
bool report_gif_damage(source_context *context, const char *name, uint32_t oddities);
void warn_of_damage(const char *name, uint32_t oddities);

/* Reports that there is no such frame, or other unit. Returns false. */
bool fail_with_number(const char *name, const char *unit, uint32_t wanted, uint64_t count);

/* The input stays open. `file` may be null. */
void gif_close(gif_file *file);

#endif
