/* The tables of codes, of the dictionary and of blocks. Rows are printed as they are met. */
#include "inspect/reports.h"
#include "support/table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const KINDS[] = {"clear", "end", "literal", "string", "kwkwk"};

static void cells_of_place(table *rows, const code_stream *stream, uint64_t position,
                           bool is_there) {
    uint32_t x = 0;
    uint32_t y = 0;
    const bool is_placed = is_there && place_of(stream, position, &x, &y);
    cell_count_if(rows, is_placed, x);
    cell_count_if(rows, is_placed, y);
}

static bool draws_pixel(const code_stream *stream, const lzgif_code_event *event,
                        optional_point pixel) {
    const lzgif_rect rect = stream->image.rect;
    const uint64_t row = row_size(stream);
    if (row == 0 || pixel.x < rect.x || pixel.x - rect.x >= rect.width) {
        return false;
    }
    const uint64_t in_row = (uint64_t)(pixel.x - rect.x) * stream->bits_per_pixel / 8;
    uint64_t position = event->position + (in_row + row - event->position % row) % row;
    uint32_t x = 0;
    uint32_t y = 0;
    for (; position < event->position + event->length && place_of(stream, position, &x, &y);
         position += row) {
        if (y == pixel.y) {
            return true;
        }
    }
    return false;
}

static bool is_selected(const file_walk *walk, const lzgif_code_event *event) {
    const inspect_options *options = walk->options;
    const uint64_t number = walk->stream.codes;
    return (!options->range.is_given ||
            (number >= options->range.first && number <= options->range.last)) &&
           (!options->pixel.is_given || draws_pixel(&walk->stream, event, options->pixel));
}

static bool fail_to_select(const file_walk *walk) {
    return FAIL(walk->input->name, "no code %s",
                walk->options->pixel.is_given ? "draws that pixel" : "is in that range");
}

static bool print_code(void *context, file_walk *walk, const lzgif_code_event *event) {
    table *rows = context;
    if (!is_selected(walk, event)) {
        return true;
    }
    if (rows->rows == 0) {
        print_headings(rows);
    }
    cell_count(rows, walk->stream.number);
    cell_count(rows, event->bit);
    cell_count(rows, event->width);
    cell_count(rows, event->code);
    cell_word(rows, KINDS[event->kind]);
    cell_count(rows, event->position);
    cell_count(rows, event->length);
    cell_count(rows, walk->stream.codes);
    cell_count(rows, offset_of_bit(walk, event->bit));
    cell_count(rows, event->bit % 8);
    cells_of_place(rows, &walk->stream, event->position, event->length > 0);
    cell_count_if(rows, event->entry != 0, event->entry);
    cell_list(rows, event->symbols, event->length);
    return !ferror(stdout);
}

bool list_codes(file_walk *walk) {
    static const column COLUMNS[] = {
        {"frame", NULL, 5, false},        {"bit", NULL, 9, false},    {"width", NULL, 0, false},
        {"code", NULL, 5, false},         {"kind", NULL, 7, true},    {"pixel", NULL, 9, false},
        {"length", NULL, 0, false},       {"number", NULL, 8, false}, {"offset", NULL, 9, false},
        {"offset_bit", "+bit", 0, false}, {"x", NULL, 5, false},      {"y", NULL, 5, false},
        {"entry", NULL, 0, false},        {"indexes", NULL, 0, true}, {0}};
    const inspect_options *options = walk->options;
    table rows = table_of(COLUMNS, style_asked(&options->common), stdout);
    return run_walk(walk,
                    (visitor){.context = &rows, .on_code = print_code, .only = options->frame}) &&
           (rows.rows > 0 || !(options->pixel.is_given || options->range.is_given) ||
            fail_to_select(walk));
}

typedef struct entry {
    uint64_t position; /* where its string was first seen */
    uint64_t uses;
    uint32_t prefix;
    uint32_t length; /* 0 if it is not there, or is a literal that has not been met */
    uint8_t last;
} entry;

typedef struct dictionary {
    entry entries[MOST_CODES];
    uint32_t highest;
    lzgif_code_event previous;
    bool has_selected;
    code_stream stream;
    uint8_t spelling[MOST_CODES];
} dictionary;

static void learn(dictionary *known, const lzgif_code_event *event) {
    const lzgif_code_event *previous = &known->previous;
    if (event->entry != 0) {
        known->entries[event->entry] =
            (entry){previous->position, 0, previous->code, previous->length + 1, event->symbols[0]};
    }
    if (known->entries[event->code].length == 0) {
        known->entries[event->code] = (entry){event->position, 0, 0, 1, event->symbols[0]};
    }
    known->entries[event->code].uses++;
    known->highest = event->highest;
    known->previous = *event;
}

/* It stops after the last code that is selected. */
static bool follow_code(void *context, file_walk *walk, const lzgif_code_event *event) {
    dictionary *known = context;
    const inspect_options *options = walk->options;
    if (event->kind == LZGIF_CODE_CLEAR) {
        memset(known->entries, 0, (known->highest + 1) * sizeof(entry));
        known->highest = 0;
    } else if (event->length > 0) {
        learn(known, event);
    }
    if (walk->stream.codes == 0) {
        known->stream = walk->stream;
    }
    const bool is_wanted = is_selected(walk, event);
    known->has_selected |= is_wanted;
    return !is_wanted || !(options->pixel.is_given ||
                           (options->range.is_given && walk->stream.codes == options->range.last));
}

static void print_entry(table *rows, dictionary *known, uint32_t code) {
    const entry *own = &known->entries[code];
    const entry *part = own;
    for (size_t i = own->length; i > 0; part = &known->entries[part->prefix]) {
        known->spelling[--i] = part->last;
    }
    cell_count(rows, code);
    cell_count_if(rows, own->length > 1, own->prefix);
    cell_count(rows, own->last);
    cell_count(rows, own->length);
    cell_count(rows, own->uses);
    cell_count(rows, own->position);
    cells_of_place(rows, &known->stream, own->position, true);
    cell_list(rows, known->spelling, own->length);
}

bool list_dictionary(file_walk *walk) {
    static const column COLUMNS[] = {{"code", NULL, 5, false},   {"prefix", NULL, 0, false},
                                     {"last", NULL, 0, false},   {"length", NULL, 0, false},
                                     {"uses", NULL, 6, false},   {"pixel", NULL, 9, false},
                                     {"x", NULL, 5, false},      {"y", NULL, 5, false},
                                     {"indexes", NULL, 0, true}, {0}};
    dictionary *known = allocate_zeroed(1, sizeof *known);
    const visitor guest = {
        .context = known, .on_code = follow_code, .only = {walk->options->frame.value, true}};
    const bool is_found = run_walk(walk, guest) && (known->has_selected || fail_to_select(walk));
    table rows = table_of(COLUMNS, style_asked(&walk->options->common), stdout);
    if (is_found) {
        print_headings(&rows);
    }
    for (uint32_t code = 0; is_found && code <= known->highest && !ferror(stdout); code++) {
        if (known->entries[code].length > 0) {
            print_entry(&rows, known, code);
        }
    }
    free(known);
    return is_found;
}

static bool print_block(void *context, const file_walk *walk, const file_block *block) {
    table *rows = context;
    if (rows->rows == 0) {
        print_headings(rows);
    }
    cell_count(rows, block->offset);
    cell_count(rows, block->size);
    cell_word(rows, block->name);
    cell_count_if(rows, block->is_of_stream, walk->stream.number);
    cell_count_if(rows, block->length_bytes > 0, block->length_bytes);
    if (block->text != NULL) {
        cell_text(rows, block->text->bytes, block->text->size);
    } else {
        cell_none(rows);
    }
    return !ferror(stdout);
}

bool list_blocks(file_walk *walk) {
    static const column COLUMNS[] = {{"offset", NULL, 10, false},
                                     {"bytes", NULL, 9, false},
                                     {"block", NULL, 14, true},
                                     {"frame", NULL, 0, false},
                                     {"length_bytes", "lengths", 0, false},
                                     {"text", NULL, 0, true},
                                     {0}};
    table rows = table_of(COLUMNS, style_asked(&walk->options->common), stdout);
    return run_walk(
        walk, (visitor){.context = &rows, .on_block = print_block, .only = walk->options->frame});
}
