#include "inspect/findings.h"

#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    SUB_BLOCK = 255,
    /* Anything under this part of the file is not worth a sentence. */
    NOTABLE_DIVISOR = 1000,
    /* Fewer strings than this say nothing about the picture. */
    ENOUGH_STRINGS = 1000
};

/* Dithered photographs lie below this, and drawings far above. */
static const double SHORT_STRING = 3;

/* The bytes of a frame that a rule objects to. */
typedef uint64_t frame_rule(const file_walk *walk, const code_stream *frame);

static uint64_t area_of(const code_stream *frame) {
    return (uint64_t)frame->image.rect.width * frame->image.rect.height;
}

static uint64_t draws_nothing(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    return frame->number > 0 && frame->transparent == frame->symbols ? frame->file_bytes : 0;
}

static uint64_t redraws_all(const file_walk *walk, const code_stream *frame) {
    const bool is_whole = area_of(frame) >= (uint64_t)walk->info.width * walk->info.height;
    return frame->number > 0 && is_whole && frame->transparent == 0 ? frame->file_bytes : 0;
}

static uint32_t bits_for(uint32_t count) {
    uint32_t bits = 1;
    while (1U << bits < count) {
        bits++;
    }
    return bits;
}

static uint64_t spare_colors(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    const uint32_t needed = 1U << bits_for(frame->symbols_used);
    const uint32_t stored = frame->palette_offset > 0 ? frame->image.local_palette.count : 0;
    return stored > needed ? 3 * (uint64_t)(stored - needed) : 0;
}

static uint64_t has_wide_codes(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    return frame->min_code_size > bits_for(frame->symbols_used) + 1 && frame->strings > 0
               ? frame->lzw_bytes
               : 0;
}

static uint64_t spare_lengths(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    const uint64_t needed = (frame->lzw_bytes + SUB_BLOCK - 1) / SUB_BLOCK + 1;
    return frame->length_bytes > needed ? frame->length_bytes - needed : 0;
}

static uint64_t clears_early(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    return frame->early_clears > 2 && 2 * frame->early_clears > frame->clears ? frame->lzw_bytes
                                                                              : 0;
}

static uint64_t is_noisy(const file_walk *walk, const code_stream *frame) {
    const bool is_short = (double)frame->symbols < SHORT_STRING * (double)frame->strings;
    return is_short && frame->strings >= ENOUGH_STRINGS && clears_early(walk, frame) == 0
               ? frame->lzw_bytes
               : 0;
}

static uint64_t is_interlaced(const file_walk *walk, const code_stream *frame) {
    (void)walk;
    return frame->image.interlaced ? frame->lzw_bytes : 0;
}

/* Each sentence begins with a count of frames; its verb comes for one and for several. */
typedef struct sentence {
    const char *name;
    const char *verbs[2];
    const char *rest;
    frame_rule *rule;
} sentence;

static const sentence ABOUT_FRAMES[] = {
    {"redrawn",
     {"redraws", "redraw"},
     "the whole canvas, keeping nothing of the last",
     redraws_all},
    {"empty", {"draws", "draw"}, "nothing", draws_nothing},
    {"noisy", {"has", "have"}, "under 3 pixels a code, as with dither or noise", is_noisy},
    {"early-clears",
     {"clears", "clear"},
     "the dictionary again and again before it is half full",
     clears_early},
    {"spare-colors",
     {"stores", "store"},
     "more palette than the colours in use need",
     spare_colors},
    {"wide-codes",
     {"starts", "start"},
     "with codes two bits or more wider than the colours in use need",
     has_wide_codes},
    {"short-sub-blocks",
     {"spends", "spend"},
     "length bytes on sub-blocks that are not full",
     spare_lengths},
    {"interlaced", {"is", "are"}, "interlaced, which usually compresses worse", is_interlaced},
};

static void add_finding(const file_walk *walk, finding_list *found, const char *name,
                        uint64_t bytes, const char *text) {
    if (bytes > walk->file.size / NOTABLE_DIVISOR) {
        finding *added = &found->items[found->count++];
        *added = (finding){.name = name, .bytes = bytes};
        snprintf(added->text, sizeof added->text, "%.120s: %s", text, describe_size(bytes).text);
    }
}

static void add_sentence(const file_walk *walk, finding_list *found, const sentence *words,
                         uint64_t frames, uint64_t bytes) {
    char *text = format_text("%" PRIu64 " frame%s %s %s", frames, plural(frames),
                             words->verbs[frames != 1], words->rest);
    add_finding(walk, found, words->name, bytes, text);
    free(text);
}

static void apply_rule(const file_walk *walk, finding_list *found, const sentence *words) {
    const code_stream *frames = list_items(&walk->streams);
    uint64_t count = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < stream_count(walk); i++) {
        const uint64_t bytes = words->rule(walk, &frames[i]);
        count += bytes > 0;
        total += bytes;
    }
    add_sentence(walk, found, words, count, total);
}

static int compare_palettes(const void *first, const void *second) {
    const lzgif_palette *a = first;
    const lzgif_palette *b = second;
    if (a->count != b->count) {
        return a->count < b->count ? -1 : 1;
    }
    return a->count == 0 ? 0 : memcmp(a->rgb, b->rgb, 3 * (size_t)a->count);
}

static void find_repeated_palettes(const file_walk *walk, finding_list *found) {
    static const sentence WORDS = {
        "repeated-palette", {"repeats", "repeat"}, "a palette that the file already has", NULL};
    const code_stream *frames = list_items(&walk->streams);
    lzgif_palette *palettes = allocate_zeroed(stream_count(walk) + 1, sizeof *palettes);
    size_t count = 1;
    palettes[0] = walk->info.global_palette;
    for (size_t i = 0; i < stream_count(walk); i++) {
        if (frames[i].palette_offset > 0) {
            palettes[count++] = (lzgif_palette){walk->file.bytes + frames[i].palette_offset,
                                                frames[i].image.local_palette.count};
        }
    }
    qsort(palettes, count, sizeof *palettes, compare_palettes);
    uint64_t repeats = 0;
    uint64_t bytes = 0;
    for (size_t i = 1; i < count; i++) {
        if (compare_palettes(&palettes[i - 1], &palettes[i]) == 0) {
            repeats++;
            bytes += 3 * (uint64_t)palettes[i].count;
        }
    }
    add_sentence(walk, found, &WORDS, repeats, bytes);
    free(palettes);
}

static void find_largest_frame(const file_walk *walk, finding_list *found) {
    const code_stream *frames = list_items(&walk->streams);
    for (size_t i = 0; i < stream_count(walk) && stream_count(walk) > 4; i++) {
        if (frames[i].file_bytes > walk->file.size / 3) {
            char *text = format_text("Frame %zu alone is over a third of the file", i);
            add_finding(walk, found, "large-frame", frames[i].file_bytes, text);
            free(text);
        }
    }
}

static int compare_findings(const void *first, const void *second) {
    const finding *a = first;
    const finding *b = second;
    return a->bytes != b->bytes ? (a->bytes < b->bytes) - (a->bytes > b->bytes)
                                : strcmp(a->text, b->text);
}

void gather_findings(const file_walk *walk, finding_list *found) {
    found->count = 0;
    if (walk->format != &GIF_WALK) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(ABOUT_FRAMES); i++) {
        apply_rule(walk, found, &ABOUT_FRAMES[i]);
    }
    find_repeated_palettes(walk, found);
    find_largest_frame(walk, found);
    add_finding(walk, found, "metadata", walk->parts[PART_METADATA],
                "Comments, profiles and other extensions, which 'optimize --strip' drops");
    add_finding(walk, found, "unread", walk->parts[PART_OTHER],
                "Bytes at the end that no decoder reads");
    qsort(found->items, found->count, sizeof(finding), compare_findings);
    for (uint32_t left = walk->info.oddities; left != 0; left &= left - 1) {
        finding *added = &found->items[found->count++];
        *added = (finding){.name = lzgif_oddity_name(left)};
        snprintf(added->text, sizeof added->text, "Oddity: %s (%s)", lzgif_oddity_message(left),
                 added->name);
    }
}
