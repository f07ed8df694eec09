#include "family/trace.h"

#include "family/notation.h"

#include <stdlib.h>
#include <string.h>

/* Of a window or a lookahead, and for people of any text. */
enum { SHOWN_BYTES = 24 };

enum {
    AT_METHOD,
    AT_STEP,
    AT_POSITION,
    AT_WINDOW,
    AT_LOOKAHEAD,
    AT_MATCH,
    AT_READ,
    AT_TOKEN,
    AT_OUTPUT,
    AT_OFFSET,
    AT_LENGTH,
    AT_PHRASE,
    AT_CODE,
    AT_NEXT,
    AT_ENTRY,
    AT_ENTRY_TEXT,
    AT_KWKWK
};

static const column COLUMNS[] = {
    {"method", "", 0, true},       {"step", NULL, 0, false},     {"position", "", 0, false},
    {"window", NULL, 0, false},    {"lookahead", NULL, 0, true}, {"match", NULL, 0, true},
    {"read", NULL, 0, true},       {"token", NULL, 0, true},     {"output", NULL, 0, true},
    {"offset", "", 0, false},      {"length", "", 0, false},     {"phrase", "", 0, false},
    {"code", "", 0, false},        {"next", "", 0, false},       {"entry", NULL, 0, false},
    {"entry_text", "is", 0, true}, {"kwkwk", "KwKwK", 0, true},  {0}};

static void keep_step(void *context, const step *taken) {
    trace *run = context;
    step kept = *taken;
    kept.bytes = NULL;
    list_append(&run->steps, &kept, sizeof kept);
    uint8_t *bytes = list_extend(&run->text, taken->size);
    for (size_t i = 0; i < taken->size; i++) {
        bytes[i] =
            run->alphabet != NULL ? (uint8_t)run->alphabet[taken->bytes[i]] : taken->bytes[i];
    }
}

lzgif_status follow_tokens(trace *run) {
    list_extend(&run->text, 0);
    return run->owner->expand(&run->settings, &run->tokens, keep_step, run);
}

typedef struct excerpt {
    size_t start;
    size_t size;
    bool is_there;
    bool keeps_end; /* if it has to be cut */
    bool is_context;
} excerpt;

static void cell_of_excerpt(table *rows, const trace *run, excerpt part) {
    const bool is_for_people = rows->style == TABLE_ALIGNED || rows->style == TABLE_MEASURING;
    const size_t size =
        is_for_people || part.is_context ? smaller(part.size, SHOWN_BYTES) : part.size;
    if (!part.is_there) {
        cell_none(rows);
        return;
    }
    const uint8_t *bytes = run->text.bytes + part.start + (part.keeps_end ? part.size - size : 0);
    if (!is_for_people) {
        cell_text(rows, bytes, size);
        return;
    }
    const size_t dots = size < part.size ? strlen("...") : 0;
    byte_list shown = {0};
    list_append(&shown, "...", part.keeps_end ? dots : 0);
    for (const uint8_t *at = bytes; at < bytes + size; at++) {
        if (*at == ' ') {
            list_append(&shown, VISIBLE_SPACE, strlen(VISIBLE_SPACE));
        } else {
            list_append(&shown, at, 1);
        }
    }
    list_append(&shown, "...", part.keeps_end ? 0 : dots);
    cell_text(rows, shown.bytes, shown.size);
    free(shown.bytes);
}

static void cells_of_search(table *rows, const trace *run, const token *sent, size_t position) {
    const lzgif_lz77_options *options = &run->settings.lz77;
    const bool is_lz77 = run->owner == &LZ77_METHOD;
    const size_t window = smaller(position, options->window);
    const size_t ahead = smaller(run->text.size - position, options->lookahead);
    cell_of_excerpt(rows, run, (excerpt){position - window, window, is_lz77, true, true});
    cell_of_excerpt(rows, run, (excerpt){position, ahead, is_lz77 && !run->decodes, false, true});
    cell_of_excerpt(rows, run, (excerpt){position, sent->length, is_lz77, false, false});
}

/* LZW's encoder makes an entry one step before its decoder can. */
static void cells_of_entry(table *rows, const trace *run, size_t index, size_t position) {
    const step *steps = list_items(&run->steps);
    excerpt text = {.start = position, .size = steps[index].size};
    uint32_t entry = steps[index].entry;
    if (run->owner == &LZW_METHOD && !run->decodes) {
        entry = index + 1 < step_count(run) ? steps[index + 1].entry : 0;
        text.size++;
    } else if (run->owner == &LZW_METHOD && entry != 0) {
        text =
            (excerpt){.start = position - steps[index - 1].size, .size = steps[index - 1].size + 1};
    }
    text.is_there = entry != 0;
    cell_count_if(rows, entry != 0, entry);
    cell_of_excerpt(rows, run, text);
    cell_bool(rows, steps[index].is_kwkwk);
}

static void print_steps(table *rows, const trace *run) {
    const step *steps = list_items(&run->steps);
    const token *tokens = list_items(&run->tokens);
    for (size_t i = 0, position = 0; i < step_count(run) && !ferror(rows->stream);
         position += steps[i++].size) {
        cell_word(rows, run->owner->name);
        cell_count(rows, i + 1);
        cell_count(rows, position);
        cells_of_search(rows, run, &tokens[i], position);
        cell_of_excerpt(rows, run, (excerpt){position, steps[i].size, !run->decodes, false, false});
        cell_word(rows, describe_token(run->owner, &tokens[i]).text);
        cell_of_excerpt(rows, run, (excerpt){position, steps[i].size, run->decodes, false, false});
        cell_count_if(rows, run->owner == &LZ77_METHOD, tokens[i].reference);
        cell_count_if(rows, run->owner == &LZ77_METHOD, tokens[i].length);
        cell_count_if(rows, run->owner == &LZ78_METHOD, tokens[i].reference);
        cell_count_if(rows, run->owner == &LZW_METHOD, tokens[i].reference);
        cell_count_if(rows, tokens[i].has_next, tokens[i].next);
        cells_of_entry(rows, run, i, position);
    }
}

static void hide_if(table *rows, size_t index, bool is_idle) {
    rows->columns[index].heading = is_idle ? "" : rows->columns[index].heading;
}

static void fit_columns(table *rows, const trace *run) {
    const bool is_lz77 = run->owner == &LZ77_METHOD;
    rows->columns[AT_TOKEN].heading = run->owner == &LZW_METHOD ? "code" : NULL;
    hide_if(rows, AT_WINDOW, !is_lz77);
    hide_if(rows, AT_LOOKAHEAD, !is_lz77 || run->decodes);
    hide_if(rows, AT_MATCH, !is_lz77);
    hide_if(rows, AT_READ, is_lz77 || run->decodes);
    hide_if(rows, AT_OUTPUT, !run->decodes);
    hide_if(rows, AT_ENTRY, is_lz77);
    hide_if(rows, AT_ENTRY_TEXT, is_lz77);
    hide_if(rows, AT_KWKWK, run->owner != &LZW_METHOD);
    rows->style = TABLE_MEASURING;
    print_steps(rows, run);
    rows->style = TABLE_ALIGNED;
}

void print_trace(const trace *run, table_style style, bool has_headings, FILE *stream) {
    table rows = table_of(COLUMNS, style, stream);
    if (style == TABLE_ALIGNED) {
        fit_columns(&rows, run);
    }
    if (has_headings) {
        print_headings(&rows);
    }
    print_steps(&rows, run);
}

void free_trace(trace *run) {
    free(run->tokens.bytes);
    free(run->steps.bytes);
    free(run->text.bytes);
}
