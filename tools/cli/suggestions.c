#include "cli/suggestions.h"

#include "support/memory.h"
#include "support/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_NAME = 32 };

/* How gifsicle, gifski, ffmpeg, ImageMagick and cwebp spell our options. */
static const struct {
    const char *ours;
    const char *theirs; /* between spaces */
} PEER_SPELLINGS[] = {
    {"plays", " l loop loops loopcount no-loopcount repeat once "},
    {"width", " W w s resize resize-width resize-fit resize-fit-width geometry "},
    {"height", " H resize-height resize-fit-height "},
    {"rotate", " rotate- transpose "},
    {"flip", " flip-horizontal flip-vertical flop hflip vflip mirror "},
    {"drop", " delete "},
    {"palette", " use-colormap remap fixed-color "},
    {"whole-frames", " U unoptimize coalesce "},
    {"filter", " resize-method sws_flags "},
    {"quality", " q Q q:v qscale crf lossy lossy-quality motion-quality lossless "},
    {"effort", " O m optimize fast extra preset "},
    {"colors", " k max_colors "},
    {"fps", " r rate framerate frame-rate "},
    {"delay", " d "},
    {"start", " ss seek "},
    {"duration", " t to end length "},
    {"speed", " fast-forward "},
    {"in-place", " b batch "},
    {"strip", " no-comments no-extensions "},
    {"threads", " j jobs "},
    {"quiet", " q silent no-warnings "},
};

/* Levenshtein's, one row at a time. */
static size_t edit_distance(const char *typed, size_t length, const char *name) {
    const size_t name_length = smaller(strlen(name), MAX_NAME);
    size_t row[MAX_NAME + 1];
    for (size_t j = 0; j <= MAX_NAME; j++) {
        row[j] = j;
    }
    for (size_t i = 1; i <= length; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= name_length; j++) {
            const size_t replaced = diagonal + (typed[i - 1] != name[j - 1]);
            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[name_length];
}

suggestion suggestion_for(const char *typed, size_t length) {
    return (suggestion){typed, length, NULL, 2 + length / 3};
}

/* The start of a name is as good as one wrong letter. */
void consider(suggestion *nearest, const char *name) {
    const bool is_start =
        nearest->length > 0 && strncmp(nearest->typed, name, nearest->length) == 0;
    const size_t distance = is_start ? 1 : edit_distance(nearest->typed, nearest->length, name);
    if (distance < nearest->distance) {
        nearest->best = name;
        nearest->distance = distance;
    }
}

static bool is_spelled_by_peers(const char *ours, const char *typed, size_t length) {
    char spaced[MAX_NAME];
    /* Theirs take a number without a space, as in -O3. */
    while (length > 0 && isdigit((unsigned char)typed[length - 1])) {
        length--;
    }
    if (length + sizeof "  " > sizeof spaced) {
        return false;
    }
    spaced[0] = ' ';
    memcpy(spaced + 1, typed, length);
    memcpy(spaced + 1 + length, " ", sizeof " ");
    for (size_t i = 0; i < COUNT_OF(PEER_SPELLINGS); i++) {
        if (strcmp(PEER_SPELLINGS[i].ours, ours) == 0) {
            return strstr(PEER_SPELLINGS[i].theirs, spaced) != NULL;
        }
    }
    return false;
}

const char *suggest_option(const option *options, const char *word, size_t length) {
    const size_t dashes = strspn(word, "-");
    suggestion nearest = suggestion_for(word + dashes, length - dashes);
    for (const option *known = options; known->name != NULL; known++) {
        if (is_spelled_by_peers(known->name, nearest.typed, nearest.length)) {
            return known->name;
        }
        consider(&nearest, known->name);
    }
    return nearest.best;
}
