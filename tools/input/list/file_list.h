/* The files that a conversion reads, in order: from arguments, folders and list files. */
#ifndef TOOLS_INPUT_LIST_FILE_LIST_H
#define TOOLS_INPUT_LIST_FILE_LIST_H

#include "input/list/excerpt.h"
#include "support/common_options.h"
#include "system/input_file.h"

typedef struct listed_file {
    char *path;
    double seconds;    /* from a list file, or 0 */
    bool is_from_list; /* so it cannot be a list itself */
    excerpt part;
} listed_file;

/* It starts zeroed. */
typedef struct file_list {
    listed_file *files;
    size_t count;
    size_t capacity;
} file_list;

/* Takes over the path. */
void add_file(file_list *list, listed_file file);

/* Both return false after a report. */
bool list_arguments(file_list *list, const common_options *options);
bool read_list_file(file_list *list, input_file *input);

bool looks_like_list_file(const input_file *input);

void free_file_list(file_list *list);

#endif
