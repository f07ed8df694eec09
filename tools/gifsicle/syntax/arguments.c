#include "gifsicle/syntax/arguments.h"

#include "gifsicle/syntax/forms.h"
#include "gifsicle/syntax/spellings.h"
#include "support/text.h"

#include <stdlib.h>

typedef struct scanner {
    char **words; /* the current one, and those after it */
    request *parsed;
    const char *unused; /* an option that no input or selection has followed yet, or null */
    size_t selected;    /* the number, from 1, of the input that a selection would be from */
} scanner;

static named_input *last_input(const request *parsed) {
    named_input *inputs = list_items(&parsed->inputs);
    const size_t count = parsed->inputs.size / sizeof *inputs;
    return count > 0 ? &inputs[count - 1] : NULL;
}

/* Unless they are merged, -o is for one input alone. */
static void give_output(request *parsed, named_input *input) {
    const char *path = parsed->output.path != NULL ? parsed->output.path : input->output.path;
    input->output = parsed->output;
    input->output.path = path;
    parsed->output.path = parsed->mode != MERGES ? NULL : path;
}

static void give_options(scanner *scan, named_input *input) {
    request *parsed = scan->parsed;
    lzgif_extension comment;
    for (size_t offset = 0; next_extension(&parsed->comments, &offset, &comment);) {
        keep_extension(&input->comments, &comment);
    }
    parsed->comments.stored.size = 0;
    give_output(parsed, input);
    scan->unused = NULL;
}

static void add_input(scanner *scan, char *path) {
    request *parsed = scan->parsed;
    named_input input = {.frames = parsed->frames, .reading = parsed->reading};
    input.path = path;
    if (last_input(parsed) != NULL && parsed->change.kind != 0) {
        input.change = parsed->change;
        input.output.path = last_input(parsed)->output.path;
    }
    give_options(scan, &input);
    list_append(&parsed->inputs, &input, sizeof input);
    scan->selected = parsed->inputs.size / sizeof input;
}

static named_input *current_input(scanner *scan) {
    static char standard_input[] = "-";
    if (last_input(scan->parsed) == NULL) {
        add_input(scan, standard_input);
    }
    named_input *inputs = list_items(&scan->parsed->inputs);
    return &inputs[scan->selected - 1];
}

/* Each of the changes, and --delete, ends the one before and goes back to the input that it is for.
 */
static void begin_change(scanner *scan) {
    for (const named_input *input = current_input(scan); input->change.kind != 0; input--) {
        scan->selected--;
    }
    scan->parsed->change = (frame_change){0};
    scan->parsed->is_deleting = false;
}

static bool add_selection(scanner *scan, const char *word) {
    selection chosen = {.deletes = scan->parsed->is_deleting, .frames = scan->parsed->frames};
    if (!parse_selection(word, &chosen)) {
        return FAIL(NULL, "'%s' is no selection of frames such as #0, #2-5 or #-1", word);
    }
    named_input *input = current_input(scan);
    list_append(&input->selections, &chosen, sizeof chosen);
    if (!chosen.deletes) {
        give_options(scan, input);
    }
    return true;
}

/* `value` is null unless it was in the option's own word. */
static bool apply(scanner *scan, const spelling *known, const char *value) {
    const value_form *form = &known->form;
    if (form->name == NULL && value != NULL) {
        return FAIL(NULL, "--%s takes no value", known->name);
    }
    value = value != NULL ? value : known->usual;
    if (form->name != NULL && value == NULL) {
        if (scan->words[1] == NULL) {
            return FAIL(NULL, "--%s needs a value: %s", known->name, form->name);
        }
        value = *++scan->words;
    }
    if (known->offset == offsetof(request, change) ||
        (known->offset == offsetof(request, is_deleting) && scan->parsed->change.kind != 0)) {
        begin_change(scan);
    }
    if (known->offset == offsetof(request, mode) && last_input(scan->parsed) != NULL &&
        strcmp(known->name, "explode") != 0) {
        return FAIL(NULL, "--%s has to come before the inputs", known->name);
    }
    if (known->offset < offsetof(request, output) && !starts_with(known->name, "same-")) {
        scan->unused = known->name;
    }
    return form->parse(form, value, (uint8_t *)scan->parsed + known->offset) ||
           FAIL(NULL, "--%s takes %s, not '%s'", known->name, form->expectation, value);
}

static bool refuse(const char *word, size_t length) {
    return FAIL(NULL, "'%.*s' is not among the options of gifsicle's that lzgif takes; see --help",
                (int)length, word);
}

/* Any start of a name will do, if no other name has it. */
static bool take_long_option(scanner *scan) {
    const char *word = *scan->words;
    const size_t length = strcspn(word, "=");
    const char *value = word[length] == '=' ? word + length + 1 : NULL;
    const spelling *found[2] = {0};
    for (size_t table = 0; table < COUNT_OF(SPELLINGS) && length > 2; table++) {
        const bool is_settled = found[0] != NULL;
        for (const spelling *known = SPELLINGS[table]; known->name != NULL; known++) {
            const bool fits = strncmp(known->name, word + 2, length - 2) == 0;
            if (fits && known->name[length - 2] == '\0') {
                return apply(scan, known, value);
            }
            if (fits && !is_settled) {
                found[found[0] != NULL] = known;
            }
        }
    }
    if (found[1] != NULL) {
        return FAIL(NULL, "'%.*s' may be --%s or --%s", (int)length, word, found[0]->name,
                    found[1]->name);
    }
    return found[0] != NULL ? apply(scan, found[0], value) : refuse(word, length);
}

static const spelling *find_letter(const char *letter) {
    for (size_t table = 0; table < COUNT_OF(SPELLINGS); table++) {
        for (const spelling *known = SPELLINGS[table]; known->name != NULL; known++) {
            if (known->letter != NULL && strcmp(known->letter, letter) == 0) {
                return known;
            }
        }
    }
    return NULL;
}

/* Letters may share a sign, up to one that takes a value. */
static bool take_short_options(scanner *scan) {
    const char *word = *scan->words;
    for (const char *rest = word + 1; *rest != '\0';) {
        const char letter[] = {word[0], *rest++, '\0'};
        const spelling *known = find_letter(letter);
        if (known == NULL) {
            return refuse(letter, strlen(letter));
        }
        if (known->form.name != NULL) {
            return apply(scan, known, *rest != '\0' ? rest + (*rest == '=') : NULL);
        }
        if (!apply(scan, known, NULL)) {
            return false;
        }
    }
    return true;
}

static bool take_argument(scanner *scan, bool takes_options) {
    char *word = *scan->words;
    if (word[0] == '#') {
        return add_selection(scan, word);
    }
    if (takes_options && (word[0] == '-' || word[0] == '+') && word[1] != '\0') {
        return starts_with(word, "--") ? take_long_option(scan) : take_short_options(scan);
    }
    size_t count = 1;
    char **paths = expand_wildcards(scan->words, &count);
    for (size_t i = 0; i < count; i++) {
        add_input(scan, paths[i]);
    }
    scan->parsed->is_deleting = false;
    return true;
}

bool read_arguments(char **words, request *parsed) {
    scanner scan = {words, .parsed = parsed};
    bool takes_options = true;
    for (; *scan.words != NULL && !parsed->wants_help && !parsed->wants_version; scan.words++) {
        if (takes_options && strcmp(*scan.words, "--") == 0) {
            takes_options = false;
        } else if (!take_argument(&scan, takes_options)) {
            return false;
        }
    }
    current_input(&scan);
    give_output(parsed, last_input(parsed));
    parsed->info_count += parsed->lists_colors && parsed->info_count == 0;
    if (parsed->is_quiet) {
        silence_messages();
    }
    if (scan.unused != NULL) {
        report_warning(NULL, "--%s does nothing, since no input follows it", scan.unused);
    }
    return parsed->info_count != 1 || parsed->mode != REPLACES_EACH ||
           FAIL(NULL, "--info writes no GIF, so it cannot go with --batch; -II does both");
}

void free_request(request *parsed) {
    const named_input *inputs = list_items(&parsed->inputs);
    for (size_t i = 0; i < parsed->inputs.size / sizeof *inputs; i++) {
        free(inputs[i].selections.bytes);
        free(inputs[i].comments.stored.bytes);
    }
    free(parsed->inputs.bytes);
    free(parsed->comments.stored.bytes);
}
