#include "job.h"

#include <stdlib.h>
#include <string.h>

void job_init(job *work, lzgif_progress_fn *on_progress, void *context) {
    *work = (job){
        .failure.struct_size = sizeof work->failure,
        .resources = {sizeof work->resources, .failure = &work->failure},
        .encoding = {sizeof work->encoding, &work->resources, on_progress, .context = context},
        .edits.struct_size = sizeof work->edits,
        .options = {sizeof work->options, &work->edits, .encoding = &work->encoding},
        .overlay.struct_size = sizeof work->overlay,
        .source.struct_size = sizeof work->source,
        .result.struct_size = sizeof work->result,
    };
}

void job_free(job *work) {
    lzgif_converter_destroy(work->converter);
    lzgif_editor_destroy(work->editor);
    for (size_t i = 0; i < OWNED_COUNT; i++) {
        free(work->owned[i]);
    }
}

static lzgif_status read_picture(void *context, lzgif_picture *picture) {
    job *work = context;
    if (work->next.pixels == NULL) {
        return work->has_ended ? LZGIF_FINISHED : LZGIF_NEED_INPUT;
    }
    *picture = work->next;
    work->next.pixels = NULL;
    return LZGIF_OK;
}

lzgif_status job_start_converting(job *work, lzgif_write_fn *write, void *write_context) {
    work->source.read = work->source.gif == NULL ? read_picture : NULL;
    work->source.context = work;
    return lzgif_converter_create(&work->source, &work->options, write, write_context,
                                  &work->converter);
}

/* Ends are rounded, not lengths, so that no error builds up. */
lzgif_status job_add(job *work, lzgif_picture picture, double duration) {
    const uint64_t start_us = (uint64_t)(1000 * work->time + 0.5);
    work->time += duration;
    const uint64_t length_us = (uint64_t)(1000 * work->time + 0.5) - start_us;
    work->next = picture;
    work->next.duration_us = length_us > 0 ? length_us : duration > 0;
    const lzgif_status status = lzgif_converter_run(work->converter, &work->result);
    work->next.pixels = NULL;
    return status;
}

lzgif_status job_finish(job *work) {
    work->has_ended = true;
    return lzgif_converter_run(work->converter, &work->result);
}

lzgif_status job_start_editing(job *work) {
    return lzgif_editor_create(&work->source, &work->edits, &work->resources, &work->editor);
}

const char *job_damage(const job *work) {
    const lzgif_file_info *info = lzgif_editor_info(work->editor);
    return lzgif_oddity_message((info != NULL ? info->oddities : work->result.oddities) &
                                LZGIF_DAMAGE);
}

const char *job_refused_option(const job *work) {
    static const char *const NAMES[][2] = {
        {"keep", "select"},      {"delays_us", "delay"},
        {"start_us", "start"},   {"duration_us", "duration"},
        {"crop_aspect", "crop"}, {"overlay_x", "at"},
        {"overlay_y", "at"},     {"final_delay_us", "final_delay"},
        {"picture", "a frame"}};
    const char *field = work->failure.field;
    for (size_t i = 0; field != NULL && i < sizeof NAMES / sizeof *NAMES; i++) {
        field = strcmp(field, NAMES[i][0]) == 0 ? NAMES[i][1] : field;
    }
    return field;
}

const char *job_warning(const job *work, uint32_t number, bool wants_code) {
    static const struct {
        lzgif_warning warning;
        const char *code;
        const char *text;
    } WARNINGS[] = {
        {LZGIF_WARNING_INEXACT, "INEXACT", "a frame has more colours than a palette can hold"},
        {LZGIF_WARNING_DROPPED_FRAMES, "DROPPED_FRAMES",
         "some frames are dropped, since a GIF shows each for 20 ms at least"},
        {LZGIF_WARNING_LOW_QUALITY, "LOW_QUALITY",
         "it fits only at a low quality; shrink lowers the width or the frame rate instead"},
        {LZGIF_WARNING_SOFT_EDGES, "SOFT_EDGES", "GIF has no half-transparent pixels"}};
    for (size_t i = 0; i < sizeof WARNINGS / sizeof *WARNINGS; i++) {
        if ((work->result.warnings & WARNINGS[i].warning) != 0 && number-- == 0) {
            return wants_code ? WARNINGS[i].code : WARNINGS[i].text;
        }
    }
    return NULL;
}
