/* The page is page/page.html with its marks filled in. It gets the summary, and for as many frames
 * as fit, their picture and the events of their codes. */
#include "inspect/reports.h"
#include "output/png.h"
#include "support/text.h"
#include "system/output_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Made from the files in page/ at build time. */
extern const char EMBEDDED_page_html[];
extern const char EMBEDDED_page_css[];
extern const char EMBEDDED_codes_js[];
extern const char EMBEDDED_stage_js[];
extern const char EMBEDDED_page_js[];

enum {
    /* As base64, and with the rows of this many frames, that keeps a page under 20 MB. */
    DETAIL_BUDGET = 11500000,
    LISTED_FRAMES = 8000,
    /* The pixels that are made into PNGs, which bounds the time. */
    PIXEL_BUDGET = 1 << 27,
    /* What a frame's detail takes beside its data. */
    DETAIL_OVERHEAD = 120
};

/* A code is a little-endian word with these fields, as page/codes.js reads it. */
enum { LENGTH_SHIFT = 12, WIDTH_SHIFT = 24, KIND_SHIFT = 28, ENTRY_SHIFT = 31, CODE_SIZE = 4 };

typedef struct details {
    FILE *json;
    uint64_t first;
    size_t budget;
    uint64_t pixels_left;
    bool is_closed; /* a frame did not fit */
    byte_list codes;
    byte_list is_transparent; /* for each symbol, as a PNG's pixel */
} details;

static void print_base64(FILE *stream, const char *key, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fprintf(stream, ",\"%s\":\"", key);
    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++) {
            group = group << 8 | (i + k < size ? bytes[i + k] : 0U);
        }
        for (size_t k = 0; k < 4; k++) {
            put_byte(stream, i + k <= size ? DIGITS[(group >> (18 - 6 * k)) % 64] : '=');
        }
    }
    fputc('"', stream);
}

static bool is_wanted(const details *kept, const file_walk *walk) {
    return !kept->is_closed && walk->stream.number >= kept->first;
}

static bool keep_code(void *context, file_walk *walk, const lzgif_code_event *event) {
    details *kept = context;
    if (!is_wanted(kept, walk) || kept->codes.size >= kept->budget) {
        return true;
    }
    const uint32_t word = event->code | event->length << LENGTH_SHIFT |
                          event->width << WIDTH_SHIFT | event->kind << KIND_SHIFT |
                          (event->entry != 0 ? 1U : 0U) << ENTRY_SHIFT;
    uint8_t *stored = list_extend(&kept->codes, CODE_SIZE);
    for (size_t i = 0; i < CODE_SIZE; i++) {
        stored[i] = (word >> (8 * i)) & UINT8_MAX;
    }
    for (size_t i = 0; walk->stream.image.has_transparent && i < event->length; i++) {
        const bool is_transparent = event->symbols[i] == walk->stream.image.transparent_index;
        memset(list_extend(&kept->is_transparent, RGBA_SIZE), is_transparent ? UINT8_MAX : 0,
               RGBA_SIZE);
    }
    return true;
}

/* The frame's whole rows in stream order, opaque where it is transparent. */
static void append_mask(byte_list *png, const details *kept, const code_stream *stream) {
    const uint32_t width = stream->image.rect.width;
    const size_t rows = width > 0 ? kept->is_transparent.size / RGBA_SIZE / width : 0;
    if (stream->transparent > 0 && rows > 0) {
        append_png(png, &(frame){.rgba = kept->is_transparent.bytes,
                                 .width = width,
                                 .height = rows & UINT32_MAX});
    }
}

/* Only the first frame may have a part of its codes, so that a huge still has some. */
static bool print_detail(details *kept, const file_walk *walk, const uint8_t *rgba) {
    byte_list pictures = {0};
    append_png(&pictures,
               &(frame){.rgba = rgba, .width = walk->info.width, .height = walk->info.height});
    const size_t picture_size = pictures.size;
    append_mask(&pictures, kept, &walk->stream);
    const bool is_first = walk->stream.number == kept->first;
    const size_t fixed = pictures.size + DETAIL_OVERHEAD;
    const bool fits = fixed + (is_first ? 0 : kept->codes.size) <= kept->budget;
    if (fits) {
        const size_t room = (kept->budget - fixed) / CODE_SIZE * CODE_SIZE;
        const size_t code_bytes = kept->codes.size < room ? kept->codes.size : room;
        fprintf(kept->json, "%s{\"frame\":%" PRIu64, is_first ? "" : ",\n", walk->stream.number);
        print_base64(kept->json, "picture", pictures.bytes, picture_size);
        print_base64(kept->json, "mask", pictures.bytes + picture_size,
                     pictures.size - picture_size);
        print_base64(kept->json, "codes", kept->codes.bytes, code_bytes);
        fputc('}', kept->json);
        kept->budget -= fixed + code_bytes;
    }
    free(pictures.bytes);
    return fits;
}

static bool keep_frame(void *context, const file_walk *walk, const lzgif_frame *shown) {
    details *kept = context;
    const uint64_t area = (uint64_t)walk->info.width * walk->info.height;
    if (is_wanted(kept, walk)) {
        kept->is_closed = area > kept->pixels_left ||
                          walk->stream.number - kept->first >= LISTED_FRAMES ||
                          !print_detail(kept, walk, shown->rgba);
        kept->pixels_left -= kept->is_closed ? 0 : area;
    }
    kept->codes.size = 0;
    kept->is_transparent.size = 0;
    return true;
}

/* Prints the template up to the mark, and returns what follows it. */
static const char *print_up_to(FILE *page, const char *rest, const char *mark) {
    const char *found = strstr(rest, mark);
    for (; rest < found; rest++) {
        fputc(*rest, page);
    }
    return found + strlen(mark);
}

static bool print_page(FILE *page, file_walk *walk) {
    details kept = {.json = page,
                    .first = walk->options->frame.value,
                    .budget = DETAIL_BUDGET,
                    .pixels_left = PIXEL_BUDGET};
    const char *rest = print_up_to(page, EMBEDDED_page_html, "/* STYLE */");
    fputs(EMBEDDED_page_css, page);
    rest = print_up_to(page, rest, "/* DETAILS */");
    const bool is_read = run_walk(walk, (visitor){.context = &kept,
                                                  .on_code = keep_code,
                                                  .on_stream = keep_frame,
                                                  .wants_pictures = true});
    free(kept.codes.bytes);
    free(kept.is_transparent.bytes);
    if (is_read) {
        rest = print_up_to(page, rest, "/* SUMMARY */");
        print_summary_json(page, walk,
                           stream_count(walk) > LISTED_FRAMES ? walk->options->frame.value : 0,
                           LISTED_FRAMES);
        rest = print_up_to(page, rest, "/* SCRIPT */");
        fprintf(page, "%s%s%s%s", EMBEDDED_codes_js, EMBEDDED_stage_js, EMBEDDED_page_js, rest);
    }
    return is_read;
}

bool write_page(file_walk *walk) {
    text_builder page;
    open_text(&page);
    const bool is_made = print_page(page.stream, walk);
    char *text = close_text(&page);
    const bool is_saved = is_made && output_save(walk->options->html, text, page.size);
    free(text);
    return is_saved;
}
