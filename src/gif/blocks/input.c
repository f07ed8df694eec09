#include "gif/blocks/input.h"

#include <string.h>

const uint8_t *lzg_input_gather(lzg_input *input, size_t size) {
    const uint8_t *start = input->next;
    if (input->left == 0) {
        return NULL;
    }
    const size_t taken = min_size(size - input->gathered, input->left);
    memcpy(input->field + input->gathered, start, taken);
    skip_input(input, taken);
    input->gathered += taken;
    if (input->gathered < size) {
        return NULL;
    }
    input->gathered = 0;
    return input->field;
}

size_t lzg_input_join(lzg_input *input, uint8_t *joined, size_t capacity, bool *ended) {
    size_t size = 0;
    *ended = false;
    while (input->left > 0 && size < capacity) {
        if (input->sub_block_left == 0) {
            input->sub_block_left = *input->next;
            skip_input(input, 1);
            input->length_bytes++;
            if (input->sub_block_left == 0) {
                *ended = true;
                break;
            }
        }
        const size_t taken =
            min_size(min_size(input->sub_block_left, input->left), capacity - size);
        if (joined != NULL && taken == GIF_MAX_SUB_BLOCK) {
            /* Nearly all are full, and a constant size compiles to straight moves. */
            memcpy(joined + size, input->next, GIF_MAX_SUB_BLOCK);
        } else if (joined != NULL) {
            memmove(joined + size, input->next, taken);
        }
        skip_input(input, taken);
        input->sub_block_left -= taken;
        size += taken;
    }
    return size;
}
