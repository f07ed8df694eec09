#include "family/methods.h"

#include "support/text.h"

const method *method_of(uint32_t choice) {
    return choice == METHOD_LZ77   ? &LZ77_METHOD
           : choice == METHOD_LZ78 ? &LZ78_METHOD
                                   : &LZW_METHOD;
}

coding coding_for(const method_options *asked, const lzgif_resources *resources) {
    return (coding){
        .lz77 = {.struct_size = sizeof(lzgif_lz77_options),
                 .resources = resources,
                 .window = asked->window > 0 ? asked->window : LZGIF_LZ77_DEFAULT_WINDOW,
                 .lookahead = asked->lookahead > 0 ? asked->lookahead : LZGIF_LZ77_MAX_LOOKAHEAD,
                 .min_match = asked->min_match,
                 .depth = asked->exhaustive ? LZGIF_LZ77_EXHAUSTIVE : asked->depth},
        .lz78 = {.struct_size = sizeof(lzgif_lz78_options),
                 .resources = resources,
                 .max_phrases = asked->phrases > 0 ? asked->phrases : LZGIF_LZ78_DEFAULT_PHRASES,
                 .freeze = asked->freeze},
        .lzw = {.struct_size = sizeof(lzgif_lzw_options),
                .resources = resources,
                .form = LZGIF_LZW_UNIX,
                .max_width = asked->bits > 0 ? asked->bits : LZGIF_LZW_MOST_MAX_WIDTH},
    };
}

bool options_suit_methods(const method_options *asked, const choice_list *methods) {
    const struct {
        const char *name;
        bool is_given;
        uint32_t owner;
    } options[] = {
        {"window", asked->window > 0, METHOD_LZ77},
        {"lookahead", asked->lookahead > 0, METHOD_LZ77},
        {"min-match", asked->min_match > 0, METHOD_LZ77},
        {"depth", asked->depth > 0, METHOD_LZ77},
        {"exhaustive", asked->exhaustive, METHOD_LZ77},
        {"phrases", asked->phrases > 0, METHOD_LZ78},
        {"freeze", asked->freeze, METHOD_LZ78},
        {"bits", asked->bits > 0, METHOD_LZW},
        {"alphabet", asked->alphabet != NULL, METHOD_LZW},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        bool is_used = !options[i].is_given;
        for (size_t k = 0; k < methods->count; k++) {
            is_used |= methods->items[k] == options[i].owner;
        }
        if (!is_used) {
            return FAIL(NULL, "--%s belongs to --method %s", options[i].name,
                        method_of(options[i].owner)->name);
        }
    }
    return asked->lookahead == 0 || asked->min_match <= asked->lookahead ||
           FAIL(NULL, "--min-match is more than --lookahead, so nothing could match");
}
