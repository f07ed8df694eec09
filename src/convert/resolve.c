/* There are many ways to ask for nothing: a crop of everything, a speed of 1, a background under
 * an opaque picture. So the edits are not judged by their values. The edited frames are compared
 * with the source's, for as long as they are the same. */
#include "convert/resolve.h"

#include "convert/pass.h"
#include "gif/format.h"
#include "recode/census.h"

typedef struct comparison {
    lzg_resolution *resolution;
    lzg_source_reader reader;
    lzg_frames unedited;
    lzg_census census;
    lzg_buffer before;
} comparison;

/* A frame that the encoder may drop, or has to split, no longer stands for one of the source's. */
static bool is_plain_delay(uint64_t duration_us) {
    return duration_us >= GIF_SHORTEST_US && duration_us < (uint64_t)GIF_MAX_DELAY * GIF_DELAY_US;
}

static lzgif_status compare(comparison *job, const lzg_edit_frame *edited) {
    lzg_resolution *found = job->resolution;
    lzg_edit_frame own;
    const lzgif_status status = read_frame(job->unedited, &own);
    const uint64_t duration_us = lzg_given_duration(edited);
    found->keeps_times &= status == LZGIF_OK && duration_us == lzg_given_duration(&own);
    found->keeps_pictures = status == LZGIF_OK && sizes_are_equal(own.size, edited->size) &&
                            (found->keeps_times || is_plain_delay(edited->duration_us)) &&
                            lzg_parts_are_equal(own.rgba, edited->rgba, own.size.width,
                                                rect_union(own.changed, edited->changed));
    if (!lzg_buffer_append(&found->durations_us, &duration_us, sizeof duration_us)) {
        return LZGIF_ERROR_MEMORY;
    }
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

static lzgif_status count_colors(comparison *job, lzg_edit_frame frame) {
    lzg_color_set used = {0};
    if (lzg_find_new_colors(&used, frame.rgba, job->before.bytes, frame.size.width,
                            frame.changed)) {
        lzg_count_frame(&job->census, &used);
    }
    return lzg_copy_pixels(&frame, &job->before) != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* Its reports of progress have no bytes yet, but they let the caller cancel. */
static lzgif_status play(comparison *job, lzg_editor *editor, const lzg_settings *settings) {
    lzg_resolution *found = job->resolution;
    const bool is_mixed = editor->shaper.has_mixed_gif;
    const lzg_frames frames = lzg_editor_play(editor);
    const lzgif_progress progress = {.quality = settings->options.quality};
    lzg_edit_frame frame;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && (status = read_frame(frames, &frame)) == LZGIF_OK) {
        found->frames++;
        status = found->keeps_pictures ? compare(job, &frame) : LZGIF_OK;
        status = status == LZGIF_OK && !is_mixed ? count_colors(job, frame) : status;
        status = status == LZGIF_OK ? lzg_report(settings, &progress) : status;
    }
    if (status == LZGIF_FINISHED && found->keeps_pictures) {
        found->keeps_pictures = read_frame(job->unedited, &frame) == LZGIF_FINISHED;
    }
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

lzgif_status lzg_resolve_gif_edits(lzg_editor *editor, const lzg_settings *settings,
                                   lzg_resolution *resolution) {
    const lzgif_resources *resources = editor->settings.resources;
    const bool is_mixed = editor->shaper.has_mixed_gif;
    *resolution = (lzg_resolution){.keeps_pictures = is_gif_source(&editor->source) && !is_mixed,
                                   .keeps_times = true,
                                   .durations_us.resources = resources};
    if (is_mixed && editor->shaper.measures == NULL) {
        return LZGIF_OK;
    }
    comparison job = {resolution, .before.resources = resources};
    job.unedited = lzg_read_source(&job.reader, &editor->source, resources);
    start_census(&job.census, resources);
    const lzgif_status status = play(&job, editor, settings);
    const bool has_memory = lzg_conclude_census(&job.census, &resolution->global);
    lzg_source_reader_free(&job.reader);
    lzg_buffer_free(&job.before);
    return status == LZGIF_OK && !has_memory ? LZGIF_ERROR_MEMORY : status;
}
