/* A file or a pipe whose first bytes can be looked at before it is read. */
#ifndef TOOLS_SYSTEM_INPUT_FILE_H
#define TOOLS_SYSTEM_INPUT_FILE_H

#include "support/memory.h"

#include <stdio.h>

enum { INPUT_HEAD_SIZE = 512 };

typedef struct input_file {
    const char *name; /* for messages */
    FILE *stream;
    uint8_t head[INPUT_HEAD_SIZE];
    size_t head_size;
    size_t head_read;
    bool has_failed; /* a read went wrong, and has been reported */
} input_file;

/* "-" is standard input. All report their failures. */
bool input_open(input_file *input, const char *path);
bool input_open_even_empty(input_file *input, const char *path);

/* 0 if it cannot be known. */
uint64_t input_size(const input_file *input);

/* Returns less than `size` only at the end or after a failure. */
size_t input_read(input_file *input, void *bytes, size_t size);

bool input_has_more(input_file *input);

/* The next byte, or EOF. */
int input_byte(input_file *input);

/* Whether all `size` bytes were there. The list grows only by those that are. */
bool input_append(input_file *input, byte_list *list, uint64_t size);

bool input_read_all(input_file *input, byte_list *list);

/* Makes the head show the bytes that come next. */
void input_look_ahead(input_file *input);

/* For a file whose size is known. */
void input_skip_rest(input_file *input);

/* Goes back to the start. Call it before the first read, so that a pipe can be copied aside. */
bool input_rewind(input_file *input);

/* Also before the first read: makes it so that the path can be opened again and again until the
 * program ends, even if it is a pipe. */
bool input_hold(input_file *input, const char *path);

/* Returns a new path, like the name, by which the bytes can be opened in the same way. The caller
 * frees it. */
char *hold_bytes(const char *name, const uint8_t *bytes, size_t size) NEVER_NULL;

bool input_starts_with(const input_file *input, const char *bytes, size_t size);

void input_close(input_file *input);

#endif
