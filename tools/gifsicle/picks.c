#include "gifsicle/picks.h"

#include "system/paths.h"

#include <stdlib.h>

static bool resolve(int64_t end, size_t count, size_t *number) {
    const uint64_t distance = (uint64_t)llabs(end);
    *number = (end < 0 ? count - distance : distance) & SIZE_MAX;
    return end < 0 ? distance <= count : distance < count;
}

static bool add_range(const selection *chosen, size_t count, byte_list *picks) {
    size_t from = 0;
    size_t to = 0;
    if (!resolve(chosen->from, count, &from) || !resolve(chosen->to, count, &to)) {
        return false;
    }
    for (pick next = {from, &chosen->frames};; next.number += from < to ? 1 : SIZE_MAX) {
        list_append(picks, &next, sizeof next);
        if (next.number == to) {
            return true;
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

bool pick_frames(const named_input *input, size_t count, bool is_batch, byte_list *picks) {
    const selection *selections = list_items(&input->selections);
    byte_list selected = {0};
    byte_list deleted = {0};
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < input->selections.size / sizeof *selections; i++) {
        is_valid = add_range(&selections[i], count, selections[i].deletes ? &deleted : &selected) ||
                   FAIL(input_name(input->path), "%s is out of range; the frames are 0 to %zu",
                        selections[i].word, count - 1);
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
    return is_valid;
}
