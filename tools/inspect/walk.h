/* One pass over a GIF, a TIFF or a .Z file, driven by the library's events. It keeps an account of
 * the file's bytes and of each stream of codes, and shows a visitor what it meets. */
#ifndef TOOLS_INSPECT_WALK_H
#define TOOLS_INSPECT_WALK_H

#include "lzgif/reader.h"
#include "support/common_options.h"
#include "support/values.h"
#include "system/input_file.h"

enum { MOST_CODES = 1 << LZGIF_LZW_MOST_MAX_WIDTH, MAX_FAULTS = 100, MAX_COMMENTS = 10 };

typedef struct inspect_options {
    common_options common;
    optional_count frame;
    optional_range range;
    optional_point pixel;
    bool codes;
    bool dictionary;
    bool blocks;
    bool strict;
    const char *heatmap;
    const char *html;
} inspect_options;

typedef enum file_part {
    PART_HEADERS,
    PART_PALETTES,
    PART_METADATA,
    PART_LENGTHS,
    PART_CODES,
    PART_OTHER,
    PART_COUNT
} file_part;

typedef struct file_block {
    const char *name;
    file_part part;
    bool is_of_stream; /* the present one */
    uint64_t offset;
    uint64_t size;
    uint64_t length_bytes;
    const byte_list *text; /* of a comment, or null */
} file_block;

/* A GIF's frame, a TIFF's strip or tile, or all of a .Z file. */
typedef struct code_stream {
    uint64_t number;
    lzgif_image image;       /* it has no size in a .Z file, and points to nothing */
    uint32_t bits_per_pixel; /* in the decoded symbols */
    uint32_t min_code_size;
    uint64_t palette_offset; /* of a local one */
    uint64_t offset;         /* of its codes, or of their first sub-block */
    uint64_t file_bytes;     /* with all blocks since the last stream */
    uint64_t lzw_bytes;
    uint64_t length_bytes;
    uint64_t codes;
    uint64_t codes_at_width[LZGIF_LZW_MOST_MAX_WIDTH + 1];
    uint64_t clears;
    uint64_t early_clears; /* of a dictionary that was less than half full */
    uint64_t strings;      /* codes that yield symbols */
    uint64_t full_codes;   /* those of them that found the dictionary full */
    uint64_t symbols;
    uint64_t transparent;
    uint32_t longest;
    uint32_t symbols_used; /* different ones */
} code_stream;

typedef struct fault {
    uint64_t stream;
    uint64_t offset;
    uint32_t bit;
    char text[160];
} fault;

typedef struct file_walk file_walk;

/* Any function may be null. One that returns false ends the walk, which is no failure in itself. */
typedef struct visitor {
    void *context;
    bool (*on_block)(void *context, const file_walk *walk, const file_block *block);
    /* Called before the code is counted. */
    bool (*on_code)(void *context, file_walk *walk, const lzgif_code_event *event);
    /* `ended` is null unless the file is a GIF. */
    bool (*on_stream)(void *context, const file_walk *walk, const lzgif_frame *ended);
    optional_count only; /* the stream that it is shown, after which the walk ends */
    bool wants_pictures;
} visitor;

typedef struct walk_format {
    const char *name;
    const char *stream_name;
    const char *symbol_name;
    bool (*probe)(const input_file *input);
    bool (*run)(file_walk *walk); /* false after a report */
    bool has_sub_blocks;
} walk_format;

/* Where in a chain of sub-blocks the last byte was looked for. */
typedef struct chain_cursor {
    uint64_t offset; /* of a length byte */
    uint64_t data_before;
} chain_cursor;

struct file_walk {
    const inspect_options *options;
    const input_file *input;
    const walk_format *format;
    byte_list file;
    visitor guest;
    bool has_stopped;
    lzgif_file_info info; /* of a GIF; its palette points into the file */

    uint64_t parts[PART_COUNT];
    byte_list streams; /* of code_stream */
    fault faults[MAX_FAULTS];
    size_t fault_count;
    byte_list comments[MAX_COMMENTS];
    size_t comment_count;

    code_stream stream;
    bool shows_codes;
    bool is_after_stream; /* no block has come since one ended */
    chain_cursor cursor;
    uint64_t next_bit;        /* after the last code that is not an end or a fault */
    lzgif_code_event control; /* the last that yielded nothing */
    uint64_t strings_at_clear;
    uint64_t entries;
    uint32_t transparent_symbol; /* or none that a byte can hold */
    uint32_t previous_transparent;
    uint16_t transparent_in[MOST_CODES];
    bool is_used[LZGIF_MAX_COLORS];
};

/* False after a report. */
bool run_walk(file_walk *walk, visitor guest);

/* Forgets all but the file, so that it can be run again. */
void rewind_walk(file_walk *walk);
void close_walk(file_walk *walk);

static inline size_t stream_count(const file_walk *walk) {
    return walk->streams.size / sizeof(code_stream);
}

/* The place in the file of a bit of the present stream. Calls go forwards. */
uint64_t offset_of_bit(file_walk *walk, uint64_t bit);

/* Bytes in a row of the stream's decoded symbols; 0 if it is no picture. */
uint64_t row_size(const code_stream *stream);

/* Where on the canvas a symbol lies. False if nowhere. */
bool place_of(const code_stream *stream, uint64_t position, uint32_t *x, uint32_t *y);

/* For the formats, which fill in a stream's picture and offset before they begin it. A result says
 * whether the walk goes on. */
bool count_block(file_walk *walk, file_block block);
void begin_stream(file_walk *walk);
lzgif_code_fn count_code;
bool end_stream(file_walk *walk, const lzgif_frame *ended);
void note_fault(file_walk *walk, uint64_t offset, uint32_t bit, const char *format, ...) PRINTS(4);

#endif
