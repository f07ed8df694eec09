/* The calls that are simple cases of lzgif_convert. They have no edits, and link without them. */
#include "convert/candidates.h"
#include "lzgif/optimize.h"

lzgif_status lzgif_encode(const lzgif_encoder_options *options, lzgif_replay_fn *replay,
                          void *replay_context, lzgif_write_fn *write, void *write_context) {
    lzg_fit fit = {.replay = replay, .context = replay_context};
    if (replay == NULL || write == NULL || !lzg_resolve_settings(&fit.settings, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzg_settle_palette(&fit);
    if (status == LZGIF_OK) {
        status = lzg_encoder_create(&fit.settings, write, write_context, &encoder);
    }
    if (status == LZGIF_OK) {
        status = lzg_play_to_the_end(&fit, encoder);
    }
    lzgif_encoder_destroy(encoder);
    return status;
}

/* Copies the caller's options, with resolved resources. */
static bool resolve_encoding(lzgif_encoder_options *encoding, lzgif_resources *resources,
                             lzg_account *account, const lzgif_encoder_options *given) {
    const bool is_valid = lzg_copy_sized(encoding, sizeof *encoding, given) &&
                          lzg_check_encoding(encoding, NULL) == LZGIF_OK &&
                          lzg_resolve_resources(resources, account, encoding->resources);
    encoding->resources = resources;
    return is_valid;
}

static lzgif_status choose_and_deliver(lzg_choice *choice, lzgif_write_fn *write, void *context) {
    lzgif_status status = lzg_choose(choice);
    /* lzgif_encode_to_fit was released with a last report that is from before the trailer. */
    if (choice->gif != NULL) {
        choice->best.outcome.progress.bytes = choice->best.outcome.size;
    }
    if (status == LZGIF_OK) {
        status = lzg_deliver(&choice->fit.settings, &choice->best, write, context);
    }
    lzg_buffer_free(&choice->best.bytes);
    return status;
}

lzgif_status lzgif_encode_to_fit(const lzgif_encoder_options *options, uint64_t max_size,
                                 lzgif_replay_fn *replay, void *replay_context,
                                 lzgif_write_fn *write, void *write_context, uint64_t *size) {
    lzgif_encoder_options encoding;
    lzgif_resources resources;
    lzg_account account;
    /* Here a limit of 0 is one that nothing meets. */
    lzg_choice choice = {.fit = {.replay = replay, replay_context, max_u64(max_size, 1)},
                         .make_lossy = lzg_make_lossy,
                         .best.bytes.resources = &resources};
    if (replay == NULL || write == NULL ||
        !resolve_encoding(&encoding, &resources, &account, options) ||
        !lzg_resolve_settings(&choice.fit.settings, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    choice.fit.settings.options.resources = &resources;
    const lzgif_status status = choose_and_deliver(&choice, write, write_context);
    if (size != NULL) {
        *size = choice.best.outcome.size;
    }
    return lzg_conclude(&resources, status);
}

lzgif_status lzgif_optimize(const uint8_t *gif, size_t size, const lzgif_optimize_options *options,
                            lzgif_write_fn *write, void *write_context,
                            lzgif_optimize_result *result) {
    lzgif_optimize_options copy;
    lzgif_encoder_options encoding;
    lzgif_resources resources;
    lzg_account account;
    if (write == NULL || !lzg_copy_sized(&copy, sizeof copy, options) ||
        !resolve_encoding(&encoding, &resources, &account, copy.encoding)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzg_extensions extensions = {.list.resources = &resources};
    lzg_gif_source source = {gif,        size,        copy.earlier,        copy.earlier_size,
                             &resources, &extensions, .strips = copy.strip};
    lzg_choice choice = {0};
    lzgif_status status = lzg_scan_gif(&source);
    if (status == LZGIF_OK) {
        lzg_start_choice(&choice, encoding, &source.info, copy.max_size);
        lzg_choose_for_gif(&choice, &source);
        status = choose_and_deliver(&choice, write, write_context);
    }
    const lzgif_file_info *info = &source.info;
    const lzgif_optimize_result whole = {sizeof whole,      choice.best.outcome.size,
                                         info->frame_count, source.duration_ms,
                                         info->width,       info->height,
                                         info->oddities};
    lzg_fill_sized(result, &whole, sizeof whole);
    lzg_buffer_free(&extensions.list);
    return lzg_conclude(&resources, status);
}
