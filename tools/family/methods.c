#include "family/methods.h"

#include "support/text.h"

const method *method_of(uint32_t choice) {
    return choice == METHOD_LZ77   ? &LZ77_METHOD
           : choice == METHOD_LZ78 ? &LZ78_METHOD
                                   : &LZW_METHOD;
}

coding coding_for(const method_options *options, const lzgif_resources *resources) {
    return (coding){
        .lz77 = {.struct_size = sizeof(lzgif_lz77_options),
                 .resources = resources,
                 .window = options->window > 0 ? options->window : LZGIF_LZ77_DEFAULT_WINDOW,
                 .lookahead =
                     options->lookahead > 0 ? options->lookahead : LZGIF_LZ77_MAX_LOOKAHEAD,
                 .min_match = options->min_match,
                 .depth = options->exhaustive ? LZGIF_LZ77_EXHAUSTIVE : options->depth},
        .lz78 = {.struct_size = sizeof(lzgif_lz78_options),
                 .resources = resources,
                 .max_phrases =
                     options->phrases > 0 ? options->phrases : LZGIF_LZ78_DEFAULT_PHRASES,
                 .freeze = options->freeze},
        .lzw = {.struct_size = sizeof(lzgif_lzw_options),
                .resources = resources,
                .form = LZGIF_LZW_UNIX,
                .max_width = options->bits > 0 ? options->bits : LZGIF_LZW_MOST_MAX_WIDTH},
    };
}

bool options_suit_methods(const method_options *options, const choice_list *methods) {
    const struct {
        const char *name;
        bool is_given;
        uint32_t owner;
    } owned[] = {
        {"window", options->window > 0, METHOD_LZ77},
        {"lookahead", options->lookahead > 0, METHOD_LZ77},
        {"min-match", options->min_match > 0, METHOD_LZ77},
        {"depth", options->depth > 0, METHOD_LZ77},
        {"exhaustive", options->exhaustive, METHOD_LZ77},
        {"phrases", options->phrases > 0, METHOD_LZ78},
        {"freeze", options->freeze, METHOD_LZ78},
        {"bits", options->bits > 0, METHOD_LZW},
        {"alphabet", options->alphabet != NULL, METHOD_LZW},
    };
    for (size_t i = 0; i < COUNT_OF(owned); i++) {
        bool is_used = !owned[i].is_given;
        for (size_t k = 0; k < methods->count; k++) {
            is_used |= methods->items[k] == owned[i].owner;
        }
        if (!is_used) {
            return FAIL(NULL, "--%s belongs to --method %s", owned[i].name,
                        method_of(owned[i].owner)->name);
        }
    }
    return options->lookahead == 0 || options->min_match <= options->lookahead ||
           FAIL(NULL, "--min-match is more than --lookahead, so nothing could match");
}
