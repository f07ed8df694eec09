/* An output that appears whole or not at all. It is written beside its place and renamed at the
 * end; a signal or an exit removes it. One may be open at a time. */
#ifndef TOOLS_SYSTEM_OUTPUT_FILE_H
#define TOOLS_SYSTEM_OUTPUT_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct output_file {
    const char *name; /* for messages */
    FILE *stream;
    bool is_standard; /* standard output */
    char *target;     /* null for standard output, devices and pipes, which are written directly */
    bool can_be_renamed; /* onto the old file, which then loses no attribute and no hard link */
    bool replaces_input; /* for the caller to set, since no other copy of that may exist */
    uint64_t size;
    int error; /* errno of the first write that failed */
} output_file;

/* "-" is standard output. Reports its failures, as output_close does. */
bool output_open(output_file *output, const char *path);

/* A lzgif_write_fn. */
bool output_write(void *output, const uint8_t *bytes, size_t size);

/* Puts the file in place if `is_complete`, and drops it if not. Returns whether it is there. */
bool output_close(output_file *output, bool is_complete);

/* All three in one. */
bool output_save(const char *path, const void *bytes, size_t size);

/* Reports whether all that was printed to standard output arrived. */
bool finish_printing(void);

/* A file that has no name and vanishes when it is closed, or null after a report. */
FILE *open_scratch_file(void);

#endif
