/* Prints text that came from users or files so that it stays text. */
#ifndef TOOLS_SUPPORT_TEXT_H
#define TOOLS_SUPPORT_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Control characters and bytes that are not UTF-8 become \xNN. */
void print_for_terminal(FILE *stream, const void *text, size_t size);

bool is_utf8(const char *text);

/* The columns that this takes, if no character is wide or combines. */
size_t terminal_width(const void *text, size_t size);

/* As for a terminal, in quotes if need be, and never as a spreadsheet's formula. */
void print_csv_field(FILE *stream, const void *text, size_t size);

/* In quotes, and safe inside an HTML script. A byte that is not UTF-8 is read as Latin-1. */
void print_json_string(FILE *stream, const void *text, size_t size);

/* Opens the report of a command that makes one file from another. */
void print_file_names_json(const char *input, const char *output);

typedef struct size_text {
    char text[24];
} size_text;

/* Such as "812 bytes" or "1.25 MB". */
size_text describe_size(uint64_t bytes);

static inline bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Cuts the next word off a text of words between spaces. Null at the end. */
char *take_word(char **text);

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static inline const char *json_bool(bool value) {
    return value ? "true" : "false";
}

#endif
