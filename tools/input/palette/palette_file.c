#include "input/palette/palette_file.h"

#include "input/formats.h"
#include "input/list/text_file.h"
#include "input/palette/palette_text.h"
#include "input/sequence.h"

typedef struct gathering {
    color_list *colors;
    bool has_room;
} gathering;

/* Soft edges would bring colours that nobody chose. */
static bool gather_colors(void *state, const frame *picture) {
    gathering *found = state;
    const uint8_t *end = picture->rgba + frame_size(picture);
    for (const uint8_t *pixel = picture->rgba; found->has_room && pixel < end; pixel += RGBA_SIZE) {
        const bool repeats =
            pixel > picture->rgba && memcmp(pixel, pixel - RGBA_SIZE, RGBA_SIZE) == 0;
        found->has_room = repeats || pixel[ALPHA] < UINT8_MAX || add_color(found->colors, pixel);
    }
    return found->has_room;
}

static bool read_picture(const char *path, const common_options *common,
                         const source_options *reading, color_list *colors) {
    gathering found = {colors, true};
    return visit_frames(path, common, reading, gather_colors, &found) &&
           (found.has_room || FAIL(path, "it has more than 256 colours, which no palette holds")) &&
           (colors->count > 0 || FAIL(path, "it has no opaque pixel to take a colour from"));
}

bool read_palette_file(const char *path, const common_options *common,
                       const source_options *reading, color_list *colors) {
    input_file input = {0};
    if (!input_open(&input, path)) {
        return false;
    }
    if (!is_picture(&input)) {
        const bool is_read =
            looks_like_text(&input)
                ? read_palette_text(&input, colors)
                : FAIL(input.name, "a palette is a picture, a GIMP palette or a text of colours");
        input_close(&input);
        return is_read;
    }
    const bool is_held = input_hold(&input, path);
    input_close(&input);
    return is_held && read_picture(path, common, reading, colors);
}
