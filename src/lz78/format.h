/* What the encoder and the decoder of LZ78 agree on. A token is packed as its phrase, in as many
 * bits as the highest phrase has, and its byte. A stored block empties the dictionary. */
#ifndef LZG_LZ78_FORMAT_H
#define LZG_LZ78_FORMAT_H

#include "base/bits.h"
#include "base/resources.h"
#include "lzgif/lz78.h"

static inline bool resolve_lz78_options(lzgif_lz78_options *options,
                                        const lzgif_lz78_options *given) {
    const bool is_copied = lzg_copy_sized(options, sizeof *options, given);
    options->max_phrases = nonzero_or(options->max_phrases, LZGIF_LZ78_DEFAULT_PHRASES);
    return is_copied && options->max_phrases <= LZGIF_LZ78_MAX_PHRASES;
}

#endif
