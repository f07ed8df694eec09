#include "gifsicle/picks.h"

#include "system/paths.h"

#include <stdlib.h>

static int64_t number_at(int64_t end, size_t count) {
    return end < 0 ? (int64_t)count + end : end;
}

static bool is_among(int64_t end, size_t count) {
    return number_at(end, count) >= 0 && number_at(end, count) < (int64_t)count;
}

static size_t nearest_frame(int64_t end, size_t count) {
    return number_at(end, count) < 0 ? 0 : smaller((size_t)number_at(end, count), count - 1);
}

/* #50- of ten frames does not run back from there to the last. */
bool find_span(const selection *chosen, size_t count, frame_span *span) {
    if (!is_among(chosen->from, count) && (chosen->from >= 0 || !is_among(chosen->to, count))) {
        return false;
    }
    *span = (frame_span){nearest_frame(chosen->from, count), nearest_frame(chosen->to, count)};
    return true;
}

static void add_range(const selection *chosen, size_t count, byte_list *picks) {
    frame_span span;
    if (!find_span(chosen, count, &span)) {
        return;
    }
    for (pick next = {span.from, &chosen->frames};;
         next.number += span.from < span.to ? 1 : SIZE_MAX) {
        list_append(picks, &next, sizeof next);
        if (next.number == span.to) {
            return;
        }
    }
}

static void add_all(size_t count, const frame_options *options, byte_list *picks) {
    for (pick next = {0, options}; next.number < count; next.number++) {
        list_append(picks, &next, sizeof next);
    }
}

static void spread_over_all(const byte_list *selected, size_t count, byte_list *picks) {
    static const frame_options UNCHANGED = {0};
    add_all(count, &UNCHANGED, picks);
    const pick *chosen = list_items(selected);
    pick *all = list_items(picks);
    for (size_t i = 0; i < selected->size / sizeof *chosen; i++) {
        all[chosen[i].number] = chosen[i];
    }
}

static void remove_deleted(const byte_list *deleted, size_t count, byte_list *picks) {
    const pick *unwanted = list_items(deleted);
    bool *is_deleted = allocate_zeroed(count, sizeof *is_deleted);
    for (size_t i = 0; i < deleted->size / sizeof *unwanted; i++) {
        is_deleted[unwanted[i].number] = true;
    }
    pick *all = list_items(picks);
    size_t kept = 0;
    for (size_t i = 0; i < picks->size / sizeof *all; i++) {
        all[kept] = all[i];
        kept += !is_deleted[all[i].number];
    }
    picks->size = kept * sizeof *all;
    free(is_deleted);
}

void pick_frames(const named_input *input, size_t count, bool is_batch, byte_list *picks) {
    const selection *selections = list_items(&input->selections);
    byte_list selected = {0};
    byte_list deleted = {0};
    bool has_warned = false;
    for (size_t i = 0; i < input->selections.size / sizeof *selections; i++) {
        const selection *chosen = &selections[i];
        add_range(chosen, count, chosen->deletes ? &deleted : &selected);
        if (!has_warned && !(is_among(chosen->from, count) && is_among(chosen->to, count))) {
            report_warning(input_name(input->path), "%s is out of range; the frames are 0 to %zu",
                           chosen->word, count - 1);
            has_warned = true;
        }
    }
    if (selected.size == 0) {
        add_all(count, &input->frames, picks);
    } else if (is_batch) {
        spread_over_all(&selected, count, picks);
    } else {
        list_append(picks, selected.bytes, selected.size);
    }
    remove_deleted(&deleted, count, picks);
    free(selected.bytes);
    free(deleted.bytes);
}
