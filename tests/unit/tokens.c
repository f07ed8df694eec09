/* The tokens of LZ77 and LZ78, against worked examples and against searches by brute force. */
#include "lzgif/lzgif.h"
#include "suites.h"
#include "support/data.h"

#include <stdio.h>
#include <string.h>

typedef struct record {
    byte_array tokens;
    byte_array text; /* as a textbook writes them */
} record;

static void free_record(record *seen) {
    bytes_free(&seen->tokens);
    bytes_free(&seen->text);
}

static void print_lz77(byte_array *text, size_t offset, size_t length, const uint8_t *next) {
    char word[64];
    snprintf(word, sizeof word, "(%zu,%zu,%.1s)", offset, length,
             next != NULL ? (const char *)next : "");
    bytes_append(text, word, strlen(word));
}

static void print_lz78(byte_array *text, size_t phrase, const uint8_t *next) {
    char word[32];
    snprintf(word, sizeof word, "(%zu,%.1s)", phrase, next != NULL ? (const char *)next : "");
    bytes_append(text, word, strlen(word));
}

static bool keep_lz77(void *context, const lzgif_lz77_token *token) {
    record *seen = context;
    bytes_append(&seen->tokens, token, sizeof *token);
    print_lz77(&seen->text, token->offset, token->length,
               token->has_next ? (uint8_t[]){token->next, 0} : NULL);
    return true;
}

static bool keep_lz78(void *context, const lzgif_lz78_token *token) {
    record *seen = context;
    bytes_append(&seen->tokens, token, sizeof *token);
    print_lz78(&seen->text, token->phrase, token->has_next ? (uint8_t[]){token->next, 0} : NULL);
    return true;
}

static void check_lz77(const char *input, lzgif_lz77_options options, const char *expected) {
    record seen = {0};
    byte_array again = {0};
    options.struct_size = sizeof options;
    options.depth = LZGIF_LZ77_EXHAUSTIVE;
    ASSERT_OK(
        lzgif_lz77_tokenize(&options, (const uint8_t *)input, strlen(input), keep_lz77, &seen));
    ck_assert(strcmp(bytes_text(&seen.text), expected) == 0);
    const void *tokens = seen.tokens.bytes;
    ASSERT_OK(lzgif_lz77_expand(&options, tokens, seen.tokens.size / sizeof(lzgif_lz77_token),
                                bytes_write, &again));
    ck_assert_str_eq(bytes_text(&again), input);
    free_record(&seen);
    bytes_free(&again);
}

static void check_lz78(const char *input, lzgif_lz78_options options, const char *expected) {
    record seen = {0};
    byte_array again = {0};
    options.struct_size = sizeof options;
    ASSERT_OK(
        lzgif_lz78_tokenize(&options, (const uint8_t *)input, strlen(input), keep_lz78, &seen));
    ck_assert(strcmp(bytes_text(&seen.text), expected) == 0);
    const void *tokens = seen.tokens.bytes;
    ASSERT_OK(lzgif_lz78_expand(&options, tokens, seen.tokens.size / sizeof(lzgif_lz78_token),
                                bytes_write, &again));
    ck_assert_str_eq(bytes_text(&again), input);
    free_record(&seen);
    bytes_free(&again);
}

START_TEST(worked_examples_have_their_tokens) {
    check_lz77("ABRACADABRA", (lzgif_lz77_options){.window = 10, .lookahead = 5, .min_match = 1},
               "(0,0,A)(0,0,B)(0,0,R)(3,1,C)(2,1,D)(7,4,)");
    check_lz77("BLAHBLAHBLAH$",
               (lzgif_lz77_options){.window = 4096, .lookahead = 18, .min_match = 1},
               "(0,0,B)(0,0,L)(0,0,A)(0,0,H)(4,8,$)");
    check_lz77("abracadabrabracabra",
               (lzgif_lz77_options){.window = 20, .lookahead = 10, .min_match = 2},
               "(0,0,a)(0,0,b)(0,0,r)(0,0,a)(0,0,c)(0,0,a)(0,0,d)(7,4,b)(10,4,b)(5,2,)");
    check_lz78("ABRACADABRA", (lzgif_lz78_options){0}, "(0,A)(0,B)(0,R)(1,C)(1,D)(1,B)(3,A)");
    check_lz78("abababab", (lzgif_lz78_options){0}, "(0,a)(0,b)(1,b)(3,a)(2,)");
    check_lz78("aaaaaaaaaaaa", (lzgif_lz78_options){.max_phrases = 2},
               "(0,a)(1,a)(2,a)(0,a)(1,a)(2,a)");
    check_lz78("aaaaaaaaaaaa", (lzgif_lz78_options){.max_phrases = 2, .freeze = true},
               "(0,a)(1,a)(2,a)(2,a)(2,a)");
}
END_TEST

static byte_array random_letters(random_source *random) {
    const size_t size = random_below(random, 1500);
    const uint32_t letters = 1 + random_below(random, 4);
    byte_array text = random_symbol_array(random, size, letters, 1 + random_below(random, 9));
    for (size_t i = 0; i < text.size; i++) {
        text.bytes[i] += 'a';
    }
    return text;
}

START_TEST(an_exhaustive_search_finds_the_longest_and_nearest) {
    random_source random = seeded(_i);
    byte_array text = random_letters(&random);
    byte_array expected = {0};
    lzgif_lz77_options options = {.window = 1 + random_below(&random, 300)};
    options.lookahead = 1 + random_below(&random, 40);
    options.min_match = 1 + random_below(&random, min_u32(options.lookahead, 12));
    for (size_t at = 0, best = 0; at < text.size; at += best + 1) {
        size_t nearest = 0;
        best = 0;
        for (size_t offset = 1; offset <= min_size(at, options.window); offset++) {
            size_t length = 0;
            while (length < min_size(text.size - at, options.lookahead) &&
                   text.bytes[at + length] == text.bytes[at + length - offset]) {
                length++;
            }
            nearest = length > best && length >= options.min_match ? offset : nearest;
            best = nearest == offset ? length : best;
        }
        print_lz77(&expected, nearest, best, text.bytes + at + best);
    }
    check_lz77(bytes_text(&text), options, bytes_text(&expected));
    bytes_free(&text);
    bytes_free(&expected);
}
END_TEST

START_TEST(the_trie_finds_what_a_list_of_phrases_does) {
    random_source random = seeded(_i);
    byte_array text = random_letters(&random);
    byte_array expected = {0};
    const lzgif_lz78_options options = {.max_phrases = 1 + random_below(&random, 99),
                                        .freeze = _i % 2 == 1};
    size_t starts[100] = {0};
    size_t lengths[100] = {0};
    for (size_t at = 0, count = 0; at < text.size;) {
        size_t best = 0;
        for (size_t i = 1; i <= count; i++) {
            const bool matches = lengths[i] <= text.size - at &&
                                 memcmp(text.bytes + starts[i], text.bytes + at, lengths[i]) == 0;
            best = matches && lengths[i] > lengths[best] ? i : best;
        }
        const size_t length = lengths[best] + 1;
        print_lz78(&expected, best, text.bytes + at + lengths[best]);
        if (count < options.max_phrases) {
            starts[++count] = at;
            lengths[count] = length;
        } else if (!options.freeze) {
            count = 0;
        }
        at += length;
    }
    check_lz78(bytes_text(&text), options, bytes_text(&expected));
    bytes_free(&text);
    bytes_free(&expected);
}
END_TEST

START_TEST(impossible_tokens_end_the_output) {
    static const lzgif_lz77_token WRONG[] = {{3, 1, 0, false},
                                             {0, 1, 'x', true},
                                             {1, 0, 'x', true},
                                             {1, LZGIF_LZ77_MAX_LOOKAHEAD + 1, 0, false}};
    byte_array output = {0};
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) {
        const lzgif_lz77_token tokens[] = {{0, 0, 'a', true}, WRONG[i], {0, 0, 'b', true}};
        ck_assert_int_eq(lzgif_lz77_expand(NULL, tokens, 3, bytes_write, &output),
                         LZGIF_ERROR_BAD_CODE);
    }
    const lzgif_lz78_token tokens[] = {{0, 'c', true}, {2, 'd', true}};
    ck_assert_int_eq(lzgif_lz78_expand(NULL, tokens, 2, bytes_write, &output),
                     LZGIF_ERROR_BAD_CODE);
    ck_assert_str_eq(bytes_text(&output), "aaaac");
    ck_assert_int_eq(lzgif_lz77_expand(NULL, NULL, 1, bytes_write, NULL), LZGIF_ERROR_ARGUMENT);
    ck_assert_int_eq(lzgif_lz78_expand(NULL, tokens, 1, NULL, NULL), LZGIF_ERROR_ARGUMENT);
    ck_assert_int_eq(lzgif_lz77_tokenize(NULL, NULL, 1, keep_lz77, NULL), LZGIF_ERROR_ARGUMENT);
    ck_assert_int_eq(lzgif_lz78_tokenize(NULL, NULL, 0, NULL, NULL), LZGIF_ERROR_ARGUMENT);
    bytes_free(&output);
}
END_TEST

TCase *token_tests(void) {
    TCase *tests = tcase_create("tokens");
    tcase_add_test(tests, worked_examples_have_their_tokens);
    tcase_add_loop_test(tests, an_exhaustive_search_finds_the_longest_and_nearest, 0, 40);
    tcase_add_loop_test(tests, the_trie_finds_what_a_list_of_phrases_does, 0, 20);
    tcase_add_test(tests, impossible_tokens_end_the_output);
    return tests;
}
