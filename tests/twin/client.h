/* A client of giflib's API. The files of this folder are compiled twice: for giflib itself, and for
 * compat/giflib under other names, so that one process can compare the two. */
#ifndef TESTS_TWIN_CLIENT_H
#define TESTS_TWIN_CLIENT_H

#include "support/bytes.h"

typedef enum read_style {
    READ_BY_BLOCK,
    READ_BY_SLURP,
    READ_BY_LINE,
    READ_BY_PIECE, /* lines of odd lengths, and single pixels */
    READ_BY_CODE,
    READ_AND_SKIP, /* a line of each image, and the rest by block */
    READ_STYLES
} read_style;

typedef enum write_style { WRITE_BY_SPEW, WRITE_BY_LINE, WRITE_BY_PIXEL, WRITE_STYLES } write_style;

/* Each appends to the log all that it sees: results, errors, values and its callback's calls. */

/* Returns the pixels of the largest image that it has met; or UINT64_MAX after an empty extension,
 * past which giflib 5.2.1 slurps wrongly. */
typedef uint64_t read_client(const byte_array *gif, read_style style, byte_array *log);

/* Writes the file again, if it can be slurped. The sub-blocks of codes are not logged. */
typedef void write_client(const byte_array *gif, write_style style, byte_array *copy,
                          byte_array *log);

/* Copies it by its sub-blocks, with comments. */
typedef void copy_client(const byte_array *gif, byte_array *log);

/* Colour maps, saved images, control blocks, drawing, and calls out of order. */
typedef void helper_client(int seed, byte_array *log);

/* Returns the mean square error. */
typedef double quantize_client(const uint8_t *rgba, uint32_t width, uint32_t height, int colors);

/* Logs what it has slurped, whatever the codes. */
copy_client client_describes, twin_client_describes;
read_client client_reads, twin_client_reads;
write_client client_writes, twin_client_writes;
copy_client client_copies, twin_client_copies;
helper_client client_uses_helpers, twin_client_uses_helpers;
quantize_client client_quantizes, twin_client_quantizes;

/* For timing: these log nothing. `slurped` is a GifFileType. */
typedef int timed_reader(const byte_array *gif); /* returns its error */
typedef void timed_writer(const void *slurped, byte_array *copy);

timed_reader client_slurps, twin_client_slurps, client_gets_lines, twin_client_gets_lines;
timed_writer client_spews, twin_client_spews;

#endif
