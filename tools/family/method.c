#include "family/method.h"

lzgif_status run_method(const method *chosen, const coding *settings, bool decodes,
                        const byte_list *input, byte_list *output) {
    lzgif_stream *stream = NULL;
    lzgif_status status = chosen->open(
        settings, decodes, output != NULL ? list_write : discard_bytes, output, &stream);
    if (status == LZGIF_OK) {
        lzgif_stream_feed(stream, input->bytes, input->size);
        status = lzgif_stream_finish(stream);
    }
    lzgif_stream_destroy(stream);
    return status;
}

void keep_token(void *tokens, const token *found) {
    list_append(tokens, found, sizeof *found);
}
