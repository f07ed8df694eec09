/* The block parser's input: pieces of any size, seen as whole fields and chains of sub-blocks. */
#ifndef LZG_GIF_BLOCKS_INPUT_H
#define LZG_GIF_BLOCKS_INPUT_H

#include "base/assert.h"
#include "gif/format.h"

#include <stdbool.h>

typedef struct lzg_input {
    const uint8_t *next;
    size_t left;
    bool is_last;
    uint64_t offset;       /* of `next` in the file */
    size_t sub_block_left; /* bytes of the present sub-block */
    uint64_t length_bytes; /* of sub-blocks, since the owner last zeroed it */
    size_t gathered;       /* bytes of a field that a piece's end cut */
    uint8_t field[GIF_MAX_PALETTE_SIZE];
} lzg_input;

static inline void skip_input(lzg_input *input, size_t size) {
    input->next += size;
    input->left -= size;
    input->offset += size;
}

/* For a field that the piece does not hold whole. */
const uint8_t *lzg_input_gather(lzg_input *input, size_t size);

/* The next `size` bytes, valid until the next call. Null if the piece ends first: ask again for
 * the same size when there is more. */
static inline const uint8_t *take_input(lzg_input *input, size_t size) {
    ASSERT(size <= sizeof input->field && input->gathered < size);
    if (input->gathered > 0 || input->left < size) {
        return lzg_input_gather(input, size);
    }
    skip_input(input, size);
    return input->next - size;
}

/* Joins up to `capacity` bytes of sub-block data into `joined`, or skips them if that is null.
 * Returns how many; *ended says whether the chain's closing zero was read. */
size_t lzg_input_join(lzg_input *input, uint8_t *joined, size_t capacity, bool *ended);

#endif
