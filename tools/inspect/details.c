/* A first pass ranks the frames: the one that the page opens at, the first with a fault, and then
 * the costliest. A second makes their details. Those that are held are always the best ranked, so
 * one that breaks the budget pushes out the last. */
#include "inspect/details.h"

#include "output/png.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* As base64, and with the rows of the listed frames, that keeps a page under 20 MB. */
    DETAIL_BUDGET = 11500000,
    /* The pixels that are made into PNGs, which bounds the time. */
    PIXEL_BUDGET = 1 << 27,
    /* What a frame's detail takes beside its data. */
    DETAIL_OVERHEAD = 120
};

/* A code is a little-endian word with these fields, as page/codes.js reads it. */
enum { LENGTH_SHIFT = 12, WIDTH_SHIFT = 24, KIND_SHIFT = 28, ENTRY_SHIFT = 31, CODE_SIZE = 4 };

typedef struct detail {
    uint64_t number;
    uint64_t priority;
    int32_t transparent_index; /* or -1 */
    byte_list picture;         /* empty until the frame is met */
    byte_list palette;
    byte_list codes;
} detail;

typedef struct details {
    detail *ranked;
    size_t count; /* of those, that may still fit */
    size_t size;
    size_t *ranks; /* of the listed frames */
    size_t first;
    size_t listed;
} details;

static int by_priority(const void *left, const void *right) {
    const detail *a = left;
    const detail *b = right;
    if (a->priority != b->priority) {
        return a->priority > b->priority ? -1 : 1;
    }
    return a->number < b->number ? -1 : 1;
}

static uint64_t priority_of(const file_walk *walk, const code_stream *stream) {
    if (stream->number == walk->options->frame.value) {
        return UINT64_MAX;
    }
    const bool has_first_fault = walk->fault_count > 0 && walk->faults[0].stream == stream->number;
    return has_first_fault ? UINT64_MAX - 1 : stream->file_bytes;
}

static void rank_frames(details *kept, const file_walk *walk, size_t most) {
    const code_stream *streams = list_items(&walk->streams);
    kept->first = stream_count(walk) > most ? walk->options->frame.value : 0;
    kept->listed =
        stream_count(walk) - kept->first < most ? stream_count(walk) - kept->first : most;
    kept->ranked = allocate_zeroed(kept->listed, sizeof *kept->ranked);
    kept->ranks = allocate_zeroed(kept->listed, sizeof *kept->ranks);
    for (size_t i = 0; i < kept->listed; i++) {
        kept->ranked[i].number = kept->first + i;
        kept->ranked[i].priority = priority_of(walk, &streams[kept->first + i]);
    }
    qsort(kept->ranked, kept->listed, sizeof *kept->ranked, by_priority);
    const uint64_t area = (uint64_t)walk->info.width * walk->info.height;
    uint64_t least_size = 0;
    for (size_t rank = 0; rank < kept->listed; rank++) {
        kept->ranks[kept->ranked[rank].number - kept->first] = rank;
        least_size += CODE_SIZE * streams[kept->ranked[rank].number].codes;
        kept->count +=
            (rank + 1) * area <= PIXEL_BUDGET && (rank == 0 || least_size <= DETAIL_BUDGET);
    }
}

/* Null if the present frame is left out. */
static detail *detail_for(const details *kept, const file_walk *walk) {
    const uint64_t number = walk->stream.number;
    if (number < kept->first || number - kept->first >= kept->listed) {
        return NULL;
    }
    const size_t rank = kept->ranks[number - kept->first];
    return rank < kept->count ? &kept->ranked[rank] : NULL;
}

static bool keep_code(void *context, file_walk *walk, const lzgif_code_event *event) {
    detail *made = detail_for(context, walk);
    if (made != NULL && made->codes.size < DETAIL_BUDGET) {
        const uint32_t word = event->code | event->length << LENGTH_SHIFT |
                              event->width << WIDTH_SHIFT | event->kind << KIND_SHIFT |
                              (event->entry != 0 ? 1U : 0U) << ENTRY_SHIFT;
        uint8_t *stored = list_extend(&made->codes, CODE_SIZE);
        for (size_t i = 0; i < CODE_SIZE; i++) {
            stored[i] = (word >> (8 * i)) & UINT8_MAX;
        }
    }
    return true;
}

static size_t size_of(const detail *made) {
    const size_t data_size = made->picture.size + made->palette.size + made->codes.size;
    return made->picture.size > 0 ? data_size + DETAIL_OVERHEAD : 0;
}

static void drop_last(details *kept) {
    detail *last = &kept->ranked[--kept->count];
    kept->size -= size_of(last);
    free(last->picture.bytes);
    free(last->palette.bytes);
    free(last->codes.bytes);
}

/* Only the first frame may have a part of its codes, so that a huge still has some. */
static bool keep_frame(void *context, const file_walk *walk, const lzgif_frame *shown) {
    details *kept = context;
    detail *made = detail_for(kept, walk);
    if (made == NULL) {
        return true;
    }
    append_png(
        &made->picture,
        &(frame){.rgba = shown->rgba, .width = walk->info.width, .height = walk->info.height});
    list_append(&made->palette, shown->palette.rgb, 3 * (size_t)shown->palette.count);
    made->transparent_index = shown->image->has_transparent ? shown->image->transparent_index : -1;
    const size_t fixed = size_of(made) - made->codes.size;
    if (made == kept->ranked && size_of(made) > DETAIL_BUDGET && fixed <= DETAIL_BUDGET) {
        made->codes.size = (DETAIL_BUDGET - fixed) / CODE_SIZE * CODE_SIZE;
    }
    kept->size += size_of(made);
    while (kept->size > DETAIL_BUDGET) {
        drop_last(kept);
    }
    return true;
}

static void print_base64(FILE *stream, const char *key, const byte_list *data) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fprintf(stream, ",\"%s\":\"", key);
    for (size_t i = 0; i < data->size; i += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++) {
            group = group << 8 | (i + k < data->size ? data->bytes[i + k] : 0U);
        }
        for (size_t k = 0; k < 4; k++) {
            put_byte(stream, i + k <= data->size ? DIGITS[(group >> (18 - 6 * k)) % 64] : '=');
        }
    }
    fputc('"', stream);
}

static void print_detail(FILE *json, const detail *made) {
    fprintf(json, "{\"frame\":%" PRIu64 ",\"transparent\":%" PRId32, made->number,
            made->transparent_index);
    print_base64(json, "picture", &made->picture);
    print_base64(json, "palette", &made->palette);
    print_base64(json, "codes", &made->codes);
    fputc('}', json);
}

bool print_details(FILE *json, file_walk *walk, size_t count, size_t *first) {
    details kept = {0};
    if (!run_walk(walk, (visitor){0})) {
        return false;
    }
    rank_frames(&kept, walk, count);
    rewind_walk(walk);
    const bool is_read = run_walk(walk, (visitor){.context = &kept,
                                                  .on_code = keep_code,
                                                  .on_stream = keep_frame,
                                                  .wants_pictures = true});
    for (size_t rank = 0; is_read && rank < kept.count; rank++) {
        fputs(rank > 0 ? ",\n" : "", json);
        print_detail(json, &kept.ranked[rank]);
    }
    while (kept.count > 0) {
        drop_last(&kept);
    }
    free(kept.ranked);
    free(kept.ranks);
    *first = kept.first;
    return is_read;
}
