#include "base/numbers.h"
#include "lzgif/reader.h"

static const struct {
    const char *name;
    const char *message;
} ODDITIES[] = {
#define ODDITY_TEXT(name, bit, word, meaning) [bit] = {word, meaning},
    LZGIF_ODDITY_LIST(ODDITY_TEXT)
#undef ODDITY_TEXT
};

static bool has_known_oddity(uint32_t oddities) {
    return oddities != 0 && trailing_zeros(oddities) < COUNT_OF(ODDITIES);
}

const char *lzgif_oddity_name(uint32_t oddities) {
    return has_known_oddity(oddities) ? ODDITIES[trailing_zeros(oddities)].name : NULL;
}

const char *lzgif_oddity_message(uint32_t oddities) {
    return has_known_oddity(oddities) ? ODDITIES[trailing_zeros(oddities)].message : NULL;
}
