#include "gifsicle/outline.h"

#include "input/gif_file.h"

#include <stdlib.h>

static bool list_frames(gif_file *file, outline *gif) {
    const lzgif_frame *next = NULL;
    read_result result = READ_FRAME;
    while ((result = gif_next(file, &next)) == READ_FRAME) {
        const outlined_frame entry = {*next->image, next->duration_ms, gif->extensions.stored.size};
        list_append(&gif->frames, &entry, sizeof entry);
    }
    gif->info = *file->info;
    for (size_t i = 0; i < gif->info.global_palette.count; i++) {
        add_color(&gif->global_colors, gif->info.global_palette.rgb + 3 * i);
    }
    return result == READ_END &&
           (frame_count(gif) > 0 || FAIL(file->input->name, "there are no frames in it"));
}

bool read_outline(const char *path, const lzgif_resources *resources, outline *gif) {
    const lzgif_reader_options options = {
        .on_extension = keep_extension, .context = &gif->extensions, .mode = LZGIF_READ_LIST};
    input_file input = {0};
    gif_file *file = input_open(&input, path) && input_hold(&input, path)
                         ? gif_open(&input, resources, options)
                         : NULL;
    const bool is_read = file != NULL && list_frames(file, gif);
    gif_close(file);
    input_close(&input);
    return is_read;
}

void free_outline(outline *gif) {
    free(gif->frames.bytes);
    free(gif->extensions.stored.bytes);
}
