#include "family/trace.h"
#include "commands/commands.h"
#include "commands/groups.h"
#include "family/methods.h"
#include "family/notation.h"
#include "support/text.h"
#include "system/input_file.h"

#include <stdlib.h>
#include <string.h>

typedef struct trace_options {
    common_options common;
    method_options method;
    const char *text;
    const char *decode;
} trace_options;

static bool is_alphabet(const char *alphabet) {
    for (const char *at = alphabet; *at != '\0'; at++) {
        if (strchr(at + 1, *at) != NULL) {
            return FAIL(NULL, "--alphabet has the byte '%c' twice", *at);
        }
    }
    return alphabet[0] != '\0' || FAIL(NULL, "--alphabet needs one byte at least");
}

static bool is_usable(const trace_options *options, const choice_list *methods) {
    if (options->common.input_count + (options->text != NULL) + (options->decode != NULL) != 1) {
        return FAIL(NULL, "trace takes one of --text STRING, --decode TOKENS and a file");
    }
    return (options->decode == NULL || methods->count == 1 ||
            FAIL(NULL, "--decode takes the tokens of one method")) &&
           options_suit_methods(&options->method, methods) &&
           (options->method.alphabet == NULL || is_alphabet(options->method.alphabet));
}

/* By default every method does as the textbooks do. */
static trace trace_for(const trace_options *options, uint32_t choice) {
    trace run = {.owner = method_of(choice),
                 .settings = coding_for(&options->method, &options->common.resources),
                 .alphabet = choice == METHOD_LZW ? options->method.alphabet : NULL,
                 .decodes = options->decode != NULL};
    run.settings.lz77.min_match = options->method.min_match > 0 ? options->method.min_match : 1;
    run.settings.lz77.depth =
        run.settings.lz77.depth > 0 ? run.settings.lz77.depth : LZGIF_LZ77_EXHAUSTIVE;
    run.settings.lzw.form = LZGIF_LZW_TEXTBOOK;
    run.settings.lzw.alphabet_size = run.alphabet != NULL ? strlen(run.alphabet) & UINT8_MAX : 0;
    return run;
}

static bool read_input(const trace_options *options, byte_list *bytes) {
    if (options->text != NULL) {
        list_append(bytes, options->text, strlen(options->text));
        return true;
    }
    input_file input = {0};
    const bool is_read =
        input_open_even_empty(&input, options->common.inputs[0]) && input_read_all(&input, bytes);
    input_close(&input);
    return is_read;
}

static bool spell_in(const char *alphabet, const byte_list *input, byte_list *symbols) {
    list_append(symbols, input->bytes, input->size);
    for (size_t i = 0; alphabet != NULL && i < input->size; i++) {
        const char *found = strchr(alphabet, input->bytes[i]);
        if (found == NULL || *found == '\0') {
            return FAIL(NULL, "byte %zu of the input, 0x%02x, is not in --alphabet", i,
                        input->bytes[i]);
        }
        symbols->bytes[i] = (uint8_t)(found - alphabet);
    }
    return true;
}

static bool trace_encoding(trace *run, const byte_list *input) {
    byte_list symbols = {0};
    const bool is_spelt = spell_in(run->alphabet, input, &symbols);
    lzgif_status status =
        is_spelt ? run->owner->tokenize(&run->settings, &symbols, keep_token, &run->tokens)
                 : LZGIF_OK;
    free(symbols.bytes);
    if (is_spelt && status == LZGIF_OK) {
        status = follow_tokens(run);
    }
    return is_spelt && (status == LZGIF_OK || fail_with_status(NULL, status));
}

/* A method's table, under its name. */
typedef struct panel {
    char *text;
    const char *rest;
    size_t width;
} panel;

static panel panel_of(const trace *run) {
    text_builder builder;
    open_text(&builder);
    fprintf(builder.stream, "%s: %zu token%s\n", run->owner->name, step_count(run),
            plural(step_count(run)));
    print_trace(run, TABLE_ALIGNED, true, builder.stream);
    panel made = {.text = close_text(&builder)};
    made.rest = made.text;
    for (const char *line = made.text; *line != '\0'; line += strcspn(line, "\n") + 1) {
        const size_t width = terminal_width(line, strcspn(line, "\n"));
        made.width = width > made.width ? width : made.width;
    }
    return made;
}

/* Returns whether any lines are left. */
static bool print_line_of(panel *panels, size_t count) {
    bool has_more_lines = false;
    for (size_t i = 0; i < count; i++) {
        const size_t size = strcspn(panels[i].rest, "\n");
        fputs(i == 0 ? "" : size > 0 || i + 1 < count ? "  |  " : "  |", stdout);
        fwrite(panels[i].rest, 1, size, stdout);
        for (size_t at = terminal_width(panels[i].rest, size);
             i + 1 < count && at < panels[i].width; at++) {
            putchar(' ');
        }
        panels[i].rest += size + (panels[i].rest[size] == '\n');
        has_more_lines |= panels[i].rest[0] != '\0';
    }
    putchar('\n');
    return has_more_lines;
}

static void print_side_by_side(const trace *runs, size_t count) {
    panel panels[MAX_CHOICES];
    for (size_t i = 0; i < count; i++) {
        panels[i] = panel_of(&runs[i]);
    }
    while (print_line_of(panels, count) && !ferror(stdout)) {
    }
    for (size_t i = 0; i < count; i++) {
        free(panels[i].text);
    }
}

static int show_encoding(const trace_options *options, const choice_list *methods) {
    trace runs[MAX_CHOICES] = {0};
    byte_list input = {0};
    bool is_done = read_input(options, &input);
    for (size_t i = 0; is_done && i < methods->count; i++) {
        runs[i] = trace_for(options, methods->items[i]);
        is_done = trace_encoding(&runs[i], &input);
    }
    const bool has_panels = style_asked(&options->common) == TABLE_ALIGNED && methods->count > 1;
    if (is_done && has_panels) {
        print_side_by_side(runs, methods->count);
    }
    for (size_t i = 0; i < methods->count; i++) {
        if (is_done && !has_panels) {
            print_trace(&runs[i], style_asked(&options->common), i == 0, stdout);
        }
        free_trace(&runs[i]);
    }
    free(input.bytes);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* It shows the steps up to a token that is impossible. */
static bool show_decoding(const trace_options *options, trace *run) {
    const lzgif_status status = follow_tokens(run);
    print_trace(run, style_asked(&options->common), true, stdout);
    if (status == LZGIF_OK && style_asked(&options->common) == TABLE_ALIGNED) {
        fputs("\nDecoded: ", stdout);
        print_for_terminal(stdout, run->text.bytes, run->text.size);
        putchar('\n');
    }
    fflush(stdout);
    if (status == LZGIF_ERROR_BAD_CODE) {
        const token *tokens = list_items(&run->tokens);
        return FAIL(NULL, "token %zu, %s, refers to something that the decoder does not have",
                    step_count(run) + 1, describe_token(run->owner, &tokens[step_count(run)]).text);
    }
    return status == LZGIF_OK || fail_with_status(NULL, status);
}

static int run_trace(const void *given) {
    const trace_options *options = given;
    const choice_list methods = options->method.methods.count > 0 ? options->method.methods
                                                                  : (choice_list){{METHOD_LZW}, 1};
    if (!is_usable(options, &methods)) {
        return EXIT_USAGE;
    }
    if (options->decode == NULL) {
        return show_encoding(options, &methods);
    }
    trace run = trace_for(options, methods.items[0]);
    const int status =
        !parse_tokens(run.owner, options->decode, run.settings.lzw.max_width, &run.tokens)
            ? EXIT_USAGE
        : show_decoding(options, &run) ? EXIT_SUCCESS
                                       : EXIT_FAILURE;
    free_trace(&run);
    return status;
}

#define AT(field) offsetof(trace_options, field)
static const option OWN_GROUP[] = {
    {"text", AT(text), TEXT("STRING"), "the input, instead of a file"},
    {"decode", AT(decode), TEXT("TOKENS"), "decode these: 65 66 256, or (0,A) (1,B)"},
    {"alphabet", AT(method.alphabet), TEXT("BYTES"), "LZW: the first entries (all 256 bytes)"},
    {0},
};

const command TRACE_COMMAND = {
    .name = "trace",
    .arguments = "--method M --text S",
    .summary = "Each step of a method, on text or a file",
    .inputs = ONE_INPUT_OR_NONE,
    .options_size = sizeof(trace_options),
    .groups = {{OWN_GROUP, 0}, {METHOD_GROUP, AT(method)}, {CSV_GROUP, 0}, {GENERAL_GROUP, 0}},
    .run = run_trace,
};
