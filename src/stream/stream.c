#include "stream/stream.h"

#include "base/numbers.h"
#include "base/resources.h"

void *lzg_stream_create(const lzg_stream_kind *kind, lzg_stream_order order, lzgif_status *status) {
    lzgif_resources resources;
    lzg_account account;
    *status = LZGIF_ERROR_ARGUMENT;
    if (order.stream == NULL) {
        return NULL;
    }
    *order.stream = NULL;
    if (order.write == NULL || !order.are_options_valid ||
        !lzg_resolve_resources(&resources, &account, order.resources)) {
        return NULL;
    }
    lzgif_stream *made = lzg_allocate_zeroed(&resources, 1, kind->size);
    *status = made != NULL ? LZGIF_OK : lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    if (made != NULL) {
        const uint64_t room = order.expands ? resources.max_decompressed_bytes : UINT64_MAX;
        *made = (lzgif_stream){.kind = kind, .outlet = {order.write, order.write_context, room}};
        lzg_move_resources(&made->resources, &made->account, &resources, &account);
    }
    *order.stream = made;
    return made;
}

lzgif_status lzg_stream_confirm(lzgif_stream **stream, bool has_memory) {
    if (has_memory) {
        return LZGIF_OK;
    }
    const lzgif_status status = lzg_conclude(&(*stream)->resources, LZGIF_ERROR_MEMORY);
    lzgif_stream_destroy(*stream);
    *stream = NULL;
    return status;
}

lzgif_status lzg_outlet_write(lzg_outlet *outlet, const uint8_t *bytes, size_t size) {
    if (size > outlet->room) {
        return LZGIF_ERROR_OUTPUT_LIMIT;
    }
    outlet->room -= size;
    return size == 0 || outlet->write(outlet->context, bytes, size) ? LZGIF_OK : LZGIF_ERROR_WRITE;
}

lzgif_status lzg_stream_gather(lzgif_stream *stream, lzg_buffer *buffer, size_t wanted,
                               const uint8_t **bytes, size_t *size) {
    const size_t taken = min_size(*size, wanted - min_size(wanted, buffer->size));
    if (!lzg_buffer_append(buffer, *bytes, taken)) {
        return LZGIF_ERROR_MEMORY;
    }
    *bytes += taken;
    *size -= taken;
    stream->offset += taken;
    return buffer->size >= wanted ? LZGIF_OK : LZGIF_NEED_INPUT;
}

static lzgif_status conclude(const lzgif_stream *stream, lzgif_status status) {
    return lzg_conclude_at(&stream->resources, status, 0, stream->offset);
}

lzgif_status lzgif_stream_feed(lzgif_stream *stream, const uint8_t *bytes, size_t size) {
    if (stream == NULL || (bytes == NULL && size > 0) ||
        (stream->is_closed && stream->status >= LZGIF_OK)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (stream->status == LZGIF_OK && size > 0) {
        const lzgif_status status = stream->kind->feed(stream, bytes, size);
        stream->status = status == LZGIF_NEED_INPUT ? LZGIF_OK : conclude(stream, status);
    }
    return stream->status;
}

lzgif_status lzgif_stream_finish(lzgif_stream *stream) {
    if (stream == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (stream->status == LZGIF_OK && !stream->is_closed) {
        stream->status = conclude(stream, stream->kind->finish(stream));
    }
    stream->is_closed = true;
    return stream->status == LZGIF_FINISHED ? LZGIF_OK : stream->status;
}

uint64_t lzgif_stream_offset(const lzgif_stream *stream) {
    return stream->offset;
}

void lzgif_stream_destroy(lzgif_stream *stream) {
    if (stream != NULL) {
        stream->kind->release(stream);
        lzg_release(&stream->resources, stream);
    }
}
