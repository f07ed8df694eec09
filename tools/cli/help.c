#include "cli/help.h"

#include <string.h>

enum { HELP_COLUMN = 24 };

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
