/* Inputs of the kinds that compressors treat differently. */
#ifndef TESTS_SUPPORT_DATA_H
#define TESTS_SUPPORT_DATA_H

#include "support/bytes.h"
#include "support/random.h"

typedef enum data_kind {
    DATA_EMPTY,
    DATA_ONE_BYTE,
    DATA_RUNS,
    DATA_NOISE,
    DATA_TEXT,
    DATA_MIXED,
    DATA_KINDS
} data_kind;

/* The first two kinds have sizes of their own. */
byte_array random_data(random_source *random, data_kind kind, size_t size);

byte_array random_symbol_array(random_source *random, size_t size, uint32_t bound,
                               uint32_t longest_run);

byte_array text_array(const char *text);

#endif
