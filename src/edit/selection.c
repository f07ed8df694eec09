/* How many frames a source has shows only at its end, so that is where a list is found wrong. */
#include "edit/selection.h"

/* By insertion, since a long list is in order already. */
static void sort_by_start(lzgif_frame_range *ranges, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const lzgif_frame_range range = ranges[i];
        size_t place = i;
        for (; place > 0 && ranges[place - 1].first > range.first; place--) {
            ranges[place] = ranges[place - 1];
        }
        ranges[place] = range;
    }
}

/* False if out of memory. */
static bool fill_set(lzg_frame_set *set, const lzgif_frame_range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const lzgif_frame_range range = ranges[i];
        const uint32_t named = range.last != LZGIF_LAST_FRAME ? range.last : range.first;
        set->needed = max_u64(set->needed, named != LZGIF_LAST_FRAME ? named + UINT64_C(1) : 0);
        set->has_last |= range.first == LZGIF_LAST_FRAME;
        set->has_open_end |= range.last == LZGIF_LAST_FRAME;
    }
    if (!lzg_buffer_append(&set->ranges, ranges, count * sizeof *ranges)) {
        return false;
    }
    sort_by_start(buffer_items(&set->ranges), count);
    return true;
}

static bool holds(lzg_frame_set *set, uint64_t number, const lzg_edit_frame *frame) {
    const lzgif_frame_range *ranges = buffer_items(&set->ranges);
    const size_t count = set->ranges.size / sizeof *ranges;
    for (; set->started < count && ranges[set->started].first <= number; set->started++) {
        set->reach = max_u64(set->reach, ranges[set->started].last + UINT64_C(1));
    }
    return number < set->reach || (set->has_last && frame->is_last);
}

static lzgif_status check_at_end(const lzg_selector *stage) {
    const uint64_t count = stage->count;
    const bool keeps_too_many = stage->kept.needed > count;
    if (count > 0 && (keeps_too_many || stage->dropped.needed > count)) {
        return lzg_refuse(
            stage->failure, keeps_too_many ? "keep" : "drop",
            count > 1 ? "names frame #; the frames are 0 to #"
                      : "names frame #; there is only frame 0",
            NUMBERS((keeps_too_many ? stage->kept.needed : stage->dropped.needed) - 1, count - 1));
    }
    if (count > 0 && !stage->has_yielded) {
        return lzg_refuse(stage->failure, "drop",
                          count > 1 ? "leaves no frame; the frames are 0 to #"
                                    : "leaves no frame; there is only frame 0",
                          NUMBERS(count - 1));
    }
    return LZGIF_FINISHED;
}

/* A refusal has to give the whole range, so it reads on if it has had nothing to yield. */
static bool needs_no_more(const lzg_selector *stage) {
    return stage->has_yielded && !stage->kept.has_open_end && stage->count >= stage->kept.needed &&
           stage->count >= stage->dropped.needed;
}

static lzgif_status read_selected(void *state, lzg_edit_frame *frame) {
    lzg_selector *stage = state;
    if (stage->lacks_memory) {
        return LZGIF_ERROR_MEMORY;
    }
    for (lzgif_rect pending = {0}; !needs_no_more(stage);) {
        const lzgif_status status = read_frame(stage->source, frame);
        if (status != LZGIF_OK) {
            return status == LZGIF_FINISHED ? check_at_end(stage) : status;
        }
        gather_changes(frame, &pending);
        const uint64_t number = stage->count++;
        if (holds(&stage->kept, number, frame) && !holds(&stage->dropped, number, frame)) {
            stage->has_yielded = true;
            frame->clock_us = stage->left_out_us;
            return LZGIF_OK;
        }
        stage->left_out_us += frame->duration_us;
    }
    return LZGIF_FINISHED;
}

lzg_frames lzg_select(lzg_selector *stage, lzg_frames source, const lzg_edit_settings *settings) {
    static const lzgif_frame_range ALL = {0, LZGIF_LAST_FRAME};
    const lzgif_edits *edits = &settings->edits;
    const lzgif_resources *resources = settings->resources;
    *stage = (lzg_selector){source, resources->failure, .kept.ranges.resources = resources,
                            .dropped.ranges.resources = resources};
    if (edits->keep_count == 0 && edits->drop_count == 0) {
        return source;
    }
    stage->lacks_memory = !fill_set(&stage->kept, edits->keep_count > 0 ? edits->keep : &ALL,
                                    max_size(edits->keep_count, 1)) ||
                          !fill_set(&stage->dropped, edits->drop, edits->drop_count);
    if (stage->kept.has_last || stage->dropped.has_last) {
        stage->source = lzg_mark_last(&stage->marker, source, resources);
    }
    return (lzg_frames){read_selected, stage};
}

void lzg_selector_free(lzg_selector *stage) {
    lzg_buffer_free(&stage->kept.ranges);
    lzg_buffer_free(&stage->dropped.ranges);
    lzg_buffer_free(&stage->marker.pixels);
}
