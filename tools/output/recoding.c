/* A small file has too little work to share among threads, so the next few files are read and
 * optimized ahead, each on a thread. That is only a guess at what will be asked for. It is used if
 * it succeeded, and if the file still has those bytes when its turn comes. Otherwise the work is
 * done again, so faults and reports come as they would one file at a time. */
#include "output/recoding.h"

#include "output/gif.h"
#include "support/text.h"
#include "system/background.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    /* A larger file keeps the threads busy by itself, and takes long enough to show progress. */
    LARGEST_AHEAD = 1 << 20,
    /* Files differ a hundredfold in time, so the cores need a few each while the oldest runs. */
    SLOTS_PER_THREAD = 3,
    MOST_SLOTS = 48
};

typedef struct slot {
    background_task task;
    const recoder *files;
    const char *path;
    byte_list source;
    recoding done; /* it has no bytes unless it succeeded */
} slot;

struct recoder {
    const making_options *asked;
    bool strips;
    lzgif_resources share; /* of a slot */
    size_t started;
    size_t size;
    slot slots[];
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
        encoding.threads = ((encoding.threads - 1) / files->size + 1) & UINT32_MAX;
    }
    const lzgif_optimize_options options = {sizeof options, &encoding,
                                            files->asked->encoding.max_size, files->strips};
    done.status =
        lzgif_optimize(source->bytes, source->size, &options, list_write, &done.gif, &done.result);
    return done;
}

/* Only a regular file can be read twice. */
static void *work_ahead(void *argument) {
    slot *work = argument;
    struct stat facts;
    if (is_dash(work->path) || stat(work->path, &facts) != 0 || !S_ISREG(facts.st_mode) ||
        facts.st_size == 0 || facts.st_size > LARGEST_AHEAD) {
        return NULL;
    }
    FILE *file = fopen(work->path, "rb");
    if (file != NULL) {
        const size_t size = facts.st_size & INT32_MAX;
        uint8_t *bytes = list_extend(&work->source, size);
        work->source.size = fread(bytes, 1, size, file);
        fclose(file);
        work->done = recode(work->files, &work->source, true);
    }
    return NULL;
}

static void vacate(slot *work) {
    finish_task(&work->task);
    free(work->source.bytes);
    free(work->done.gif.bytes);
    *work = (slot){0};
}

recoder *recoder_create(const making_options *asked, bool strips) {
    const common_options *common = &asked->common;
    const size_t wanted = smaller(SLOTS_PER_THREAD * (size_t)common->threads, MOST_SLOTS);
    const size_t size =
        common->threads > 1 && common->input_count > 1 ? smaller(wanted, common->input_count) : 0;
    recoder *files = allocate_zeroed(1, sizeof *files + size * sizeof(slot));
    *files = (recoder){asked, strips, common->resources, .size = size};
    /* A quarter in all, so that a file that is done in its turn has the rest. */
    files->share.max_memory = common->resources.max_memory / (4 * size + 1) + 1;
    return files;
}

static void start_ahead(recoder *files, size_t number) {
    const common_options *common = &files->asked->common;
    files->started = files->started > number ? files->started : number;
    for (; files->started < smaller(number + files->size, common->input_count); files->started++) {
        slot *work = &files->slots[files->started % files->size];
        vacate(work);
        work->files = files;
        work->path = common->inputs[files->started];
        start_task(&work->task, work_ahead, work);
    }
}

recoding recode_input(recoder *files, size_t number, const byte_list *source) {
    if (files->size > 0) {
        slot *work = &files->slots[number % files->size];
        start_ahead(files, number);
        finish_task(&work->task);
        if (work->done.gif.size > 0 && work->source.size == source->size &&
            memcmp(work->source.bytes, source->bytes, source->size) == 0) {
            const recoding done = work->done;
            work->done = (recoding){0};
            return done;
        }
    }
    return recode(files, source, false);
}

void recoder_destroy(recoder *files) {
    for (size_t i = 0; i < files->size; i++) {
        vacate(&files->slots[i]);
    }
    free(files);
}
