/* How many frames a source has shows only at its end, so that is where a list is found wrong. */
#include "edit/edits.h"
#include "support/memory.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>

/* It is asked about rising numbers. */
typedef struct frame_set {
    const char *option;
    byte_list ranges; /* of frame_range, by their starts */
    size_t started;   /* ranges */
    uint64_t reach;   /* one past the highest number in those */
    uint64_t needed;  /* frames, for every number that it names to be there */
    bool has_last;    /* alone, and not as a range's end */
    bool has_open_end;
} frame_set;

typedef struct selector {
    frame_stream source;
    const char *name;
    frame_set kept;
    frame_set dropped;
    uint64_t count; /* of the source's frames so far */
    bool has_yielded;
} selector;

static int compare_starts(const void *a, const void *b) {
    const frame_range *first = a;
    const frame_range *second = b;
    return (first->first > second->first) - (first->first < second->first);
}

static frame_set set_of(const char *option, const char *list) {
    frame_set set = {.option = option};
    for (frame_range range; read_frame_range(&list, &range);) {
        list_append(&set.ranges, &range, sizeof range);
        const uint32_t named = range.last != LAST_FRAME ? range.last : range.first;
        set.needed = named != LAST_FRAME && named >= set.needed ? named + UINT64_C(1) : set.needed;
        set.has_last |= range.first == LAST_FRAME;
        set.has_open_end |= range.last == LAST_FRAME;
    }
    if (set.ranges.size > 0) {
        qsort(set.ranges.bytes, set.ranges.size / sizeof(frame_range), sizeof(frame_range),
              compare_starts);
    }
    return set;
}

static bool holds(frame_set *set, uint64_t number, const frame *picture) {
    const frame_range *ranges = list_items(&set->ranges);
    const size_t count = set->ranges.size / sizeof *ranges;
    for (; set->started < count && ranges[set->started].first <= number; set->started++) {
        const uint64_t end = ranges[set->started].last + UINT64_C(1);
        set->reach = end > set->reach ? end : set->reach;
    }
    return number < set->reach || (set->has_last && picture->is_last);
}

static bool fail_with_range(const selector *frames, const char *cause) {
    return frames->count == 1
               ? FAIL(frames->name, "%s; there is only frame 0", cause)
               : FAIL(frames->name, "%s; the frames are 0 to %" PRIu64, cause, frames->count - 1);
}

static bool names_real_frames(const selector *frames, const frame_set *set) {
    if (set->needed <= frames->count) {
        return true;
    }
    char *cause = format_text("%s names frame %" PRIu64, set->option, set->needed - 1);
    fail_with_range(frames, cause);
    free(cause);
    return false;
}

static bool was_right(const selector *frames) {
    return frames->count == 0 ||
           (names_real_frames(frames, &frames->kept) &&
            names_real_frames(frames, &frames->dropped) &&
            (frames->has_yielded || fail_with_range(frames, "--drop leaves no frame")));
}

/* An error has to give the whole range, so it reads on if it has had nothing to yield. */
static bool needs_no_more(const selector *frames) {
    return frames->has_yielded && !frames->kept.has_open_end &&
           frames->count >= frames->kept.needed && frames->count >= frames->dropped.needed;
}

static read_result read_selected(void *state, frame *next) {
    selector *frames = state;
    read_result result = READ_END;
    while (!needs_no_more(frames) && (result = read_frame(&frames->source, next)) == READ_FRAME) {
        const uint64_t number = frames->count++;
        if (holds(&frames->kept, number, next) && !holds(&frames->dropped, number, next)) {
            frames->has_yielded = true;
            return READ_FRAME;
        }
    }
    return result != READ_FAILED && was_right(frames) ? READ_END : READ_FAILED;
}

static void close_selector(void *state) {
    selector *frames = state;
    free(frames->kept.ranges.bytes);
    free(frames->dropped.ranges.bytes);
    close_wrapper(frames);
}

frame_stream select_frames(frame_stream source, const timing_options *asked, const char *name) {
    if (!picks_frames(asked)) {
        return source;
    }
    selector *frames = allocate_zeroed(1, sizeof *frames);
    frames->name = input_name(name);
    frames->kept = set_of("--frames", asked->frames != NULL ? asked->frames : "0-");
    frames->dropped = set_of("--drop", asked->drop != NULL ? asked->drop : "");
    const bool needs_last = frames->kept.has_last || frames->dropped.has_last;
    frames->source = needs_last ? mark_last_frame(source) : source;
    return (frame_stream){read_selected, close_selector, frames};
}
