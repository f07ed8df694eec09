#include "lzgif/lzw.h"
#include "base/resources.h"
#include "lzw/pack.h"
#include "lzw/thorough/polish.h"
#include "suites.h"
#include "support/data.h"
#include "support/streams.h"

/* Enough to fill a dictionary several times. */
enum { PARSED_SYMBOLS = 60000 };

static uint32_t take_bits(const byte_array *packed, size_t *bit, uint32_t width) {
    uint32_t code = 0;
    for (uint32_t i = 0; i < width && *bit / 8 < packed->size; i++, ++*bit) {
        const uint32_t byte = packed->bytes[*bit / 8];
        code |= ((byte >> (*bit % 8)) & 1U) << i;
    }
    return code;
}

/* The textbook decoder, with prefix chains. Returns the most codes between two clears. */
static size_t decode_by_the_book(const byte_array *packed, uint32_t min_code_size,
                                 byte_array *symbols) {
    static uint32_t prefix[4097];
    static uint8_t suffix[4097];
    static uint8_t first[4097];
    const uint32_t clear = 1U << min_code_size;
    uint32_t top = clear + 1;
    size_t most = 0;
    for (size_t bit = 0, codes = 0; bit / 8 < packed->size;) {
        uint32_t code =
            take_bits(packed, &bit, min_u32(max_u32(bit_length(top), min_code_size + 1), 12));
        if (code == clear + 1) {
            break;
        }
        codes = code == clear ? 0 : codes + 1;
        most = max_size(most, codes);
        top = code == clear ? clear + 1 : top;
        if (code == clear) {
            continue;
        }
        suffix[top] = code < clear ? low_u8(code) : first[code];
        const uint8_t head = suffix[top];
        top = min_u32(top + 1, 4096);
        prefix[top] = code;
        first[top] = head;
        uint8_t stack[4097];
        size_t start = sizeof stack;
        for (; code > clear; code = prefix[code]) {
            stack[--start] = suffix[code];
        }
        stack[--start] = low_u8(code);
        bytes_append(symbols, stack + start, sizeof stack - start);
    }
    return most;
}

static bool log_event(void *log, const lzgif_code_event *event) {
    const uint32_t fields[] = {event->code, event->kind, event->length, event->entry,
                               low_u32(event->bit)};
    bytes_append(log, fields, sizeof fields);
    return true;
}

START_TEST(worked_example_has_its_codes_and_events) {
    static const uint32_t EXPECTED[][5] = {
        {256, LZGIF_CODE_CLEAR, 0, 0, 0},      {'A', LZGIF_CODE_LITERAL, 1, 0, 9},
        {'B', LZGIF_CODE_LITERAL, 1, 258, 18}, {258, LZGIF_CODE_STRING, 2, 259, 27},
        {260, LZGIF_CODE_KWKWK, 3, 260, 36},   {257, LZGIF_CODE_END, 0, 0, 45}};
    byte_array text = text_array("ABABABA");
    byte_array packed = {0};
    byte_array log = {0};
    byte_array symbols = {0};
    ASSERT_OK(run_codec((codec){0}, false, &text, 1, bytes_write, &packed));
    ASSERT_OK(run_codec((codec){.lzw = {.on_code = log_event, .context = &log}}, true, &packed, 1,
                        bytes_write, &symbols));
    ck_assert(bytes_equal(&symbols, &text));
    bytes_free(&text);
    ck_assert_uint_eq(log.size, sizeof EXPECTED);
    ck_assert_mem_eq(log.bytes, EXPECTED, sizeof EXPECTED);
    bytes_free(&packed);
    bytes_free(&log);
    bytes_free(&symbols);
}
END_TEST

/* Frees the symbols. */
static void check_round_trip(byte_array symbols, lzgif_lzw_options options, size_t piece) {
    byte_array packed = {0};
    byte_array books = {0};
    ck_assert(round_trips((codec){.lzw = options}, &symbols, piece, &packed));
    const size_t most_codes = decode_by_the_book(&packed, options.min_code_size, &books);
    ck_assert(bytes_equal(&symbols, &books));
    ck_assert(!options.clear_when_full || most_codes < 4096 - (1U << options.min_code_size));
    bytes_free(&packed);
    bytes_free(&symbols);
    bytes_free(&books);
}

START_TEST(every_code_size_round_trips_in_any_pieces) {
    static const size_t COUNTS[] = {0, 1, 3000, 70000, 1200000};
    random_source random = seeded(_i);
    const lzgif_lzw_options options = {.min_code_size = 1 + saturate_u32(_i) % 11,
                                       .clear_when_full = random_below(&random, 3) == 0};
    const uint32_t longest_run = 1U << (3 * random_below(&random, 4));
    const size_t piece = 1 + random_below(&random, 1U << random_below(&random, 16));
    check_round_trip(random_symbol_array(&random, COUNTS[_i / 11],
                                         1U << min_u32(options.min_code_size, 8), longest_run),
                     options, piece);
}
END_TEST

/* Noise makes about a code a symbol, so the end code falls on each side of each change of width. */
START_TEST(streams_may_end_at_any_width_boundary) {
    const size_t boundary = (512U << _i) - 258;
    for (size_t count = boundary - 4; count < boundary + boundary / 20 + 4; count++) {
        random_source random = seeded(_i);
        check_round_trip(random_symbol_array(&random, count, 256, 1),
                         (lzgif_lzw_options){.min_code_size = 8}, SIZE_MAX);
    }
}
END_TEST

START_TEST(longest_strings_outlive_the_window) {
    random_source random = seeded(0);
    check_round_trip(random_symbol_array(&random, 12000000, 1, 1000),
                     (lzgif_lzw_options){.min_code_size = 2}, 1000);
}
END_TEST

START_TEST(faults_are_named_and_keep_what_came_before) {
    /* Three bits each: clear, 1, then 7, which is one past the open entry. */
    const byte_array bad = {(uint8_t[]){0xCC, 0x01}, 2, 2};
    const codec narrow = {.lzw.min_code_size = 2};
    byte_array symbols = {0};
    ck_assert_int_eq(run_codec(narrow, true, &bad, 2, bytes_write, &symbols), LZGIF_ERROR_BAD_CODE);
    ck_assert_str_eq(bytes_text(&symbols), "\1");
    ck_assert_int_eq(run_codec(narrow, false, &bad, 2, bytes_write, &symbols),
                     LZGIF_ERROR_BAD_SYMBOL);
    bytes_free(&symbols);
}
END_TEST

/* Where every symbol may also be 0, the longest matches are those of a run of zeros. */
START_TEST(the_parser_uses_its_choices) {
    static uint8_t noise[5050];
    static const uint8_t ZEROS[5050] = {0};
    random_source random = seeded(0);
    random_symbols(&random, noise, sizeof noise, 256, 1);
    lzgif_resources resources;
    lzg_account account;
    ck_assert(lzg_resolve_resources(&resources, &account, NULL));
    lzg_parser parser = lzg_parser_empty(&resources);
    lzg_buffer codes = {.resources = &resources};
    ck_assert(lzg_parse(
        &parser,
        &(lzg_parse_task){ZEROS, noise, sizeof noise, 8, false, .effort = {4, .frontier = 4}},
        &codes));
    ck_assert_uint_eq(codes.size / sizeof(uint16_t), 100);
    lzg_buffer_free(&codes);
    lzg_parser_free(&parser);
}
END_TEST

/* Decodes the codes with a table of whole strings, and checks each symbol against the choices. */
static void assert_codes_fit(const lzg_buffer *list, const lzg_parse_task *task) {
    static uint8_t symbols[PARSED_SYMBOLS];
    static size_t starts[PARSED_SYMBOLS + 1];
    const uint16_t *codes = buffer_items(list);
    const uint32_t clear = 1U << task->min_code_size;
    size_t size = 0;
    size_t since_clear = 0;
    for (size_t i = 0; i < list->size / sizeof *codes; i++) {
        starts[since_clear] = size;
        if (codes[i] < clear) {
            ck_assert(size < task->count);
            symbols[size++] = low_u8(codes[i]);
        } else if (codes[i] > clear) {
            const size_t maker = codes[i] - clear - 2;
            ck_assert(maker < since_clear &&
                      starts[maker + 1] - starts[maker] < task->count - size);
            for (size_t from = starts[maker]; from <= starts[maker + 1]; from++) {
                symbols[size++] = symbols[from];
            }
        }
        since_clear = codes[i] == clear ? 0 : since_clear + 1;
    }
    size_t fitting = 0;
    for (size_t i = 0; i < size; i++) {
        fitting += symbols[i] == task->preferred[i] || symbols[i] == task->other[i];
    }
    ck_assert_uint_eq(fitting, task->count);
}

START_TEST(polishing_saves_codes_and_keeps_to_the_choices) {
    static uint8_t preferred[PARSED_SYMBOLS];
    static uint8_t other[PARSED_SYMBOLS];
    random_source random = seeded(_i);
    const uint32_t code_size = 2 + random_below(&random, 7);
    random_symbols(&random, preferred, PARSED_SYMBOLS, 1U << code_size,
                   2 + random_below(&random, 5));
    const bool has_choices = _i % 3 != 0;
    random_symbols(&random, other, PARSED_SYMBOLS, 2, 9);
    for (size_t i = 0; i < PARSED_SYMBOLS; i++) {
        other[i] = other[i] == 0 && has_choices ? 0 : preferred[i];
    }
    const lzg_parse_task task = {
        preferred, other,       PARSED_SYMBOLS,
        code_size, _i % 2 == 0, .effort = {4, 4, 16, {POLISH_MAX_PLACES, 1, 3, 0, 0}}};
    lzgif_resources resources;
    lzg_account account;
    ck_assert(lzg_resolve_resources(&resources, &account, NULL));
    lzg_parser parser = lzg_parser_empty(&resources);
    lzg_buffer codes = {.resources = &resources};
    ck_assert(lzg_parse(&parser, &task, &codes));
    assert_codes_fit(&codes, &task);
    const size_t unpolished = codes.size;
    for (uint32_t round = 0; round < 3; round++) {
        const size_t before = codes.size;
        ck_assert(lzg_polish(&parser, &task, &codes));
        ck_assert_uint_le(codes.size, before);
        assert_codes_fit(&codes, &task);
    }
    ck_assert(codes.size < unpolished || !has_choices);
    lzg_buffer_free(&codes);
    lzg_parser_free(&parser);
}
END_TEST

/* A clear code that is the last of its width. */
static bool refuse_late_clear(void *context, const lzgif_code_event *event) {
    (void)context;
    return event->kind != LZGIF_CODE_CLEAR || event->width == LZW_MAX_WIDTH ||
           event->highest + 1 < 1U << event->width;
}

static void check_for_late_clears(const byte_array *packed, const byte_array *symbols) {
    byte_array decoded = {0};
    ASSERT_OK(run_codec((codec){.lzw = {.on_code = refuse_late_clear}}, true, packed, SIZE_MAX,
                        bytes_write, &decoded));
    ck_assert(bytes_equal(&decoded, symbols));
    bytes_free(&decoded);
}

/* At some of these lengths the first lane ends just as 11 bits do: on a literal, or on a string. */
START_TEST(no_lane_starts_with_a_late_clear) {
    random_source random = seeded(1);
    byte_array symbols = random_symbol_array(&random, 9000, _i == 0 ? 256 : 12, 1);
    for (symbols.size = _i == 0 ? 3300 : 7000; symbols.size < (_i == 0 ? 3500U : 8000U);
         symbols.size++) {
        byte_array packed = {0};
        ASSERT_OK(run_codec((codec){0}, false, &symbols, SIZE_MAX, bytes_write, &packed));
        check_for_late_clears(&packed, &symbols);
        bytes_free(&packed);
    }
    bytes_free(&symbols);
}
END_TEST

/* A cycle of 254 codes: literals, and then a literal, a string or the entry that it completes. */
START_TEST(a_list_of_codes_is_packed_without_a_late_clear) {
    static const uint16_t ENDINGS[][4] = {{7, 1, 7}, {260, 2, 2, 3}, {510, 2, 252, 252}};
    lzgif_resources resources;
    lzg_account account;
    uint16_t codes[256] = {[253] = ENDINGS[_i][0], 256, 9};
    byte_array symbols = {0};
    for (uint16_t i = 0; i < 253; i++) {
        bytes_push(&symbols, codes[i] = i);
    }
    for (size_t i = 0; i < ENDINGS[_i][1]; i++) {
        bytes_push(&symbols, ENDINGS[_i][2 + i]);
    }
    bytes_push(&symbols, 9);
    ck_assert(lzg_resolve_resources(&resources, &account, NULL));
    lzg_buffer packed = {.resources = &resources};
    lzg_packer packer = lzg_packer_start(gif_rules(8));
    ck_assert(lzg_pack_cycles(&packer, codes, COUNT_OF(codes), false, &packed) &&
              lzg_pack_end(&packer, &packed));
    check_for_late_clears(&(byte_array){packed.bytes, packed.size, 0}, &symbols);
    lzg_buffer_free(&packed);
    bytes_free(&symbols);
}
END_TEST

TCase *lzw_tests(void) {
    TCase *tests = tcase_create("lzw");
    tcase_add_test(tests, worked_example_has_its_codes_and_events);
    tcase_add_loop_test(tests, every_code_size_round_trips_in_any_pieces, 0, 55);
    tcase_add_loop_test(tests, streams_may_end_at_any_width_boundary, 0, 4);
    tcase_add_test(tests, longest_strings_outlive_the_window);
    tcase_add_test(tests, faults_are_named_and_keep_what_came_before);
    tcase_add_loop_test(tests, no_lane_starts_with_a_late_clear, 0, 2);
    tcase_add_loop_test(tests, a_list_of_codes_is_packed_without_a_late_clear, 0, 3);
    tcase_add_test(tests, the_parser_uses_its_choices);
    tcase_add_loop_test(tests, polishing_saves_codes_and_keeps_to_the_choices, 0, 18);
    return tests;
}
