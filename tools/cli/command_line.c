#include "cli/command_line.h"

#include "cli/help.h"
#include "cli/suggestions.h"
#include "lzgif/encoder.h"
#include "support/memory.h"
#include "system/output_file.h"
#include "system/paths.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool reject_option(const command *chosen, const option *options, const char *word,
                          size_t length) {
    const char *meant = suggest_option(options, word, length);
    if (meant != NULL) {
        return FAIL(NULL, "%s has no option '%.*s'; did you mean --%s?", chosen->name, (int)length,
                    word, meant);
    }
    return FAIL(NULL, "%s has no option '%.*s'; see 'lzgif %s --help'", chosen->name, (int)length,
                word, chosen->name);
}

static bool is_named(const option *known, const char *word, size_t length) {
    if (word[1] != '-') {
        return word[1] == short_name(known);
    }
    return length - 2 == strlen(known->name) && strncmp(word + 2, known->name, length - 2) == 0;
}

static bool store_value(const option *known, const char *value, common_options *common) {
    const value_form *form = &known->form;
    void *field = (uint8_t *)common + known->offset;
    if (form->parse == NULL) {
        *(bool *)field = true;
        return value == NULL || FAIL(NULL, "--%s takes no value", known->name);
    }
    if (value == NULL) {
        return FAIL(NULL, "--%s needs a value: %s", known->name, form->name);
    }
    if (form->parse(form, value, field)) {
        return true;
    }
    if (form->expectation != NULL) {
        return FAIL(NULL, "--%s takes %s, not '%s'", known->name, form->expectation, value);
    }
    return FAIL(NULL, "--%s takes a %snumber from %.10g to %.10g, not '%s'", known->name,
                form->parse == parse_number ? "" : "whole ", form->least, form->most, value);
}

typedef struct parser {
    const command *chosen;
    const option *options;
    common_options *common;
    const char **values; /* the last one of each option, or null */
    byte_list warnings;  /* texts, which wait for --quiet to be known */
} parser;

/* Two spellings of one value, such as 0.5 and 500ms, leave the options as they were. */
static bool store_again(parser *parse, const option *known, const char *value) {
    const char **earlier = &parse->values[known - parse->options];
    byte_list before = {0};
    list_append(&before, parse->common, parse->chosen->options_size);
    const bool is_stored = store_value(known, value, parse->common);
    if (is_stored && value != NULL && *earlier != NULL && strcmp(value, *earlier) != 0 &&
        memcmp(before.bytes, parse->common, before.size) != 0) {
        char *text =
            format_text("--%s is given twice; '%s' holds for every input, and '%s' for none",
                        known->name, value, *earlier);
        list_append(&parse->warnings, text, strlen(text) + 1);
        free(text);
    }
    *earlier = value;
    free(before.bytes);
    return is_stored;
}

/* Takes the option at *words, and its value if that is the next word. */
static bool take_option(parser *parse, char ***words) {
    const char *word = **words;
    const size_t length = strcspn(word, "=");
    const option *known = parse->options;
    while (known->name != NULL && !is_named(known, word, length)) {
        known++;
    }
    if (known->name == NULL || (word[1] != '-' && length > 2)) {
        return reject_option(parse->chosen, parse->options, word, length);
    }
    const char *value = word[length] == '=' ? word + length + 1 : NULL;
    if (value == NULL && known->form.parse != NULL && (*words)[1] != NULL) {
        value = *++*words;
    }
    return store_again(parse, known, value);
}

/* The inputs are gathered at the front of `words`. */
static bool parse_words(parser *parse, char **words) {
    common_options *common = parse->common;
    bool takes_options = true;
    common->inputs = words;
    for (; *words != NULL; words++) {
        if (takes_options && strcmp(*words, "--") == 0) {
            takes_options = false;
        } else if (!takes_options || (*words)[0] != '-' || (*words)[1] == '\0') {
            common->inputs[common->input_count++] = *words;
        } else if (!take_option(parse, &words)) {
            return false;
        }
    }
    return true;
}

static bool writes_a_file(const option *options) {
    while (options->name != NULL && strcmp(options->name, "output") != 0) {
        options++;
    }
    return options->name != NULL;
}

static bool is_consistent(const command *chosen, const option *options,
                          const common_options *common) {
    if (common->input_count == 0 && chosen->inputs != ONE_INPUT_OR_NONE) {
        return FAIL(NULL, "no input was named; usage: lzgif %s %s", chosen->name,
                    chosen->arguments);
    }
    if (common->input_count > 1 && chosen->inputs != MANY_INPUTS) {
        return FAIL(NULL, "%s takes one input, so '%s' is one too many; usage: lzgif %s %s",
                    chosen->name, common->inputs[1], chosen->name, chosen->arguments);
    }
    if (common->json && common->csv) {
        return FAIL(NULL, "--json and --csv are two forms of one report; give one of them");
    }
    if (common->json && writes_a_file(options) &&
        strcmp(common->output != NULL ? common->output : common->inputs[0], "-") == 0) {
        return FAIL(NULL, "--json needs standard output for itself; name a file with -o");
    }
    return true;
}

/* The program checks these limits itself, so it cannot leave them to the library's defaults. */
static const lzgif_resources DEFAULT_RESOURCES = {
    .struct_size = sizeof(lzgif_resources),
    .max_pixels = LZGIF_DEFAULT_MAX_PIXELS,
    .max_frames = LZGIF_DEFAULT_MAX_FRAMES,
    .max_metadata_bytes = LZGIF_DEFAULT_MAX_METADATA_BYTES,
    .max_decompressed_bytes = LZGIF_DEFAULT_MAX_DECOMPRESSED_BYTES,
    .max_work_pixels = LZGIF_DEFAULT_MAX_WORK_PIXELS,
};

static void fill_defaults(common_options *common) {
    lzgif_resources *resources = &common->resources;
    const char *simd = getenv("LZGIF_SIMD");
    resources->no_simd = simd != NULL && strcmp(simd, "0") == 0;
    if (common->threads == 0) {
        const uint32_t cores = usable_cores();
        common->threads = cores < LZGIF_MAX_THREADS ? cores : LZGIF_MAX_THREADS;
    }
    if (resources->max_memory == 0) {
        const double pixels = fmax((double)resources->max_pixels, LZGIF_DEFAULT_MAX_PIXELS);
        resources->max_memory = (uint64_t)fmin(pixels * LZGIF_MEMORY_PER_PIXEL, 1e18);
    }
}

static int printed(void) {
    return finish_printing() ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run_with(parser *parse, char **words) {
    const command *chosen = parse->chosen;
    const option *options = parse->options;
    common_options *common = parse->common;
    if (!parse_words(parse, words)) {
        return EXIT_USAGE;
    }
    if (common->help) {
        print_command_help(chosen, options);
        return printed();
    }
    common->inputs = expand_wildcards(common->inputs, &common->input_count);
    if (!is_consistent(chosen, options, common)) {
        return EXIT_USAGE;
    }
    fill_defaults(common);
    limit_memory(common->resources.max_memory);
    if (common->quiet) {
        silence_messages();
    }
    const char *warnings = list_items(&parse->warnings);
    for (size_t at = 0; at < parse->warnings.size; at += strlen(warnings + at) + 1) {
        report_warning(NULL, "%s", warnings + at);
    }
    const int status = chosen->run(common);
    return status == EXIT_SUCCESS ? printed() : status;
}

static int run_foreign(const command *chosen, char **words, bool wants_help) {
    common_options defaults = {.help = wants_help, .resources = DEFAULT_RESOURCES};
    fill_defaults(&defaults);
    limit_memory(defaults.resources.max_memory);
    const int status = chosen->run_words(words, &defaults);
    return status == EXIT_SUCCESS ? printed() : status;
}

static int run_command(const command *chosen, char **words, bool wants_help) {
    if (chosen->run_words != NULL) {
        return run_foreign(chosen, words, wants_help);
    }
    option *options = list_options(chosen);
    common_options *common = allocate_zeroed(1, chosen->options_size);
    *common = (common_options){.help = wants_help, .resources = DEFAULT_RESOURCES};
    size_t count = 0;
    while (options[count].name != NULL) {
        count++;
    }
    parser parse = {chosen, options, common, .values = allocate_zeroed(count, sizeof(char *))};
    const int status = run_with(&parse, words);
    free(parse.values);
    free(parse.warnings.bytes);
    free(common);
    free(options);
    return status;
}

static int run_named(const command *const *commands, char **words, bool wants_help) {
    suggestion nearest = suggestion_for(words[0], strlen(words[0]));
    for (; *commands != NULL; commands++) {
        const command *known = *commands;
        if (strcmp(known->name, words[0]) == 0) {
            return run_command(known, words + 1, wants_help);
        }
        consider(&nearest, known->name);
    }
    if (nearest.best != NULL) {
        report_error(NULL, "there is no command '%s'; did you mean %s?", words[0], nearest.best);
    } else {
        report_error(NULL, "there is no command '%s'; see 'lzgif --help'", words[0]);
    }
    return EXIT_USAGE;
}

int run_command_line(const command *const *commands, void (*print_more_of_version)(void),
                     char **arguments) {
    /* So that the lines of programs that run side by side do not mix. */
    static char error_buffer[BUFSIZ];
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    for (const command *const *known = commands; arguments[0] != NULL && *known != NULL; known++) {
        if ((*known)->run_words != NULL && strcmp(base_name(arguments[0]), (*known)->name) == 0) {
            return run_foreign(*known, arguments + 1, false);
        }
    }
    if (arguments[0] == NULL || arguments[1] == NULL) {
        print_overview(stderr, commands);
        return EXIT_USAGE;
    }
    if (strcmp(arguments[1], "--version") == 0) {
        printf("lzgif %s\n", lzgif_version());
        print_more_of_version();
        return printed();
    }
    const bool wants_help = strcmp(arguments[1], "help") == 0 ||
                            strcmp(arguments[1], "--help") == 0 || strcmp(arguments[1], "-h") == 0;
    if (wants_help && arguments[2] == NULL) {
        print_overview(stdout, commands);
        return printed();
    }
    return run_named(commands, arguments + 1 + wants_help, wants_help);
}
