/* The options' names and units. Their ranges are the library's: a number that a field cannot hold
 * is stored as one that the library refuses, so that it is the library which says the range. */
#include "job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* It is in no option's range. */
#define REFUSED_COUNT (UINT32_MAX - 1)

typedef enum kind {
    FLAG,
    COUNT,         /* from 1, since 0 is the library's default */
    COUNT_OR_NONE, /* 0 is the library's UINT32_MAX: no dither, or plays without end */
    PLACE,         /* from 0 */
    AMOUNT,
    TIME,
    FACTOR
} kind;

#define AT(field) offsetof(job, field)
static const struct {
    const char *name;
    kind kind;
    size_t offset;
} NUMBERS[] = {
    {"max_pixels", AMOUNT, AT(resources.max_pixels)},
    {"max_frames", AMOUNT, AT(resources.max_frames)},
    {"max_work", AMOUNT, AT(resources.max_work_pixels)},
    {"max_metadata", AMOUNT, AT(resources.max_metadata_bytes)},
    {"max_memory", AMOUNT, AT(resources.max_memory)},
    {"quality", COUNT, AT(encoding.quality)},
    {"effort", COUNT, AT(encoding.effort)},
    {"threads", COUNT, AT(encoding.threads)},
    {"colors", COUNT, AT(encoding.colors)},
    {"dither", COUNT_OR_NONE, AT(encoding.dither)},
    {"plays", COUNT_OR_NONE, AT(encoding.plays)},
    {"one_palette", FLAG, AT(encoding.one_palette)},
    {"whole_frames", FLAG, AT(encoding.whole_frames)},
    {"keep_duplicates", FLAG, AT(encoding.keep_duplicates)},
    {"interlace", FLAG, AT(encoding.interlace)},
    {"interlace_first", FLAG, AT(encoding.interlace_first)},
    {"compatible", FLAG, AT(encoding.clear_when_full)},
    {"max_size", AMOUNT, AT(options.max_size)},
    {"shrink", FLAG, AT(options.shrink)},
    {"exact", FLAG, AT(options.exact)},
    {"strip", FLAG, AT(options.strip)},
    {"start", TIME, AT(edits.start_us)},
    {"duration", TIME, AT(edits.duration_us)},
    {"final_delay", TIME, AT(edits.final_delay_us)},
    {"speed", FACTOR, AT(edits.speed)},
    {"fps", FACTOR, AT(edits.fps)},
    {"reverse", FLAG, AT(edits.reverse)},
    {"bounce", FLAG, AT(edits.bounce)},
    {"crop_x", PLACE, AT(edits.crop.x)},
    {"crop_y", PLACE, AT(edits.crop.y)},
    {"crop_width", COUNT, AT(edits.crop.width)},
    {"crop_height", COUNT, AT(edits.crop.height)},
    {"crop_aspect", FACTOR, AT(edits.crop_aspect)},
    {"rotate", PLACE, AT(edits.rotate)},
    {"width", COUNT, AT(edits.width)},
    {"height", COUNT, AT(edits.height)},
    {"scale", FACTOR, AT(edits.scale)},
    {"no_enlarge", FLAG, AT(edits.no_enlarge)},
    {"overlay_width", COUNT, AT(overlay.width)},
    {"overlay_height", COUNT, AT(overlay.height)},
    {"at_x", PLACE, AT(edits.overlay_x)},
    {"at_y", PLACE, AT(edits.overlay_y)},
};

/* `name` has to be static. */
static lzgif_status refuse(job *work, const char *name, const char *reason) {
    work->failure.field = name;
    memcpy(work->failure.reason, reason, strlen(reason) + 1);
    return LZGIF_ERROR_ARGUMENT;
}

static uint32_t count_of(double value, kind form) {
    if (value == 0) {
        return form == COUNT ? REFUSED_COUNT : form == PLACE ? 0 : UINT32_MAX;
    }
    return value > 0 && value < REFUSED_COUNT && value == (uint32_t)value ? (uint32_t)value
                                                                          : REFUSED_COUNT;
}

static uint64_t in_microseconds(double time) {
    const bool is_valid = time > 0 && 1000 * time <= LZGIF_MAX_DURATION_US;
    return !is_valid ? UINT64_MAX : time < 0.001 ? 1 : (uint64_t)(1000 * time + 0.5);
}

/* A place that is negative, or -0, counts from the right or from the bottom. */
static double set_anchor(job *work, size_t offset, double value) {
    const bool is_across = offset == AT(edits.overlay_x);
    if ((!is_across && offset != AT(edits.overlay_y)) || !signbit(value)) {
        return value;
    }
    work->edits.overlay_anchor |= is_across ? LZGIF_ANCHOR_TOP_RIGHT : LZGIF_ANCHOR_BOTTOM_LEFT;
    return -value;
}

lzgif_status job_set_number(job *work, const char *name, double value) {
    size_t row = 0;
    while (row < COUNT_OF(NUMBERS) && strcmp(name, NUMBERS[row].name) != 0) {
        row++;
    }
    if (row == COUNT_OF(NUMBERS)) {
        return refuse(work, "an option", "is not known");
    }
    const size_t offset = NUMBERS[row].offset;
    void *field = (uint8_t *)work + offset;
    switch (NUMBERS[row].kind) {
    case FLAG:
        *(bool *)field = value != 0;
        break;
    case AMOUNT:
        if (!(value >= 1 && value <= 0x1p63)) {
            return refuse(work, NUMBERS[row].name, "must be 1 or more");
        }
        *(uint64_t *)field = (uint64_t)value;
        break;
    case TIME:
        *(uint64_t *)field =
            value == 0 && offset == AT(edits.start_us) ? 0 : in_microseconds(value);
        break;
    case FACTOR:
        *(double *)field = value != 0 ? value : -1;
        break;
    default:
        *(uint32_t *)field = count_of(set_anchor(work, offset, value), NUMBERS[row].kind);
    }
    return LZGIF_OK;
}

/* Room for an option's data, with a copy of `data` unless that is null. Null if out of memory. */
static void *own(job *work, size_t slot, const void *data, size_t size) {
    free(work->owned[slot]);
    work->owned[slot] = malloc(size + 1);
    return work->owned[slot] != NULL && data != NULL ? memcpy(work->owned[slot], data, size)
                                                     : work->owned[slot];
}

static lzgif_status set_list(job *work, bool drops, const char *text) {
    const size_t count = lzgif_parse_frame_list(text, NULL, 0);
    if (count == 0) {
        return refuse(work, drops ? "drop" : "select",
                      "must be frames from 0, such as 0,3-5,8- or last");
    }
    lzgif_frame_range *ranges = own(work, drops ? DROPPED : KEPT, NULL, count * sizeof *ranges);
    if (ranges == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    *(drops ? &work->edits.drop : &work->edits.keep) = ranges;
    *(drops ? &work->edits.drop_count : &work->edits.keep_count) =
        lzgif_parse_frame_list(text, ranges, count);
    return LZGIF_OK;
}

static lzgif_status set_color(job *work, bool is_matte, const char *text) {
    uint8_t *rgb = own(work, is_matte ? MATTE : BACKGROUND, NULL, 3);
    *(is_matte ? &work->edits.matte : &work->edits.background) = rgb;
    return rgb == NULL                    ? LZGIF_ERROR_MEMORY
           : lzgif_parse_color(text, rgb) ? LZGIF_OK
                                          : refuse(work, is_matte ? "matte" : "background",
                                                   "must be a colour such as white or #1e90ff");
}

static lzgif_status set_delays(job *work, const uint8_t *times, size_t count) {
    uint64_t *delays_us = own(work, DELAYS, NULL, count * sizeof *delays_us);
    for (size_t i = 0; delays_us != NULL && i < count; i++) {
        double time = 0;
        memcpy(&time, times + i * sizeof time, sizeof time);
        delays_us[i] = in_microseconds(time);
    }
    work->edits.delays_us = delays_us;
    work->edits.delay_count = count;
    return delays_us != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* The word's place among those, or their count. */
static uint32_t place_among(const char *word, const char *const *words, uint32_t count) {
    uint32_t place = 0;
    while (place < count && strcmp(word, words[place]) != 0) {
        place++;
    }
    return place;
}

static lzgif_status set_word(job *work, const char *name, const char *word) {
    static const char *const FITS[] = {"inside", "cover", "pad", "stretch"};
    static const char *const FILTERS[] = {"smooth", "linear", "nearest"};
    lzgif_edits *edits = &work->edits;
    if (strcmp(name, "fit") == 0) {
        edits->fit = place_among(word, FITS, COUNT_OF(FITS));
        return edits->fit < COUNT_OF(FITS) ? LZGIF_OK
                                           : refuse(work, "fit", "must be cover, pad or stretch");
    }
    if (strcmp(name, "filter") == 0) {
        edits->filter = place_among(word, FILTERS, COUNT_OF(FILTERS));
        return edits->filter < COUNT_OF(FILTERS)
                   ? LZGIF_OK
                   : refuse(work, "filter", "must be smooth, linear or nearest");
    }
    edits->flip_horizontal = strcmp(word, "horizontal") == 0;
    edits->flip_vertical = strcmp(word, "vertical") == 0;
    return edits->flip_horizontal || edits->flip_vertical
               ? LZGIF_OK
               : refuse(work, "flip", "must be horizontal or vertical");
}

static lzgif_status set_bytes(job *work, size_t slot, const void *data, size_t size) {
    const uint8_t *copy = own(work, slot, data, size);
    if (slot == PALETTE) {
        work->encoding.palette = (lzgif_palette){copy, (size / 3) & UINT32_MAX};
    } else if (slot == OVERLAY) {
        const bool is_whole = size / 4 >= (uint64_t)work->overlay.width * work->overlay.height;
        work->overlay.pixels = is_whole ? copy : NULL;
        work->edits.overlay = &work->overlay;
    } else {
        work->comment =
            (lzgif_extension){sizeof work->comment, copy, size, LZGIF_EXTENSION_COMMENT, 0};
        work->options.extensions = &work->comment;
        work->options.extension_count = 1;
    }
    return copy != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

lzgif_status job_set_data(job *work, const char *name, const void *data, size_t size) {
    static const char *const SLOTS[OWNED_COUNT] = {
        [KEPT] = "select",     [DROPPED] = "drop",    [DELAYS] = "delay",
        [PALETTE] = "palette", [OVERLAY] = "overlay", [BACKGROUND] = "background",
        [MATTE] = "matte",     [COMMENT] = "comment"};
    const uint32_t slot = place_among(name, SLOTS, OWNED_COUNT);
    switch (slot) {
    case KEPT:
    case DROPPED:
        return set_list(work, slot == DROPPED, data);
    case DELAYS:
        return set_delays(work, data, size / sizeof(double));
    case BACKGROUND:
    case MATTE:
        return set_color(work, slot == MATTE, data);
    case OWNED_COUNT:
        return set_word(work, name, data);
    default:
        return set_bytes(work, slot, data, size);
    }
}
