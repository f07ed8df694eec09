#include "convert/pass.h"

#include "gif/writer.h"

static bool collect(void *context, const uint8_t *bytes, size_t size) {
    lzg_collector *output = context;
    output->size += size;
    return output->size > output->max_size ? !output->gives_up
                                           : lzg_buffer_append(&output->bytes, bytes, size);
}

/* A source that still needs input has not been played. */
static lzgif_status play(const lzg_fit *fit, lzgif_encoder *encoder) {
    const lzgif_status status = fit->replay(fit->context, encoder);
    return status == LZGIF_NEED_INPUT ? LZGIF_ERROR_ARGUMENT
           : status >= LZGIF_OK       ? encoder->status
                                      : status;
}

lzgif_status lzg_settle_palette(lzg_fit *fit) {
    if (!fit->settings.needs_survey) {
        return LZGIF_OK;
    }
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzg_encoder_create(&fit->settings, collect, NULL, &encoder);
    if (status == LZGIF_OK) {
        encoder->only_surveys = true;
        status = play(fit, encoder);
    }
    if (status == LZGIF_OK) {
        lzg_conclude_survey(encoder, &fit->settings);
    }
    lzgif_encoder_destroy(encoder);
    return status;
}

lzgif_status lzg_play_to_the_end(const lzg_fit *fit, lzgif_encoder *encoder) {
    const lzgif_status status = play(fit, encoder);
    return status >= LZGIF_OK ? lzgif_encoder_finish(encoder) : status;
}

lzg_outcome lzg_outcome_of(const lzgif_encoder *encoder) {
    const lzgif_encoder_options *options = &encoder->context.settings.options;
    return (lzg_outcome){.size = lzg_writer_size(encoder->writer),
                         .width = options->width,
                         .height = options->height,
                         .is_exact = !encoder->is_lossy,
                         .has_soft_edges = !encoder->is_lossy && !encoder->intake.is_faithful,
                         .progress = encoder->progress};
}

void lzg_keep_failure_private(lzgif_encoder *encoder) {
    encoder->resources.failure = NULL;
}

lzgif_status lzg_run_pass(const lzg_fit *fit, uint32_t number, lzg_collector *output,
                          lzg_outcome *outcome) {
    lzgif_encoder *encoder = NULL;
    *outcome = (lzg_outcome){0};
    output->size = 0;
    output->bytes.size = 0;
    lzgif_status status = lzg_encoder_create(&fit->settings, collect, output, &encoder);
    if (status != LZGIF_OK) {
        return status;
    }
    lzg_keep_failure_private(encoder);
    encoder->progress.pass = number;
    encoder->rate_control = output->rate_control;
    status = lzg_play_to_the_end(fit, encoder);
    if (status == LZGIF_OK) {
        *outcome = lzg_outcome_of(encoder);
    } else if (encoder->status == LZGIF_ERROR_WRITE) {
        status = output->size > output->max_size ? LZGIF_ERROR_DOES_NOT_FIT : LZGIF_ERROR_MEMORY;
    }
    if (status == LZGIF_ERROR_DOES_NOT_FIT || status == LZGIF_ERROR_INEXACT) {
        lzg_forget_failure(&encoder->resources);
    }
    lzgif_encoder_destroy(encoder);
    return status;
}

lzgif_status lzg_encode_in_memory(const lzg_fit *fit, lzg_candidate *candidate) {
    lzg_collector output = {.bytes = candidate->bytes,
                            .max_size = fit->give_up_size > 0 ? fit->give_up_size : UINT64_MAX,
                            .gives_up = true};
    const lzgif_status status = lzg_run_pass(fit, 0, &output, &candidate->outcome);
    candidate->bytes = output.bytes;
    return status;
}

lzgif_status lzg_report(const lzg_settings *settings, const lzgif_progress *progress) {
    const lzgif_encoder_options *options = &settings->options;
    return options->on_progress == NULL || options->on_progress(options->context, progress)
               ? LZGIF_OK
               : LZGIF_ERROR_CANCELLED;
}

lzgif_status lzg_deliver(const lzg_settings *settings, const lzg_candidate *candidate,
                         lzgif_write_fn *write, void *write_context) {
    const lzgif_status status = lzg_report(settings, &candidate->outcome.progress);
    const lzg_buffer *bytes = &candidate->bytes;
    return status != LZGIF_OK || bytes->size == 0 || write(write_context, bytes->bytes, bytes->size)
               ? status
               : LZGIF_ERROR_WRITE;
}
