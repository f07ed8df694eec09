#include "system/paths.h"

#include "support/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

bool is_dash(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_dash(path) ? "standard input" : path;
}

bool is_same_file(const char *a, const char *b) {
    return are_one_file(facts_of_path(a), facts_of_path(b));
}

bool is_folder(const char *path) {
    return !is_dash(path) && facts_of_path(path).is_folder;
}

uint64_t regular_size(const char *path) {
    const file_facts file = facts_of_path(path);
    return !is_dash(path) && file.is_regular ? file.size : 0;
}

bool names_folder(const char *path) {
    return is_folder(path) || (path[0] != '\0' && base_name(path)[0] == '\0');
}

bool make_folder(const char *path) {
    return is_folder(path) || create_folder(path) || (errno == EEXIST && is_folder(path)) ||
           fail_with_errno(path);
}

const char *base_name(const char *path) {
    for (const char *end = NULL; (end = strpbrk(path, PATH_SEPARATORS)) != NULL;) {
        path = end + 1;
    }
    return path;
}

const char *extension_of(const char *path) {
    const char *name = base_name(path);
    const char *dot = strrchr(name, '.');
    return dot != NULL && dot != name ? dot + 1 : "";
}

bool has_media_ending(const char *path) {
    static const char *const ENDINGS[] = {"mp4",  "m4v",  "mov",  "mkv",  "webm", "avi", "flv",
                                          "ts",   "mts",  "mpg",  "mpeg", "wmv",  "ogv", "3gp",
                                          "gif",  "png",  "jpg",  "jpeg", "webp", "bmp", "tif",
                                          "tiff", "heic", "avif", "m3u8", "apng"};
    for (size_t i = 0; i < sizeof ENDINGS / sizeof *ENDINGS; i++) {
        if (strcasecmp(extension_of(path), ENDINGS[i]) == 0) {
            return true;
        }
    }
    return false;
}

char *join_path(const char *folder, const char *name) {
    return format_text("%s%s%s", folder, base_name(folder)[0] == '\0' ? "" : "/", name);
}

static char *with_ending(const char *input, const char *ending) {
    char *resolved = is_folder(input) ? resolve_path(input) : NULL;
    char *stem = resolved != NULL ? resolved : format_text("%s", input);
    if (resolved == NULL && extension_of(stem)[0] != '\0') {
        *strrchr(stem, '.') = '\0';
    }
    char *path = format_text("%s%s", stem, ending);
    free(stem);
    return path;
}

static char *unless_taken(char *path) {
    if (is_name_taken(path)) {
        report_error(path, "the file exists; name it with -o to replace it");
        free(path);
        return NULL;
    }
    return path;
}

char *derive_output_path(const char *input, const char *ending) {
    return is_dash(input) ? format_text("-") : unless_taken(with_ending(input, ending));
}

char *extend_to_output_path(const char *input, const char *ending) {
    return is_dash(input) ? format_text("-") : unless_taken(format_text("%s%s", input, ending));
}

char *path_in_folder(const char *folder, const char *input, const char *ending) {
    if (!make_folder(folder)) {
        return NULL;
    }
    char *renamed = with_ending(is_dash(input) ? "stdin" : input, ending);
    char *path = join_path(folder, base_name(renamed));
    free(renamed);
    return path;
}

static int compare_numbers(const char **a, const char **b) {
    const char *first = *a + strspn(*a, "0");
    const char *second = *b + strspn(*b, "0");
    const size_t first_length = strspn(first, DIGITS);
    const size_t second_length = strspn(second, DIGITS);
    *a = first + first_length;
    *b = second + second_length;
    if (first_length != second_length) {
        return first_length < second_length ? -1 : 1;
    }
    return memcmp(first, second, first_length);
}

static bool are_both_numbers(const char *a, const char *b) {
    return strspn(a, DIGITS) > 0 && strspn(b, DIGITS) > 0;
}

int compare_naturally(const char *a, const char *b) {
    const int plain_order = strcmp(a, b);
    int order = 0;
    while (order == 0 && (*a != '\0' || *b != '\0')) {
        order = are_both_numbers(a, b) ? compare_numbers(&a, &b) : strncmp(a++, b++, 1);
    }
    return order != 0 ? order : plain_order;
}

bool are_of_one_series(const char *a, const char *b) {
    size_t different_numbers = 0;
    while (*a != '\0' || *b != '\0') {
        if (are_both_numbers(a, b)) {
            different_numbers += compare_numbers(&a, &b) != 0;
        } else if (*a++ != *b++) {
            return false;
        }
    }
    return different_numbers <= 1;
}

/* Where the next %d or %0Nd starts, or null. */
static const char *find_field(const char *text) {
    for (text = strchr(text, '%'); text != NULL; text = strchr(text + 1, '%')) {
        const size_t digits = strspn(text + 1, DIGITS);
        if (text[1 + digits] == 'd' && digits <= 3 && (digits <= 1 || text[1] == '0')) {
            return text;
        }
    }
    return NULL;
}

char *fill_pattern(const char *pattern, uint64_t number) {
    const char *field = find_field(pattern);
    if (field == NULL || find_field(field + 1) != NULL) {
        return NULL;
    }
    char *end = NULL;
    const long width = strtol(field + 1, &end, 10);
    return format_text("%.*s%0*" PRIu64 "%s", (int)(field - pattern), pattern, (int)width, number,
                       end + 1);
}
