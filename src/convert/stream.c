#include "convert/stream.h"

/* Lets the output through once the rival has lost. */
typedef struct gate {
    const lzg_rival *rival;
    lzg_buffer held;
    lzgif_write_fn *write;
    void *context;
    bool lacks_memory;
} gate;

static bool release_held(gate *output) {
    const bool is_written = output->held.size == 0 ||
                            output->write(output->context, output->held.bytes, output->held.size);
    lzg_buffer_free(&output->held);
    return is_written;
}

static bool pass_gate(void *context, const uint8_t *bytes, size_t size) {
    gate *output = context;
    if (output->rival->encoder == NULL) {
        return release_held(output) && output->write(output->context, bytes, size);
    }
    output->lacks_memory = !lzg_buffer_append(&output->held, bytes, size);
    return !output->lacks_memory;
}

static lzgif_status start_rival(lzg_rival *rival, lzg_settings settings) {
    lzg_set_quality(&settings, BEST_QUALITY);
    settings.is_exact_only = true;
    settings.options.on_progress = NULL;
    rival->gif.resources = settings.options.resources;
    const lzgif_status status =
        lzg_encoder_create(&settings, lzg_buffer_write, &rival->gif, &rival->encoder);
    if (status == LZGIF_OK) {
        lzg_keep_failure_private(rival->encoder);
    }
    return status;
}

static void drop_rival(lzg_rival *rival) {
    lzgif_encoder_destroy(rival->encoder);
    rival->encoder = NULL;
    lzg_buffer_free(&rival->gif);
}

lzgif_status lzg_rival_goes_on(lzg_rival *rival, lzgif_status status) {
    if (status == LZGIF_ERROR_INEXACT) {
        lzg_forget_failure(&rival->encoder->resources);
        drop_rival(rival);
        return LZGIF_OK;
    }
    return status == LZGIF_ERROR_WRITE ? LZGIF_ERROR_MEMORY : status;
}

static lzgif_status write_winner(lzg_rival *rival, gate *output, lzg_outcome *outcome) {
    const lzgif_status status = rival->encoder != NULL
                                    ? lzg_rival_goes_on(rival, lzgif_encoder_finish(rival->encoder))
                                    : LZGIF_OK;
    if (status != LZGIF_OK) {
        return status;
    }
    if (rival->encoder == NULL || rival->gif.size > outcome->size) {
        return release_held(output) ? LZGIF_OK : LZGIF_ERROR_WRITE;
    }
    *outcome = lzg_outcome_of(rival->encoder);
    return output->write(output->context, rival->gif.bytes, rival->gif.size) ? LZGIF_OK
                                                                             : LZGIF_ERROR_WRITE;
}

lzgif_status lzg_stream_gif(lzg_fit *fit, lzg_rival *rival, lzgif_write_fn *write,
                            void *write_context, lzg_outcome *outcome) {
    lzg_rival none = {0};
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzg_settle_palette(fit);
    if (status == LZGIF_OK && rival != NULL) {
        status = start_rival(rival, fit->settings);
    }
    rival = rival != NULL ? rival : &none;
    gate output = {
        rival, {.resources = fit->settings.options.resources}, write, .context = write_context};
    if (status == LZGIF_OK) {
        status = lzg_encoder_create(&fit->settings, pass_gate, &output, &encoder);
    }
    if (status == LZGIF_OK && (status = lzg_play_to_the_end(fit, encoder)) == LZGIF_OK) {
        *outcome = lzg_outcome_of(encoder);
        status = write_winner(rival, &output, outcome);
    }
    lzgif_encoder_destroy(encoder);
    drop_rival(rival);
    lzg_buffer_free(&output.held);
    return output.lacks_memory ? LZGIF_ERROR_MEMORY : status;
}
