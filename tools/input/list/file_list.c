#include "input/list/file_list.h"

#include "input/formats.h"
#include "system/paths.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

void add_file(file_list *list, listed_file file) {
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->files = reallocate(list->files, list->capacity, sizeof file);
    }
    list->files[list->count++] = file;
}

static int compare_files(const void *a, const void *b) {
    const listed_file *first = a;
    const listed_file *second = b;
    return compare_naturally(first->path, second->path);
}

typedef struct folder_listing {
    file_list *list;
    const char *folder;
} folder_listing;

static void add_unless_hidden(void *context, const char *name) {
    const folder_listing *listing = context;
    if (name[0] != '.') {
        add_file(listing->list, (listed_file){.path = join_path(listing->folder, name)});
    }
}

/* False, with errno, if the folder cannot be read. */
static bool list_folder(file_list *list, const char *folder) {
    return visit_folder(folder[0] != '\0' ? folder : ".", add_unless_hidden,
                        &(folder_listing){list, folder});
}

/* The output of an earlier run is not a frame. An unreadable file may be one, and will say so. */
static bool is_frame(const char *path, const char *output) {
    if (!facts_of_path(path).is_regular || (output != NULL && is_same_file(path, output))) {
        return false;
    }
    input_file input = {.stream = open_file(path, "rb")};
    if (input.stream == NULL) {
        return true;
    }
    input.head_size = fread(input.head, 1, sizeof input.head, input.stream);
    input_close(&input);
    return is_picture(&input);
}

static bool add_folder(file_list *list, const char *folder, const char *output) {
    file_list all = {0};
    const size_t first = list->count;
    if (!list_folder(&all, folder)) {
        return fail_with_errno(folder);
    }
    for (size_t i = 0; i < all.count; i++) {
        if (is_frame(all.files[i].path, output)) {
            add_file(list, all.files[i]);
            all.files[i].path = NULL;
        }
    }
    free_file_list(&all);
    if (list->count == first) {
        return FAIL(folder, "there are no pictures in this folder");
    }
    qsort(list->files + first, list->count - first, sizeof *list->files, compare_files);
    return true;
}

static size_t count_series(const char *member) {
    char *folder = format_text("%.*s", (int)(base_name(member) - member), member);
    file_list all = {0};
    size_t count = 0;
    list_folder(&all, folder);
    for (size_t i = 0; i < all.count; i++) {
        count += are_of_one_series(member, all.files[i].path);
    }
    free_file_list(&all);
    free(folder);
    return count;
}

/* A shell's glob names a whole series, in the alphabet's order. Any other order was meant. */
static bool is_globbed_series(const common_options *options) {
    bool is_in_byte_order = true;
    bool is_in_locale_order = setlocale(LC_COLLATE, "") != NULL;
    bool is_in_natural_order = true;
    for (size_t i = 1; i < options->input_count; i++) {
        const char *earlier = options->inputs[i - 1];
        if (!are_of_one_series(options->inputs[0], options->inputs[i])) {
            return false;
        }
        is_in_byte_order &= strcmp(earlier, options->inputs[i]) < 0;
        is_in_locale_order &= strcoll(earlier, options->inputs[i]) < 0;
        is_in_natural_order &= compare_naturally(earlier, options->inputs[i]) < 0;
    }
    return !is_in_natural_order && (is_in_byte_order || is_in_locale_order) &&
           count_series(options->inputs[0]) <= options->input_count;
}

bool list_arguments(file_list *list, const common_options *options) {
    for (size_t i = 0; i < options->input_count; i++) {
        const char *path = options->inputs[i];
        if (!is_folder(path)) {
            add_file(list, (listed_file){.path = format_text("%s", path)});
        } else if (!add_folder(list, path, options->output)) {
            return false;
        }
    }
    if (list->count > 1 && is_globbed_series(options)) {
        qsort(list->files, list->count, sizeof *list->files, compare_files);
    }
    return true;
}

void free_file_list(file_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->files[i].path);
    }
    free(list->files);
    *list = (file_list){0};
}
