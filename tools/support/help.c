#include "support/help.h"

#include <string.h>

enum { HELP_COLUMN = 24, MAX_NAME = 32 };

void print_overview(FILE *stream, const command *commands) {
    fputs("Usage: lzgif COMMAND INPUT [OPTIONS]\n\n", stream);
    for (const command *known = commands; known->name != NULL; known++) {
        fprintf(stream, "  %-10s %-21s %s\n", known->name, known->arguments, known->summary);
    }
    fputs("\n'lzgif COMMAND --help' lists a command's options.\n", stream);
}

char short_name(const option *known) {
    if (strcmp(known->name, "output") == 0 || strcmp(known->name, "help") == 0) {
        return known->name[0];
    }
    return '\0';
}

static void print_option(const option *known) {
    int used = short_name(known) != '\0' ? printf("  -%c, ", short_name(known)) : printf("  ");
    used += printf("--%s", known->name);
    if (known->form.parse != NULL) {
        used += printf(" %s", known->form.name);
    }
    if (used >= HELP_COLUMN) {
        putchar('\n');
        used = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - used, "", known->help);
}

void print_command_help(const command *chosen) {
    printf("Usage: lzgif %s %s [OPTIONS]\n%s\n\n", chosen->name, chosen->arguments,
           chosen->summary);
    for (const option *known = OPTIONS; known->name != NULL; known++) {
        if ((known->commands & chosen->bit) != 0) {
            print_option(known);
        }
    }
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's, one row at a time. */
static size_t edit_distance(const char *typed, size_t length, const char *name) {
    const size_t name_length = smaller(strlen(name), MAX_NAME);
    size_t row[MAX_NAME + 1];
    for (size_t j = 0; j <= MAX_NAME; j++) {
        row[j] = j;
    }
    for (size_t i = 1; i <= length; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= name_length; j++) {
            const size_t replaced = diagonal + (typed[i - 1] != name[j - 1]);
            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[name_length];
}

suggestion suggestion_for(const char *typed, size_t length) {
    return (suggestion){typed, length, NULL, 2 + length / 3};
}

/* The start of a name is as good as one wrong letter. */
void consider(suggestion *nearest, const char *name) {
    const bool is_start =
        nearest->length > 0 && strncmp(nearest->typed, name, nearest->length) == 0;
    const size_t distance = is_start ? 1 : edit_distance(nearest->typed, nearest->length, name);
    if (distance < nearest->distance) {
        nearest->best = name;
        nearest->distance = distance;
    }
}
