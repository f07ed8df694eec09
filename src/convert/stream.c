#include "convert/stream.h"

static bool hold_or_write(void *context, const uint8_t *bytes, size_t size) {
    lzg_streamer *streamer = context;
    lzg_buffer *held = &streamer->held;
    if (streamer->rival != NULL || streamer->encoder->context.settings.is_exact_only) {
        streamer->lacks_memory = !lzg_buffer_append(held, bytes, size);
        return !streamer->lacks_memory;
    }
    const bool has_caught_up =
        held->size == 0 || streamer->write(streamer->write_context, held->bytes, held->size);
    lzg_buffer_free(held);
    return has_caught_up && streamer->write(streamer->write_context, bytes, size);
}

static lzgif_status start_rival(lzg_streamer *streamer, lzg_settings settings) {
    lzg_set_exact_only(&settings);
    settings.options.on_progress = NULL;
    const lzgif_status status =
        lzg_encoder_create(&settings, lzg_buffer_write, &streamer->rival_gif, &streamer->rival);
    if (status == LZGIF_OK) {
        lzg_keep_failure_private(streamer->rival);
    }
    return status;
}

lzgif_status lzg_streamer_start(lzg_streamer *streamer, const lzg_settings *settings,
                                bool has_rival, lzgif_write_fn *write, void *write_context) {
    const lzg_buffer empty = {.resources = settings->options.resources};
    *streamer = (lzg_streamer){
        .held = empty, .rival_gif = empty, .write = write, .write_context = write_context};
    const lzgif_status status = has_rival ? start_rival(streamer, *settings) : LZGIF_OK;
    return status == LZGIF_OK
               ? lzg_encoder_create(settings, hold_or_write, streamer, &streamer->encoder)
               : status;
}

static void drop_rival(lzg_streamer *streamer) {
    lzgif_encoder_destroy(streamer->rival);
    streamer->rival = NULL;
    lzg_buffer_free(&streamer->rival_gif);
}

lzgif_status lzg_rival_goes_on(lzg_streamer *streamer, lzgif_status status) {
    if (status == LZGIF_ERROR_INEXACT) {
        lzg_forget_failure(&streamer->rival->resources);
        drop_rival(streamer);
        return LZGIF_OK;
    }
    return status == LZGIF_ERROR_WRITE ? LZGIF_ERROR_MEMORY : status;
}

lzgif_status lzg_streamer_finish(lzg_streamer *streamer, lzgif_status status, lzg_candidate *rest) {
    status = status == LZGIF_OK ? lzgif_encoder_finish(streamer->encoder) : status;
    if (status == LZGIF_OK && streamer->rival != NULL) {
        status = lzg_rival_goes_on(streamer, lzgif_encoder_finish(streamer->rival));
    }
    if (status != LZGIF_OK) {
        return streamer->lacks_memory ? LZGIF_ERROR_MEMORY : status;
    }
    const bool rival_wins =
        streamer->rival != NULL && streamer->rival_gif.size <= streamer->held.size;
    lzg_buffer *bytes = rival_wins ? &streamer->rival_gif : &streamer->held;
    *rest =
        (lzg_candidate){*bytes, lzg_outcome_of(rival_wins ? streamer->rival : streamer->encoder)};
    *bytes = (lzg_buffer){.resources = bytes->resources};
    return LZGIF_OK;
}

void lzg_streamer_free(lzg_streamer *streamer) {
    lzgif_encoder_destroy(streamer->encoder);
    streamer->encoder = NULL;
    drop_rival(streamer);
    lzg_buffer_free(&streamer->held);
}
