#include "recode/originals.h"

#include "base/pixel.h"
#include "base/rect.h"
#include "base/resources.h"
#include "gif/blend.h"
#include "gif/format.h"
#include "gif/whole_file.h"

/* Those that leave a frame's codes fit to be used again. */
enum { HARMLESS_ODDITIES = LZGIF_ODD_SMALL_SCREEN | LZGIF_ODD_TRANSPARENT_PAST_PALETTE };

static bool keep_code(void *context, const lzgif_code_event *event) {
    lzg_originals *file = context;
    const uint16_t code = low_u16(event->code);
    const bool is_at_an_end = event->kind == LZGIF_CODE_END || event->kind == LZGIF_CODE_INVALID ||
                              (event->kind == LZGIF_CODE_CLEAR && event->position == 0);
    file->lacks_memory = !is_at_an_end && !lzg_buffer_append(&file->codes, &code, sizeof code);
    return !file->lacks_memory;
}

lzgif_status lzg_originals_open(lzg_originals *file, bool keeps_codes) {
    const lzgif_reader_options options = {
        .struct_size = sizeof options,
        .resources = file->resources,
        .on_code = keeps_codes ? keep_code : NULL,
        .context = file,
    };
    file->codes.resources = file->resources;
    return open_whole_file(&options, file->bytes, file->size, &file->reader);
}

lzgif_status lzg_originals_next(lzg_originals *file) {
    file->follows_disposal =
        file->frame != NULL && file->frame->image->disposal > LZGIF_DISPOSE_KEEP;
    file->codes.size = 0;
    const lzgif_status status = lzgif_reader_next(file->reader, &file->frame);
    file->frame = status == LZGIF_OK ? file->frame : NULL;
    return file->lacks_memory ? LZGIF_ERROR_MEMORY : status;
}

lzg_original *lzg_describe_original(const lzg_originals *file) {
    const lzgif_frame *frame = file->frame;
    const lzgif_file_info *info = lzgif_reader_info(file->reader);
    const bool has_codes =
        !file->follows_disposal && (frame->oddities | HARMLESS_ODDITIES) == HARMLESS_ODDITIES;
    const size_t size = has_codes ? file->codes.size : 0;
    lzg_original *original = lzg_allocate(file->resources, 1, sizeof *original + size);
    if (original == NULL) {
        return NULL;
    }
    lzg_paint paint;
    lzg_paint_prepare(&paint, frame);
    *original = (lzg_original){
        .rect =
            rect_intersection(frame->image->rect, (lzgif_rect){0, 0, info->width, info->height}),
        .disposal = frame->image->disposal,
        .interlaced = frame->image->interlaced,
        .min_code_size = frame->min_code_size,
        .code_count = size / sizeof(uint16_t),
    };
    memcpy(original->pixels, paint.pixels, sizeof paint.pixels);
    if (size > 0) {
        memcpy(original->codes, file->codes.bytes, size);
    }
    return original;
}

void lzg_originals_close(lzg_originals *file) {
    lzgif_reader_destroy(file->reader);
    lzg_buffer_free(&file->codes);
}

void lzg_code_finder_open(lzg_code_finder *finder, const uint8_t *gif, size_t size,
                          const lzgif_resources *resources) {
    *finder = (lzg_code_finder){{gif, size, .resources = resources},
                                .last_shown.resources = resources,
                                .was_certain = true};
    finder->is_in_step = size > 0 && lzg_originals_open(&finder->file, true) == LZGIF_OK;
}

/* Moves on to the file's frame that shows the same, if there is one. Returns whether that one is
 * also drawn over the same picture. */
static bool move_to(lzg_code_finder *finder, const uint8_t *rgba, lzgif_rect whole,
                    lzgif_rect changed) {
    lzg_originals *file = &finder->file;
    const lzgif_file_info *info = lzgif_reader_info(file->reader);
    const uint8_t *before = finder->last_shown.bytes;
    bool is_over_same = true;
    if (before != NULL && lzg_parts_are_equal(before, rgba, whole.width, changed)) {
        return false;
    }
    while (lzg_originals_next(file) == LZGIF_OK && info->width == whole.width &&
           info->height == whole.height) {
        const uint8_t *shown = file->frame->rgba;
        changed = rect_union(changed, file->frame->changed);
        if (lzg_parts_are_equal(shown, rgba, whole.width, changed)) {
            finder->is_in_step =
                lzg_buffer_reserve(&finder->last_shown, rect_area(whole) * sizeof(uint32_t));
            if (finder->is_in_step) {
                lzg_copy_part(finder->last_shown.bytes, rgba, whole.width, changed);
            }
            return is_over_same;
        }
        is_over_same = before != NULL && lzg_parts_are_equal(shown, before, whole.width, changed);
    }
    finder->is_in_step = false;
    return false;
}

/* The encoder may drop a frame that is too short, and the next is then drawn over another. */
bool lzg_find_codes(lzg_code_finder *finder, const lzgif_rgba_frame *frame, lzgif_rect whole,
                    lzgif_rect changed) {
    const bool was_certain = finder->was_certain;
    finder->was_certain = frame->duration_us == 0 || frame->duration_us >= GIF_SHORTEST_US;
    return finder->is_in_step && move_to(finder, frame->rgba, whole, changed) && was_certain &&
           finder->was_certain;
}

void lzg_code_finder_close(lzg_code_finder *finder) {
    lzg_originals_close(&finder->file);
    lzg_buffer_free(&finder->last_shown);
}
