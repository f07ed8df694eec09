/* A small file has too little work to share among threads, so the next few are done ahead. */
#include "convert/recoding.h"

#include "convert/gif.h"
#include "support/text.h"
#include "system/prefetch.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* A larger file keeps the threads busy by itself, and takes long enough to show progress. */
    LARGEST_AHEAD = 1 << 20,
    /* Files differ a hundredfold in time, so the cores need a few each while the oldest runs. */
    SLOTS_PER_THREAD = 3,
    MOST_SLOTS = 48
};

struct recoder {
    const making_options *asked;
    bool strips;
    size_t slots;
    lzgif_resources share; /* of a slot */
    prefetch *ahead;
};

static bool note_quality(void *context, const lzgif_progress *progress) {
    uint32_t *quality = context;
    *quality = progress->quality;
    return true;
}

static bool note_progress(void *context, const lzgif_progress *progress) {
    show_progress(-1, "frame %" PRIu64 ", %s", progress->frames_done,
                  describe_size(progress->bytes).text);
    return note_quality(context, progress);
}

static recoding recode(const recoder *files, const byte_list *source, bool is_ahead) {
    recoding done = {.result.struct_size = sizeof done.result, .quality = LZGIF_MAX_QUALITY};
    lzgif_encoder_options encoding = encoder_options_for(files->asked);
    encoding.on_progress = is_ahead ? note_quality : note_progress;
    encoding.context = &done.quality;
    if (is_ahead) {
        encoding.resources = &files->share;
        encoding.threads = ((encoding.threads - 1) / files->slots + 1) & UINT32_MAX;
    }
    const lzgif_optimize_options options = {
        sizeof options, &encoding, files->asked->encoding.max_size, .strip = files->strips};
    done.status =
        lzgif_optimize(source->bytes, source->size, &options, list_write, &done.gif, &done.result);
    return done;
}

static const char *input_path(const void *context, size_t number) {
    const recoder *files = context;
    const common_options *common = &files->asked->common;
    return number < common->input_count ? common->inputs[number] : NULL;
}

static void *recode_ahead(const void *files, const byte_list *source) {
    recoding *done = allocate_zeroed(1, sizeof *done);
    *done = recode(files, source, true);
    return done;
}

static void discard(void *result) {
    recoding *done = result;
    free(done->gif.bytes);
    free(done);
}

recoder *recoder_create(const making_options *asked, bool strips) {
    const common_options *common = &asked->common;
    const size_t wanted = smaller(SLOTS_PER_THREAD * (size_t)common->threads, MOST_SLOTS);
    const size_t slots =
        common->threads > 1 && common->input_count > 1 ? smaller(wanted, common->input_count) : 0;
    recoder *files = allocate_zeroed(1, sizeof *files);
    *files = (recoder){asked, strips, slots, .share = common->resources};
    /* A quarter in all, so that a file that is done in its turn has the rest. */
    files->share.max_memory = common->resources.max_memory / (4 * slots + 1) + 1;
    files->ahead = prefetch_create(
        (prefetch_plan){files, input_path, recode_ahead, discard, slots, LARGEST_AHEAD});
    return files;
}

recoding recode_input(const recoder *files, size_t number, const byte_list *source) {
    recoding *ahead = prefetch_take(files->ahead, number, source);
    const recoding done =
        ahead != NULL && ahead->status == LZGIF_OK ? *ahead : recode(files, source, false);
    free(ahead);
    return done;
}

void recoder_destroy(recoder *files) {
    prefetch_destroy(files->ahead);
    free(files);
}
