/* File names. The caller frees the strings that are not const. */
#ifndef TOOLS_SYSTEM_PATHS_H
#define TOOLS_SYSTEM_PATHS_H

#include <stdbool.h>
#include <stdint.h>

bool is_dash(const char *path);

/* For messages. */
const char *input_name(const char *path);

bool is_same_file(const char *a, const char *b);
bool is_folder(const char *path);

/* 0 unless it is a regular file. */
uint64_t regular_size(const char *path);

/* A folder, or a name that ends in a slash. */
bool names_folder(const char *path);

/* Makes the folder if it is missing. Reports a failure. */
bool make_folder(const char *path);

const char *base_name(const char *path);

/* After the last dot of the base name, or "". */
const char *extension_of(const char *path);

/* Whether that is one of a picture or a video. */
bool has_media_ending(const char *path);

char *join_path(const char *folder, const char *name);

/* The output's name when there is no -o: the input's with a new ending. Null, after a report, if
 * a file of that name exists. Standard input goes to standard output. */
char *derive_output_path(const char *input, const char *ending);

/* The same, but the input keeps its own ending too. */
char *extend_to_output_path(const char *input, const char *ending);

/* The input's base name with a new ending, in the folder, which is made. Null after a report. */
char *path_in_folder(const char *folder, const char *input, const char *ending);

/* As strcmp, but numbers are compared by value: frame2 comes before frame10. */
int compare_naturally(const char *a, const char *b);

/* Whether the names differ in one number at most. */
bool are_of_one_series(const char *a, const char *b);

/* Puts the number in for the pattern's %d or %0Nd. Null if it has no such thing, or several. */
char *fill_pattern(const char *pattern, uint64_t number);

#endif
