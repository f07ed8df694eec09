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

void print_command_help(const command *chosen, const option *options) {
    printf("Usage: lzgif %s %s [OPTIONS]\n%s\n\n", chosen->name, chosen->arguments,
           chosen->summary);
    for (const option *known = options; known->name != NULL; known++) {
        print_option(known);
    }
}
