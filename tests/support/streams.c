#include "support/streams.h"

#include "base/numbers.h"

lzgif_status open_codec(codec settings, bool decodes, lzgif_write_fn *write, void *context,
                        lzgif_stream **stream) {
    settings.lzw.struct_size = sizeof settings.lzw;
    settings.lz77.struct_size = sizeof settings.lz77;
    settings.lz78.struct_size = sizeof settings.lz78;
    settings.lzw.resources = settings.resources;
    settings.lz77.resources = settings.resources;
    settings.lz78.resources = settings.resources;
    if (settings.kind == CODEC_LZ77) {
        return (decodes ? lzgif_lz77_decoder_create
                        : lzgif_lz77_encoder_create)(&settings.lz77, write, context, stream);
    }
    if (settings.kind == CODEC_LZ78) {
        return (decodes ? lzgif_lz78_decoder_create
                        : lzgif_lz78_encoder_create)(&settings.lz78, write, context, stream);
    }
    return (decodes ? lzgif_lzw_decoder_create : lzgif_lzw_encoder_create)(&settings.lzw, write,
                                                                           context, stream);
}

lzgif_status run_codec(codec settings, bool decodes, const byte_array *input, size_t piece,
                       lzgif_write_fn *write, void *context) {
    lzgif_stream *stream = NULL;
    lzgif_status status = open_codec(settings, decodes, write, context, &stream);
    if (status != LZGIF_OK) {
        return status;
    }
    for (size_t done = 0; done < input->size; done += min_size(piece, input->size - done)) {
        lzgif_stream_feed(stream, input->bytes + done, min_size(piece, input->size - done));
    }
    status = lzgif_stream_finish(stream);
    lzgif_stream_destroy(stream);
    return status;
}

bool round_trips(codec settings, const byte_array *input, size_t piece, byte_array *packed) {
    byte_array again = {0};
    byte_array whole = {0};
    byte_array pieced = {0};
    const bool is_same =
        run_codec(settings, false, input, SIZE_MAX, bytes_write, packed) == LZGIF_OK &&
        run_codec(settings, false, input, piece, bytes_write, &again) == LZGIF_OK &&
        run_codec(settings, true, packed, SIZE_MAX, bytes_write, &whole) == LZGIF_OK &&
        run_codec(settings, true, packed, piece, bytes_write, &pieced) == LZGIF_OK &&
        bytes_equal(packed, &again) && bytes_equal(input, &whole) && bytes_equal(input, &pieced);
    bytes_free(&again);
    bytes_free(&whole);
    bytes_free(&pieced);
    return is_same;
}
