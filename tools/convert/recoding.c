/* A small file has too little work to share among threads, so the next few are done ahead. */
#include "convert/recoding.h"

#include "edit/spool.h"
#include "input/gif_file.h"
#include "system/prefetch.h"

#include <stdlib.h>

enum {
    /* A larger file keeps the threads busy by itself, and takes long enough to show progress. */
    LARGEST_AHEAD = 1 << 20,
    /* Files differ a hundredfold in time, so the cores need a few each while the oldest runs. */
    SLOTS_PER_THREAD = 3,
    MOST_SLOTS = 48
};

struct recoder {
    const convert_options *options;
    size_t slots;
    lzgif_resources share; /* of a slot */
    prefetch *ahead;
};

recoding recode(const convert_options *options, const byte_list *source) {
    progress_watch watch = {.options = options};
    lzgif_source gif = {sizeof gif, source->bytes, .gif_size = source->size};
    spool held = {0};
    recoding made = {0};
    attach_spool(&held, &gif);
    made.done = convert(options, &gif, encoder_options_for(options, &watch), list_write, &made.gif);
    close_spool(&held);
    return made;
}

bool hand_over(const convert_options *options, const char *name, const recoding *made,
               output_file *output, gif_summary *summary) {
    source_context context = {.options = options->source};
    const bool is_done = (made->done.status != LZGIF_OK ||
                          report_gif_damage(&context, name, made->done.result.oddities)) &&
                         report_conversion(options, name, &made->done) &&
                         output_write(output, made->gif.bytes, made->gif.size);
    *summary = (gif_summary){made->done.result, context.damage};
    return is_done;
}

static const char *input_path(const void *context, size_t number) {
    const recoder *files = context;
    const common_options *common = &files->options->common;
    return number < common->input_count ? common->inputs[number] : NULL;
}

/* A file that fails here, as for want of its share of the memory, is done again in its turn. */
static void *recode_ahead(const void *context, const byte_list *source) {
    const recoder *files = context;
    const lzgif_source gif = {sizeof gif, source->bytes, .gif_size = source->size};
    lzgif_encoder_options encoding = encoder_options_for(files->options, NULL);
    encoding.resources = &files->share;
    encoding.threads = ((encoding.threads - 1) / files->slots + 1) & UINT32_MAX;
    recoding *made = allocate_zeroed(1, sizeof *made);
    made->done = convert(files->options, &gif, encoding, list_write, &made->gif);
    return made;
}

static void discard(void *result) {
    recoding *done = result;
    free(done->gif.bytes);
    free(done);
}

recoder *recoder_create(const convert_options *options) {
    const common_options *common = &options->common;
    const size_t wanted = smaller(SLOTS_PER_THREAD * (size_t)common->threads, MOST_SLOTS);
    const bool can_share = common->threads > 1 && !has_captions(&options->editing.words);
    const size_t slots =
        can_share && common->input_count > 1 ? smaller(wanted, common->input_count) : 0;
    recoder *files = allocate_zeroed(1, sizeof *files);
    *files = (recoder){options, slots, .share = common->resources};
    /* A quarter in all, so that a file that is done in its turn has the rest. */
    files->share.max_memory = common->resources.max_memory / (4 * slots + 1) + 1;
    files->ahead = prefetch_create(
        (prefetch_plan){files, input_path, recode_ahead, discard, slots, LARGEST_AHEAD});
    return files;
}

recoding recode_input(const recoder *files, size_t number, const byte_list *source) {
    recoding *ahead = prefetch_take(files->ahead, number, source);
    const recoding done =
        ahead != NULL && ahead->done.status == LZGIF_OK ? *ahead : recode(files->options, source);
    free(ahead);
    return done;
}

void recoder_destroy(recoder *files) {
    prefetch_destroy(files->ahead);
    free(files);
}
