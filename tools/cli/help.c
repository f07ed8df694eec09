#include "cli/help.h"

enum { HELP_COLUMN = 24 };

void print_overview(FILE *stream, const command *const *commands) {
    fputs("Usage: lzgif COMMAND INPUT [OPTIONS]\n\n", stream);
    for (; *commands != NULL; commands++) {
        const command *known = *commands;
        fprintf(stream, "  %-10s %-21s %s\n", known->name, known->arguments, known->summary);
    }
    fputs("\n'lzgif COMMAND --help' lists a command's options.\n", stream);
}

void print_option(char letter, const char *name, const char *value, const char *help) {
    int used = letter != '\0' ? printf("  -%c, ", letter) : printf("  ");
    used += printf("--%s", name);
    if (value != NULL) {
        used += printf(" %s", value);
    }
    if (used >= HELP_COLUMN) {
        putchar('\n');
        used = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - used, "", help);
}

void print_usage(const command *chosen) {
    printf("Usage: lzgif %s %s [OPTIONS]\n%s\n\n", chosen->name, chosen->arguments,
           chosen->summary);
}

void print_command_help(const command *chosen, const option *options) {
    print_usage(chosen);
    for (const option *known = options; known->name != NULL; known++) {
        print_option(short_name(known), known->name, known->form.name, known->help);
    }
}
