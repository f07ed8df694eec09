/* A source that changes another comes after it in the list, before the next one that does not. */
#include "gifsicle/splicing.h"

static size_t pick_count(const gif_source *source) {
    return source->picks.size / sizeof(pick);
}

static bool add_all_picks(assembly *whole, const gif_source *source) {
    return add_to_assembly(whole, source, list_items(&source->picks), pick_count(source));
}

/* A lone frame takes the time of the one that it replaces, unless it was given its own. */
static bool add_replacement(assembly *whole, const gif_source *change, uint32_t delay) {
    const pick *lone = list_items(&change->picks);
    if (pick_count(change) != 1 || lone->options->delay.is_given) {
        return add_all_picks(whole, change);
    }
    frame_options timed = *lone->options;
    timed.delay = (optional_count){delay, true};
    return add_to_assembly(whole, change, &(pick){lone->number, &timed}, 1);
}

/* The frames that a change is about. An appended one comes before a frame that is not there. */
static frame_span target_of(const gif_source *change, const gif_source *base) {
    const size_t count = frame_count(&base->gif);
    frame_span span = {count, count};
    const frame_change *wanted = &change->input->change;
    if (wanted->kind != APPENDS && find_span(&wanted->frames, count, &span) &&
        span.from > span.to) {
        span = (frame_span){span.to, span.from};
    }
    return span;
}

static bool add_changes_at(assembly *whole, const gif_source *base, size_t changes, size_t number) {
    bool is_added = true;
    for (const gif_source *change = base + 1; is_added && change <= base + changes; change++) {
        const frame_span span = target_of(change, base);
        if (span.from == number) {
            is_added =
                change->input->change.kind == REPLACES
                    ? add_replacement(whole, change, frame_of(&base->gif, span.to)->image.delay)
                    : add_all_picks(whole, change);
        }
    }
    return is_added;
}

static bool is_changed(const gif_source *base, size_t changes, size_t number, bool *is_replaced) {
    bool has_change = false;
    *is_replaced = false;
    for (const gif_source *change = base + 1; change <= base + changes; change++) {
        const frame_span span = target_of(change, base);
        *is_replaced |=
            change->input->change.kind == REPLACES && span.from <= number && number <= span.to;
        has_change |= span.from == number;
    }
    return has_change || *is_replaced;
}

static bool are_targets_there(const gif_source *base, size_t changes) {
    const size_t count = frame_count(&base->gif);
    for (const gif_source *change = base + 1; change <= base + changes; change++) {
        const frame_change *wanted = &change->input->change;
        if (wanted->kind != APPENDS && target_of(change, base).from == count) {
            return FAIL(base->name, "%s is out of range; the frames are 0 to %zu",
                        wanted->frames.word, count - 1);
        }
    }
    return true;
}

static bool splice(assembly *whole, const gif_source *base, size_t changes) {
    const pick *picks = list_items(&base->picks);
    bool is_added = are_targets_there(base, changes);
    size_t done = 0;
    for (size_t i = 0; is_added && i < pick_count(base); i++) {
        bool is_replaced = false;
        if (is_changed(base, changes, picks[i].number, &is_replaced)) {
            is_added = add_to_assembly(whole, base, picks + done, i - done) &&
                       add_changes_at(whole, base, changes, picks[i].number);
            done = i + is_replaced;
        }
    }
    return is_added &&
           (done == pick_count(base) ||
            add_to_assembly(whole, base, picks + done, pick_count(base) - done)) &&
           add_changes_at(whole, base, changes, frame_count(&base->gif));
}

bool splice_sources(assembly *whole, gif_source *sources, size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_facts_of_file(whole, &sources[i]);
    }
    whole->has_new_extensions |= count > 1;
    for (size_t base = 0, end = 0; base < count; base = end) {
        for (end = base + 1; end < count && sources[end].input->change.kind != 0;) {
            end++;
        }
        if (!splice(whole, &sources[base], end - base - 1)) {
            return false;
        }
    }
    return true;
}
