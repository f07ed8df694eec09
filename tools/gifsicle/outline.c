#include "gifsicle/outline.h"

#include "input/gif_file.h"

#include <stdlib.h>

static void keep_palette(outline *gif, lzgif_palette palette) {
    list_append(&gif->palettes, palette.rgb, 3 * (size_t)palette.count);
}

static bool list_frames(gif_file *file, outline *gif) {
    const lzgif_frame *next = NULL;
    read_result result = READ_FRAME;
    while ((result = gif_next(file, &next)) == READ_FRAME) {
        if (next->number == 0) {
            keep_palette(gif, file->info->global_palette);
        }
        const outlined_frame entry = {*next->image, next->duration_ms, gif->palettes.size,
                                      gif->extensions.stored.size};
        keep_palette(gif, next->image->local_palette);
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

bool add_visible_area(const char *path, const lzgif_resources *resources, lzgif_rect *area) {
    input_file input = {0};
    gif_file *file =
        input_open(&input, path) ? gif_open(&input, resources, (lzgif_reader_options){0}) : NULL;
    const lzgif_frame *shown = NULL;
    read_result result = READ_FAILED;
    while (file != NULL && (result = gif_next(file, &shown)) == READ_FRAME) {
        const lzgif_rect changed = shown->changed;
        for (uint32_t y = changed.y; y < changed.y + changed.height; y++) {
            for (uint32_t x = changed.x; x < changed.x + changed.width; x++) {
                if (shown->rgba[((size_t)y * file->info->width + x) * RGBA_SIZE + ALPHA] != 0) {
                    area->width = x < area->width ? area->width : x + 1;
                    area->height = y < area->height ? area->height : y + 1;
                }
            }
        }
    }
    gif_close(file);
    input_close(&input);
    return result == READ_END;
}

void free_outline(outline *gif) {
    free(gif->palettes.bytes);
    free(gif->frames.bytes);
    free(gif->extensions.stored.bytes);
}
