#include "edit/advice.h"

#include "lzgif/reader.h"

#include <string.h>

/* Pixel artists' palettes end about here, and a photo that was made a GIF has more. */
enum { MOST_COLORS_OF_ART = 64 };

bool enlarges_wholly(const lzgif_edits *edits, uint32_t width, uint32_t height) {
    lzgif_geometry to = {.struct_size = sizeof to};
    return lzgif_edit_geometry(edits, width, height, &to) == LZGIF_OK &&
           to.width % to.crop.width == 0 && to.height % to.crop.height == 0 &&
           (to.width > to.crop.width || to.height > to.crop.height);
}

static bool has_few_colors(const frame *picture) {
    uint32_t colors[MOST_COLORS_OF_ART + 1];
    size_t count = 0;
    for (size_t i = 0; i < frame_size(picture) && count <= MOST_COLORS_OF_ART; i += RGBA_SIZE) {
        colors[count] = picture->rgba[i + ALPHA] > 0 ? load_be32(picture->rgba + i) : 0;
        size_t first = 0;
        while (colors[first] != colors[count]) {
            first++;
        }
        count += first == count;
    }
    return count > 1 && count <= MOST_COLORS_OF_ART;
}

bool may_blur(const edit_options *options) {
    const lzgif_edits *edits = &options->edits;
    return options->filter == 0 && (edits->scale > 1 || edits->width > 0 || edits->height > 0);
}

void warn_of_blur(const edit_options *options, const frame *first) {
    if (may_blur(options) && first->full_width == 0 &&
        enlarges_wholly(&options->edits, first->width, first->height) && has_few_colors(first)) {
        report_warning(first->name, "enlarging blurs pixel art; --filter nearest keeps it crisp, "
                                    "and --filter smooth says that the blur is meant");
    }
}

/* The conversion itself reports whatever is wrong with the file. */
void warn_of_blur_in_gif(const edit_options *options, const lzgif_resources *resources,
                         const char *name, const byte_list *gif) {
    const lzgif_reader_options reading = {.struct_size = sizeof reading, .resources = resources};
    lzgif_reader *reader = NULL;
    const lzgif_frame *first = NULL;
    if (may_blur(options) && lzgif_reader_create(&reading, &reader) == LZGIF_OK &&
        lzgif_reader_feed(reader, gif->bytes, gif->size, true) == LZGIF_OK &&
        lzgif_reader_next(reader, &first) == LZGIF_OK) {
        const lzgif_file_info *info = lzgif_reader_info(reader);
        warn_of_blur(options, &(frame){first->rgba, info->width, info->height, .name = name});
    }
    lzgif_reader_destroy(reader);
}
