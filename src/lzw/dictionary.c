#include "lzw/dictionary.h"

#include "base/resources.h"

bool lzg_dictionary_start(lzg_dictionary *dictionary, const lzg_code_rules *rules,
                          const lzgif_resources *resources) {
    const bool wide = is_wide(rules);
    if (dictionary->slots == NULL) {
        dictionary->slots =
            lzg_allocate(resources, log_start(wide) + log_size(wide), sizeof(uint32_t));
        if (dictionary->slots == NULL) {
            return false;
        }
        memset(dictionary->slots, 0, log_start(wide) * sizeof(uint32_t));
        dictionary->log = dictionary->slots + log_start(wide);
    }
    lzg_dictionary_clear(dictionary);
    dictionary->is_wide = wide;
    dictionary->first = rules->first;
    dictionary->limit = code_limit(rules);
    dictionary->next = dictionary->first;
    return true;
}

bool lzg_dictionary_allow_runs(lzg_dictionary *dictionary, const lzgif_resources *resources) {
    if (dictionary->runs == NULL) {
        dictionary->runs = lzg_allocate(resources, LZW_SYMBOLS, LONGEST_RUN * sizeof(uint16_t));
    }
    return dictionary->runs != NULL;
}

void lzg_dictionary_clear(lzg_dictionary *dictionary) {
    const uint32_t end = min_u32(dictionary->next, dictionary->limit);
    if (dictionary->is_wide) {
        memset(dictionary->slots, 0, WIDE_SLOTS * sizeof(uint32_t));
    } else {
        for (uint32_t number = dictionary->first; number < end; number++) {
            dictionary->slots[low_u16(dictionary->log[number])] = 0;
        }
    }
    dictionary->next = dictionary->first;
    memset(dictionary->known_run, 0, sizeof dictionary->known_run);
}

void lzg_dictionary_free(lzg_dictionary *dictionary, const lzgif_resources *resources) {
    lzg_release(resources, dictionary->slots);
    lzg_release(resources, dictionary->runs);
    *dictionary = (lzg_dictionary){0};
}

uint32_t lzg_dictionary_run(lzg_dictionary *dictionary, uint32_t symbol, size_t *repeats) {
    uint16_t *codes = dictionary->runs + (size_t)symbol * LONGEST_RUN;
    size_t known = dictionary->known_run[symbol];
    codes[0] = low_u16(symbol);
    while (known < *repeats && known + 1 < LONGEST_RUN) {
        const uint16_t longer = low_u16(dictionary_find(dictionary->slots, codes[known], symbol));
        if (longer == 0) {
            break;
        }
        codes[++known] = longer;
    }
    dictionary->known_run[symbol] = low_u16(known);
    *repeats = min_size(*repeats, known);
    return codes[*repeats];
}
