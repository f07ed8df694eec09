/* A pixel that equals the canvas may be drawn in its colour or left transparent. No one way to
 * choose is best on all frames, so a frame tries several on its middle part, with a quick parse.
 *
 * On flat pictures, a rule that takes whole runs does best: it gives like places like symbols.
 * Dither does better if the parser may choose at each pixel. That takes several times as long, so
 * it is tried only where there are many codes to save, and few pixels to each.
 *
 * Invariant: a pixel that differs from the canvas has its colour for both its symbols. */
#include "encode/lossless/candidates.h"

#include "base/rect.h"
#include "encode/lossless/odds.h"
#include "lzw/thorough/effort.h"

enum {
    /* Fewer pixels than this tell too little, and cost too little to matter. */
    LEAST_TRIAL = 8192,
    /* Choice gains under 0.1% where there are more pixels to a bit, or where a frame's bits times
     * its bits to a pixel are fewer. */
    MOST_PIXELS_PER_BIT = 4,
    LEAST_DETAIL = 2000,
    /* On such a frame of fewer pixels, half the race for the clears loses as little. */
    SMALL_FRAME = 1 << 17,
    LEAST_WAYS = 4
};

/* A way is a rule, which is the mark of the pixels that it makes transparent, or one of these. */
enum { PLAIN = 0, WITH_CHOICE = UINT8_MAX };

/* A pixel whose colour the palette lacks is unchanged, so it can be transparent. */
static void paint_row(const lzg_frame_palette *palette, const uint32_t *pixels, size_t width,
                      uint8_t *restrict painted) {
    for (size_t x = 0; x < width;) {
        const size_t end = min_size(x + PIXEL_GROUP, width);
        if (x > 0 && end - x == PIXEL_GROUP && is_one_color(pixels + x - 1, PIXEL_GROUP + 1)) {
            memset(painted + x, painted[x - 1], PIXEL_GROUP);
            x = end;
        }
        for (; x < end; x++) {
            const uint32_t symbol = symbol_of(palette, pixels[x]);
            painted[x] = low_u8(symbol != NO_SYMBOL ? symbol : palette->transparent);
        }
    }
}

/* Returns whether any pixel has a choice. */
static bool mark_row(uint8_t transparent, const uint32_t *old, const uint32_t *pixels, size_t width,
                     const uint8_t *colors, uint8_t *restrict marks) {
    uint8_t differences = 0;
    for (size_t x = 0; x < width; x++) {
        ASSERT(colors[x] != transparent || pixels[x] == old[x]);
        const uint8_t color = colors[x];
        marks[x] = pixels[x] == old[x] ? IN_ANY_RUN : 0;
        differences |= marks[x] != 0 ? color ^ transparent : 0;
    }
    return differences != 0;
}

/* Returns whether any pixel has a choice. If none has, only the colours are set: until one does,
 * the first row of marks serves for all, which spares a first frame the memory. */
static bool list_pixels(const lzg_lossless_task *task, lzgif_rect rect, const lzg_marked *list) {
    const lzg_frame *frame = task->frame;
    const bool interlaced = is_interlaced(frame, rect);
    const bool may_keep = task->palette->transparent != NO_SYMBOL && !is_blank(frame->before);
    bool has_choice = false;
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y = rect.y + picture_row(n, rect.height, interlaced);
        const uint32_t *pixels = picture_at(frame->source.picture, rect.x, y);
        const size_t start = (size_t)n * rect.width;
        uint8_t *colors = list->colors + start;
        if (!interlaced && n >= TILE_SIDE && repeats_band(frame->source.picture, y)) {
            memcpy(colors, colors - (size_t)TILE_SIDE * rect.width, rect.width);
        } else {
            paint_row(task->palette, pixels, rect.width, colors);
        }
        if (may_keep &&
            mark_row(list->transparent, picture_at(frame->before, rect.x, y), pixels, rect.width,
                     colors, list->marks + (has_choice ? start : 0)) &&
            !has_choice) {
            memmove(list->marks + start, list->marks, rect.width);
            for (size_t i = 0; i < start; i++) {
                list->marks[i] = list->colors[i] == list->transparent ? IN_ANY_RUN : 0;
            }
            has_choice = true;
        }
    }
    return has_choice;
}

/* The pixels of a frame, and what is needed to try ways on them. */
typedef struct trial {
    const lzg_lossless_task *task;
    lzg_lossless_scratch *scratch;
    lzg_marked list;
    lzg_parse_task parse; /* of the colours alone */
    lzg_marked sample;
    uint8_t best_way;
    uint64_t least_bits; /* 0 once out of memory or stopped */
} trial;

/* False if out of memory. */
static bool start_trial(trial *frame, lzgif_rect rect) {
    const lzg_lossless_task *task = frame->task;
    const size_t count = rect_area(rect);
    lzg_buffer *memory = &frame->scratch->symbols;
    if (count > SIZE_MAX / 2 || !lzg_buffer_reserve(memory, 2 * count)) {
        return false;
    }
    frame->list = (lzg_marked){memory->bytes, memory->bytes + count, count,
                               low_u8(task->palette->transparent)};
    frame->parse = (lzg_parse_task){
        .preferred = frame->list.colors,
        .other = frame->list.colors,
        .count = count,
        .min_code_size = min_code_size_of(task->palette),
        .clear_when_full = task->settings->clear_when_full,
        .effort = lzg_parse_effort_for(task->settings->lzw_effort),
        .heartbeat = frame->scratch->heartbeat,
    };
    return true;
}

/* Writes the symbols of `from` over `to`, which may be the same. False if out of memory. */
static bool take_way(const trial *frame, uint8_t way, const lzg_marked *from, const lzg_marked *to,
                     lzg_parse_task *parse) {
    *parse = frame->parse;
    parse->count = to->count;
    parse->preferred = to->marks;
    parse->other = way == WITH_CHOICE ? to->colors : to->marks;
    if (way != WITH_CHOICE) {
        lzg_follow_rule(from, way, to->marks);
        return true;
    }
    if (from != to) {
        memcpy(to->marks, from->marks, to->count);
        memcpy(to->colors, from->colors, to->count);
    }
    return lzg_weigh_choices(to, symbol_count(frame->task->palette), &frame->scratch->odds);
}

static lzg_marked middle_of(const lzg_marked *list, size_t count) {
    const size_t start = (list->count - count) / 2;
    return (lzg_marked){list->marks + start, list->colors + start, count, list->transparent};
}

/* Those in groups that do not repeat the pixel before them. */
static size_t count_busy(lzg_marked list) {
    size_t busy = 0;
    for (size_t i = 1; i < list.count && busy < LEAST_TRIAL; i += PIXEL_GROUP) {
        busy += repeats_at(&list, i) ? 0 : PIXEL_GROUP;
    }
    return busy;
}

/* It grows until it has enough busy pixels, since flat ones tell nothing. */
static lzg_marked sample_of(const lzg_marked *list, uint32_t divisor) {
    size_t count = min_size(max_size(list->count / divisor, LEAST_TRIAL), list->count);
    while (count < list->count && count_busy(middle_of(list, count)) < LEAST_TRIAL) {
        count = min_size(2 * count, list->count);
    }
    return middle_of(list, count);
}

static void try_way(trial *frame, uint8_t way) {
    const lzg_marked *sample = &frame->sample;
    lzg_buffer *memory = &frame->scratch->sample;
    uint64_t bits = 0;
    if (frame->least_bits > 0 && lzg_buffer_reserve(memory, 2 * sample->count)) {
        const lzg_marked copy = {memory->bytes, memory->bytes + sample->count, sample->count,
                                 sample->transparent};
        lzg_parse_task parse;
        bits = take_way(frame, way, sample, &copy, &parse)
                   ? lzg_estimate_bits(&frame->scratch->parser, &parse)
                   : 0;
    }
    frame->best_way = bits < frame->least_bits ? way : frame->best_way;
    frame->least_bits = min_u64(frame->least_bits, bits);
}

static bool is_detailed(const trial *frame) {
    const uint64_t bits = frame->least_bits;
    const size_t sampled = max_size(frame->sample.count, 1);
    return frame->task->settings->trial_divisor == 1 ||
           (sampled <= bits * MOST_PIXELS_PER_BIT &&
            bits * frame->list.count / sampled * bits / sampled >= LEAST_DETAIL);
}

/* The first two rules tell whether less transparency is worth a try, or more. */
static void find_best_way(trial *frame) {
    const uint32_t combinations = lzg_mark_runs(&frame->list);
    frame->sample = sample_of(&frame->list, frame->task->settings->trial_divisor);
    frame->least_bits = UINT64_MAX;
    try_way(frame, IN_PATTERNED_RUN);
    const bool are_two = lzg_rules_differ(combinations, IN_PATTERNED_RUN, IN_LONG_RUN);
    if (are_two) {
        try_way(frame, IN_LONG_RUN);
    }
    const bool wants_more = frame->best_way == IN_LONG_RUN;
    if (!wants_more && lzg_rules_differ(combinations, IN_PATTERNED_RUN, PLAIN)) {
        try_way(frame, PLAIN);
    }
    if ((wants_more || !are_two) && lzg_rules_differ(combinations, IN_LONG_RUN, IN_SHORT_RUN)) {
        try_way(frame, IN_SHORT_RUN);
    }
    if (is_detailed(frame)) {
        try_way(frame, WITH_CHOICE);
    } else if (frame->list.count < SMALL_FRAME) {
        frame->parse.effort.ways = max_u32(frame->parse.effort.ways / 2, LEAST_WAYS);
    }
}

bool lzg_rank_candidates(const lzg_lossless_task *task, lzg_lossless_scratch *scratch,
                         lzg_parse_task *parse) {
    trial frame = {.task = task, .scratch = scratch};
    if (!start_trial(&frame, task->frame->rect)) {
        return false;
    }
    *parse = frame.parse;
    if (!list_pixels(task, task->frame->rect, &frame.list)) {
        return true;
    }
    find_best_way(&frame);
    return frame.least_bits > 0 &&
           take_way(&frame, frame.best_way, &frame.list, &frame.list, parse) &&
           goes_on_after(scratch->heartbeat, frame.list.count);
}

bool lzg_list_candidates(const lzg_lossless_task *task, lzgif_rect rect,
                         lzg_lossless_scratch *scratch, lzg_parse_task *parse) {
    trial frame = {.task = task, .scratch = scratch};
    if (!start_trial(&frame, rect)) {
        return false;
    }
    *parse = frame.parse;
    if (list_pixels(task, rect, &frame.list)) {
        lzg_follow_rule(&frame.list, IN_ANY_RUN, frame.list.marks);
        parse->preferred = frame.list.marks;
    }
    return true;
}
