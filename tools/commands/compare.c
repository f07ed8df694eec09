#include "commands/commands.h"
#include "commands/groups.h"
#include "family/damage.h"
#include "family/entropy.h"
#include "family/methods.h"
#include "input/formats.h"
#include "input/indexes.h"
#include "support/table.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TRIALS = 100000 };

typedef struct compare_options {
    common_options common;
    method_options method;
    bool bytes;
    bool damage;
    uint32_t trials;
    optional_count seed;
} compare_options;

enum { DEFAULT_TRIALS = 100, DAMAGE_COLUMNS = 3 };

/* A short run is repeated for this long, and the fastest counts. */
static const double LEAST_SECONDS = 0.05;

typedef struct subject {
    const char *name;
    byte_list bytes;
    bool is_indexes;
} subject;

typedef struct outcome {
    const method *chosen;
    uint64_t tokens;
    uint64_t bytes;
    double seconds[2]; /* to compress, and to decompress */
    damage spoilt;
} outcome;

static bool read_subject(const compare_options *options, subject *data) {
    input_file input = {0};
    bool is_read = input_open_even_empty(&input, options->common.inputs[0]);
    if (is_read && !options->bytes && is_picture(&input)) {
        is_read = input_rewind(&input) &&
                  read_indexes(&input, &options->common.resources, &data->bytes) &&
                  input_rewind(&input);
        data->is_indexes = data->bytes.size > 0;
    }
    is_read = is_read && (data->is_indexes || input_read_all(&input, &data->bytes));
    data->name = input.name;
    input_close(&input);
    return is_read;
}

static lzgif_status time_method(outcome *result, const coding *settings, bool decodes,
                                const byte_list *input, byte_list *output) {
    const double start = seconds_now();
    double *best = &result->seconds[decodes];
    double last = start;
    lzgif_status status = LZGIF_OK;
    for (size_t runs = 0; status == LZGIF_OK && last - start < LEAST_SECONDS; runs++) {
        output->size = 0;
        status = run_method(result->chosen, settings, decodes, input, output);
        const double now = seconds_now();
        *best = runs == 0 || now - last < *best ? now - last : *best;
        last = now;
    }
    return status;
}

static void count_token(void *count, const token *found) {
    (void)found;
    ++*(uint64_t *)count;
}

static uint32_t trials_of(const compare_options *options) {
    return options->trials > 0 ? options->trials : DEFAULT_TRIALS;
}

static bool try_method(const compare_options *options, const subject *data, outcome *result) {
    const coding settings = coding_for(&options->method, &options->common.resources);
    const byte_list *input = &data->bytes;
    byte_list packed = {0};
    byte_list unpacked = {0};
    show_progress(-1, "%s", result->chosen->name);
    lzgif_status status = result->chosen->tokenize(&settings, input, count_token, &result->tokens);
    if (status == LZGIF_OK) {
        status = time_method(result, &settings, false, input, &packed);
    }
    if (status == LZGIF_OK) {
        status = time_method(result, &settings, true, &packed, &unpacked);
    }
    const bool is_same =
        unpacked.size == input->size &&
        (input->size == 0 || memcmp(unpacked.bytes, input->bytes, input->size) == 0);
    result->bytes = packed.size;
    free(packed.bytes);
    free(unpacked.bytes);
    if (status == LZGIF_OK && options->damage) {
        status = measure_damage(result->chosen, &settings, input, trials_of(options),
                                options->seed.value, &result->spoilt);
    }
    return (status == LZGIF_OK || fail_with_status(data->name, status)) &&
           (is_same || FAIL(data->name, "%s did not give back its input", result->chosen->name));
}

static void print_outcome(table *rows, const compare_options *options, size_t size,
                          const outcome *result) {
    cell_word(rows, result->chosen->name);
    cell_count(rows, result->tokens);
    cell_count(rows, result->bytes);
    cell_real(rows, (double)size / (double)result->bytes, 3);
    cell_real(rows, size > 0 ? 8 * (double)result->bytes / (double)size : 0, 3);
    for (size_t i = 0; i < COUNT_OF(result->seconds); i++) {
        cell_real(rows, result->seconds[i] > 0 ? (double)size / result->seconds[i] / 1e6 : 0, 1);
    }
    if (options->damage) {
        cell_count(rows, result->spoilt.median);
        cell_real(rows, result->spoilt.mean, 1);
        cell_count(rows, result->spoilt.most);
    }
}

static void print_outcomes(const compare_options *options, const subject *data,
                           const outcome *results, size_t count) {
    static const column COLUMNS[] = {{"method", NULL, 0, true},
                                     {"tokens", NULL, 9, false},
                                     {"bytes", NULL, 9, false},
                                     {"ratio", NULL, 8, false},
                                     {"bits_per_byte", "bits/byte", 0, false},
                                     {"compress_mb_per_s", "in MB/s", 0, false},
                                     {"decompress_mb_per_s", "out MB/s", 0, false},
                                     {"damage_median", "spoilt: median", 0, false},
                                     {"damage_mean", "mean", 8, false},
                                     {"damage_max", "most", 7, false},
                                     {0}};
    table rows = table_of(
        COLUMNS, options->common.json ? TABLE_JSON_ITEMS : style_asked(&options->common), stdout);
    rows.count -= options->damage ? 0 : DAMAGE_COLUMNS;
    print_headings(&rows);
    for (size_t i = 0; i < count; i++) {
        print_outcome(&rows, options, data->bytes.size, &results[i]);
    }
}

static void print_opening(const compare_options *options, const subject *data) {
    const double entropy = order_0_entropy(&data->bytes);
    const rate_estimate rate = estimate_entropy_rate(&data->bytes);
    if (options->common.json) {
        fputs("{\"file\":", stdout);
        print_json_string(stdout, data->name, strlen(data->name));
        printf(
            ",\"data\":\"%s\",\"bytes\":%zu,\"entropy\":%.4f,\"lz78_estimate\":%.4f,\"methods\":[",
            data->is_indexes ? "indexes" : "bytes", data->bytes.size, entropy, rate.bits);
        return;
    }
    print_for_terminal(stdout, data->name, strlen(data->name));
    printf(": %zu %s\n", data->bytes.size, data->is_indexes ? "palette indexes" : "bytes");
    printf("Order-0 entropy: %.3f bits a byte\n", entropy);
    printf("LZ78 estimate of the entropy rate: %.3f bits a byte (%" PRIu64 " phrases in %" PRIu64
           " bytes)\n\n",
           rate.bits, rate.phrases, rate.bytes);
}

static void print_closing(const compare_options *options, const subject *data) {
    fputs(options->common.json ? "]}\n" : "\nEach round trip gave back the input.\n", stdout);
    if (options->damage && !options->common.json) {
        printf("Spoilt: output bytes that one wrong token changes, over %" PRIu32 " trials%s.\n",
               trials_of(options),
               data->bytes.size > DAMAGE_SAMPLE_SIZE ? " on the first MiB" : "");
    }
}

static int run_compare(const void *given) {
    const compare_options *options = given;
    const choice_list methods =
        options->method.methods.count > 0
            ? options->method.methods
            : (choice_list){{METHOD_LZ77, METHOD_LZ78, METHOD_LZW}, MAX_CHOICES};
    if (!options_suit_methods(&options->method, &methods)) {
        return EXIT_USAGE;
    }
    subject data = {0};
    outcome results[MAX_CHOICES] = {0};
    bool is_done = read_subject(options, &data);
    for (size_t i = 0; is_done && i < methods.count; i++) {
        results[i].chosen = method_of(methods.items[i]);
        is_done = try_method(options, &data, &results[i]);
    }
    erase_progress();
    if (is_done && options->common.csv) {
        print_outcomes(options, &data, results, methods.count);
    } else if (is_done) {
        print_opening(options, &data);
        print_outcomes(options, &data, results, methods.count);
        print_closing(options, &data);
    }
    free(data.bytes.bytes);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(compare_options, field)
static const option OWN_GROUP[] = {
    {"bytes", AT(bytes), FLAG, "take a picture's bytes, not its palette indexes"},
    {"damage", AT(damage), FLAG, "count the bytes that one corrupted token spoils"},
    {"trials", AT(trials), COUNT(1, MAX_TRIALS), "for --damage (100)"},
    {"seed", AT(seed), OPTIONAL_COUNT(UINT32_MAX), "for --damage (0)"},
    {0},
};

const command COMPARE_COMMAND = {
    .name = "compare",
    .arguments = "IN",
    .summary = "The three methods side by side",
    .options_size = sizeof(compare_options),
    .groups = {{METHOD_GROUP, AT(method)},
               {OWN_GROUP, 0},
               {CSV_GROUP, 0},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_compare,
};
