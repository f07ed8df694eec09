#include "family/entropy.h"

#include "lzgif/lz78.h"

#include <math.h>
#include <stdlib.h>

double order_0_entropy(const byte_list *input) {
    uint64_t counts[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < input->size; i++) {
        counts[input->bytes[i]]++;
    }
    double bits = 0;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        const double share = counts[byte] > 0 ? (double)counts[byte] / (double)input->size : 1;
        bits -= share * log2(share);
    }
    return bits;
}

typedef struct phrase_count {
    rate_estimate estimate;
    uint32_t lengths[LZGIF_LZ78_MAX_PHRASES + 1];
} phrase_count;

static bool count_phrase(void *context, const lzgif_lz78_token *found) {
    phrase_count *count = context;
    const uint32_t length = count->lengths[found->phrase] + found->has_next;
    count->lengths[++count->estimate.phrases] = length;
    count->estimate.bytes += length;
    return count->estimate.phrases < LZGIF_LZ78_MAX_PHRASES;
}

rate_estimate estimate_entropy_rate(const byte_list *input) {
    const lzgif_lz78_options options = {.struct_size = sizeof options,
                                        .max_phrases = LZGIF_LZ78_MAX_PHRASES};
    phrase_count *count = allocate_zeroed(1, sizeof *count);
    if (lzgif_lz78_tokenize(&options, input->bytes, input->size, count_phrase, count) ==
        LZGIF_ERROR_MEMORY) {
        exit_without_memory();
    }
    rate_estimate estimate = count->estimate;
    free(count);
    if (estimate.bytes > 0) {
        estimate.bits =
            (double)estimate.phrases * log2((double)estimate.bytes) / (double)estimate.bytes;
    }
    return estimate;
}
