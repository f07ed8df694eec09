#include "inspect/walk.h"

#include "input/gif_file.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { NO_SYMBOL = 256, HALF_A_DICTIONARY = 2048 };

bool run_walk(file_walk *walk, visitor guest) {
    walk->guest = guest;
    walk->parts[PART_OTHER] = walk->file.size;
    if (!walk->format->run(walk)) {
        return false;
    }
    const optional_count wanted = walk->options->frame;
    return walk->has_stopped || !wanted.is_given || wanted.value < stream_count(walk) ||
           fail_with_number(walk->input->name, walk->format->stream_name, wanted.value,
                            stream_count(walk));
}

void rewind_walk(file_walk *walk) {
    for (size_t i = 0; i < walk->comment_count; i++) {
        free(walk->comments[i].bytes);
    }
    free(walk->streams.bytes);
    *walk = (file_walk){
        .options = walk->options, .input = walk->input, .format = walk->format, .file = walk->file};
}

void close_walk(file_walk *walk) {
    if (walk != NULL) {
        rewind_walk(walk);
        free(walk->file.bytes);
        free(walk);
    }
}

uint64_t offset_of_bit(file_walk *walk, uint64_t bit) {
    chain_cursor *cursor = &walk->cursor;
    if (!walk->format->has_sub_blocks) {
        return walk->stream.offset + bit / 8;
    }
    for (; cursor->offset < walk->file.size;
         cursor->offset += 1U + walk->file.bytes[cursor->offset]) {
        const uint8_t length = walk->file.bytes[cursor->offset];
        if (length == 0 || bit / 8 < cursor->data_before + length) {
            return cursor->offset + (length > 0) + bit / 8 - cursor->data_before;
        }
        cursor->data_before += length;
    }
    return walk->file.size;
}

uint64_t row_size(const code_stream *stream) {
    return ((uint64_t)stream->image.rect.width * stream->bits_per_pixel + 7) / 8;
}

bool place_of(const code_stream *stream, uint64_t position, uint32_t *x, uint32_t *y) {
    const lzgif_rect rect = stream->image.rect;
    const uint64_t row = row_size(stream);
    if (row == 0 || position / row >= rect.height) {
        return false;
    }
    *x = (rect.x + position % row * 8 / stream->bits_per_pixel) & UINT32_MAX;
    *y = rect.y + lzgif_stored_row(&stream->image, (position / row) & UINT32_MAX);
    return true;
}

static bool is_shown(const file_walk *walk) {
    return !walk->guest.only.is_given || walk->guest.only.value == walk->stream.number;
}

static bool goes_on_if(file_walk *walk, bool is_wanted) {
    walk->has_stopped |= !is_wanted;
    return !walk->has_stopped;
}

bool count_block(file_walk *walk, file_block block) {
    const visitor *guest = &walk->guest;
    walk->is_after_stream = false;
    walk->parts[PART_OTHER] -= block.size;
    walk->parts[block.part] += block.size - block.length_bytes;
    walk->parts[PART_LENGTHS] += block.length_bytes;
    walk->stream.file_bytes += block.is_of_stream ? block.size : 0;
    const bool is_for_guest =
        guest->on_block != NULL && is_shown(walk) && (block.is_of_stream || !guest->only.is_given);
    return goes_on_if(walk, !is_for_guest || guest->on_block(guest->context, walk, &block));
}

void begin_stream(file_walk *walk) {
    const lzgif_image *image = &walk->stream.image;
    walk->shows_codes = walk->guest.on_code != NULL && is_shown(walk);
    walk->cursor = (chain_cursor){walk->stream.offset, 0};
    walk->transparent_symbol = image->has_transparent ? image->transparent_index : NO_SYMBOL;
}

/* A cycle's first string completes no entry, nor do those that find the dictionary full. */
static void end_cycle(file_walk *walk) {
    const uint64_t strings = walk->stream.strings - walk->strings_at_clear;
    walk->stream.full_codes += strings - (strings > 0) - walk->entries;
    walk->strings_at_clear = walk->stream.strings;
    walk->entries = 0;
}

static void count_control(file_walk *walk, const lzgif_code_event *event) {
    code_stream *stream = &walk->stream;
    walk->control = *event;
    if (event->kind == LZGIF_CODE_CLEAR) {
        stream->clears++;
        stream->early_clears +=
            stream->strings > walk->strings_at_clear && event->highest < HALF_A_DICTIONARY;
        walk->next_bit = event->bit + event->width;
        end_cycle(walk);
    }
}

/* An entry has the transparent symbols of the string before, and perhaps one more. */
static void count_string(file_walk *walk, const lzgif_code_event *event) {
    code_stream *stream = &walk->stream;
    const uint32_t entry = event->entry != 0 ? event->entry : MOST_CODES - 1;
    walk->transparent_in[entry] =
        (walk->previous_transparent + (event->symbols[0] == walk->transparent_symbol)) & UINT16_MAX;
    walk->previous_transparent = event->length == 1 ? event->symbols[0] == walk->transparent_symbol
                                                    : walk->transparent_in[event->code];
    stream->transparent += walk->previous_transparent;
    walk->is_used[event->symbols[0]] = true;
    walk->entries += event->entry != 0;
    walk->next_bit = event->bit + event->width;
    stream->strings++;
    stream->symbols += event->length;
    stream->longest = event->length > stream->longest ? event->length : stream->longest;
}

bool count_code(void *context, const lzgif_code_event *event) {
    file_walk *walk = context;
    if (event->kind == LZGIF_CODE_INVALID) {
        walk->control = *event;
        return true;
    }
    if (walk->shows_codes &&
        !goes_on_if(walk, walk->guest.on_code(walk->guest.context, walk, event))) {
        return false;
    }
    walk->stream.codes++;
    walk->stream.codes_at_width[event->width]++;
    if (event->length > 0) {
        count_string(walk, event);
    } else {
        count_control(walk, event);
    }
    return true;
}

void note_fault(file_walk *walk, uint64_t offset, uint32_t bit, const char *format, ...) {
    if (walk->fault_count < MAX_FAULTS && is_shown(walk)) {
        fault *noted = &walk->faults[walk->fault_count++];
        *noted = (fault){.stream = walk->stream.number, .offset = offset, .bit = bit};
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(noted->text, sizeof noted->text, format, arguments);
        va_end(arguments);
    }
}

/* What follows a picture's last symbol harms nothing. */
static void note_fault_of_codes(file_walk *walk) {
    const code_stream *stream = &walk->stream;
    const lzgif_code_event *last = &walk->control;
    const uint64_t row = row_size(stream);
    const bool is_short = row > 0 && stream->symbols / row < stream->image.rect.height;
    if (last->kind == LZGIF_CODE_INVALID && (is_short || row == 0)) {
        note_fault(walk, offset_of_bit(walk, last->bit), last->bit % 8,
                   "found code %" PRIu32 " of %" PRIu32 " bits, where one up to %" PRIu32
                   " was expected",
                   last->code, last->width, last->highest);
    } else if (is_short && stream->offset > 0) {
        note_fault(walk, offset_of_bit(walk, walk->next_bit), walk->next_bit % 8,
                   "found %s after %" PRIu64 " of %" PRIu64
                   " %ss, where a code for the next was expected",
                   last->kind == LZGIF_CODE_END ? "the end code" : "the end of the data",
                   stream->symbols, row * stream->image.rect.height, walk->format->symbol_name);
    }
}

bool end_stream(file_walk *walk, const lzgif_frame *ended) {
    const visitor *guest = &walk->guest;
    end_cycle(walk);
    note_fault_of_codes(walk);
    for (size_t symbol = 0; symbol < COUNT_OF(walk->is_used); symbol++) {
        walk->stream.symbols_used += walk->is_used[symbol];
    }
    list_append(&walk->streams, &walk->stream, sizeof walk->stream);
    if (is_shown(walk)) {
        goes_on_if(walk,
                   (guest->on_stream == NULL || guest->on_stream(guest->context, walk, ended)) &&
                       !guest->only.is_given);
    }
    memset(walk->is_used, 0, sizeof walk->is_used);
    walk->stream = (code_stream){.number = stream_count(walk)};
    walk->control = (lzgif_code_event){0};
    walk->next_bit = 0;
    walk->is_after_stream = true;
    walk->strings_at_clear = 0;
    return !walk->has_stopped;
}
