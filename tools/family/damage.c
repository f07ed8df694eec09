/* A trial changes one field of one token to another value that could stand there, and decodes.
 * Each token's output is compared with what that token gave before, so that a change of length
 * does not count all that it merely shifts. Whatever follows a refusal is lost, and counts. */
#include "family/damage.h"

#include "family/trace.h"

#include <stdlib.h>

enum { UNIX_CLEAR_CODE = 256 };

/* SplitMix64. */
static uint32_t random_below(uint64_t *state, uint64_t bound) {
    uint64_t mixed = *state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return ((mixed ^ mixed >> 31) % bound) & UINT32_MAX;
}

/* `least` is below `most`, and `value` lies between them. */
static uint32_t other_than(uint32_t value, uint32_t least, uint32_t most, uint64_t *random) {
    const uint32_t drawn = least + random_below(random, most - least);
    return drawn + (drawn >= value);
}

/* False if the field that was drawn has no other value. */
static bool corrupt(const method *chosen, token *victim, const step *taken, uint64_t *random) {
    const uint32_t field = random_below(random, chosen->numbers + 1);
    const uint32_t least = chosen == &LZ77_METHOD;
    if (field == 0 && victim->reference >= least && taken->highest > least) {
        victim->reference = other_than(victim->reference, least, taken->highest, random);
        /* A clear code would move the codes that follow, and so change more than one. */
        return chosen != &LZW_METHOD || (taken->size > 0 && victim->reference != UNIX_CLEAR_CODE);
    }
    if (field == 1 && victim->has_next) {
        victim->next = other_than(victim->next, 0, UINT8_MAX, random) & UINT8_MAX;
        return true;
    }
    if (field == 2 && victim->length > 0) {
        victim->length = other_than(victim->length, 1, 2 * victim->length, random);
        return true;
    }
    return false;
}

typedef struct tally {
    const trace *clean;
    size_t index;
    size_t position; /* in the clean text */
    uint64_t spoilt;
} tally;

static void count_step(void *context, const step *taken) {
    tally *count = context;
    const step *steps = list_items(&count->clean->steps);
    const size_t size = steps[count->index++].size;
    const uint8_t *right = count->clean->text.bytes + count->position;
    const size_t common = size < taken->size ? size : taken->size;
    count->spoilt += size + taken->size - 2 * common;
    for (size_t i = 0; i < common; i++) {
        count->spoilt += right[i] != taken->bytes[i];
    }
    count->position += size;
}

static lzgif_status run_trial(trace *clean, uint64_t *random, uint64_t *spoilt) {
    token *tokens = list_items(&clean->tokens);
    const step *steps = list_items(&clean->steps);
    size_t index = 0;
    token victim;
    do {
        index = random_below(random, step_count(clean));
        victim = tokens[index];
    } while (!corrupt(clean->owner, &victim, &steps[index], random));
    const token original = tokens[index];
    tally count = {.clean = clean};
    coding lenient = clean->settings;
    lenient.lz77.lookahead = LZGIF_LZ77_MAX_LOOKAHEAD;
    tokens[index] = victim;
    const lzgif_status status = clean->owner->expand(&lenient, &clean->tokens, count_step, &count);
    tokens[index] = original;
    *spoilt = count.spoilt + clean->text.size - count.position;
    return status == LZGIF_ERROR_BAD_CODE ? LZGIF_OK : status;
}

static int compare_counts(const void *a, const void *b) {
    const uint64_t *first = a;
    const uint64_t *second = b;
    return (*first > *second) - (*first < *second);
}

lzgif_status measure_damage(const method *chosen, const coding *settings, const byte_list *input,
                            uint32_t trials, uint32_t seed, damage *result) {
    const byte_list sample = {
        input->bytes, input->size < DAMAGE_SAMPLE_SIZE ? input->size : DAMAGE_SAMPLE_SIZE, 0};
    trace clean = {.owner = chosen, .settings = *settings};
    uint64_t *counts = allocate_zeroed(trials, sizeof *counts);
    uint64_t random = seed;
    uint64_t total = 0;
    lzgif_status status = chosen->tokenize(settings, &sample, keep_token, &clean.tokens);
    if (status == LZGIF_OK) {
        status = follow_tokens(&clean);
    }
    for (size_t i = 0; status == LZGIF_OK && sample.size > 0 && i < trials; i++) {
        status = run_trial(&clean, &random, &counts[i]);
        total += counts[i];
        show_progress((double)i / trials, "damaging %s", chosen->name);
    }
    qsort(counts, trials, sizeof *counts, compare_counts);
    *result = (damage){counts[trials / 2], (double)total / trials, counts[trials - 1]};
    free(counts);
    free_trace(&clean);
    return status;
}
