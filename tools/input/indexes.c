#include "input/indexes.h"

#include "input/formats.h"
#include "input/gif_file.h"
#include "input/source_kit.h"

/* All frames are held at once, so the limit is on their sum. */
static bool has_room(const input_file *input, const lzgif_resources *resources,
                     const byte_list *indexes, uint64_t count) {
    return indexes->size + count <= resources->max_pixels ||
           FAIL(input->name,
                "its frames add up to more pixels than the limit allows; --max-pixels raises it");
}

static bool read_from_gif(input_file *input, const lzgif_resources *resources, byte_list *indexes) {
    gif_file *file = gif_open(input, resources, (lzgif_reader_options){.mode = LZGIF_READ_INDEXES});
    const lzgif_frame *next = NULL;
    read_result result = READ_FAILED;
    while (file != NULL && (result = gif_next(file, &next)) == READ_FRAME) {
        const size_t count = (size_t)next->image->rect.width * next->image->rect.height;
        if (!has_room(input, resources, indexes, count)) {
            break;
        }
        list_append(indexes, next->image->indexes, count);
    }
    if (result == READ_END) {
        warn_of_damage(input->name, file->info->oddities);
    }
    gif_close(file);
    return result == READ_END;
}

typedef struct color_list {
    uint32_t colors[LZGIF_MAX_COLORS];
    size_t count;
} color_list;

/* False if there are too many. */
static bool number_colors(color_list *seen, const frame *picture, byte_list *indexes) {
    const size_t count = frame_size(picture) / RGBA_SIZE;
    uint8_t *numbers = list_extend(indexes, count);
    size_t number = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t color = load_be32(picture->rgba + RGBA_SIZE * i);
        number = seen->colors[number] == color ? number : 0;
        while (number < seen->count && seen->colors[number] != color) {
            number++;
        }
        if (number == LZGIF_MAX_COLORS) {
            return false;
        }
        seen->colors[number] = color;
        seen->count += number == seen->count;
        numbers[i] = number & UINT8_MAX;
    }
    return true;
}

static bool read_from_pixels(input_file *input, const lzgif_resources *resources,
                             byte_list *indexes) {
    source_context context = {
        .resources = resources, .options.ignore_profile = true, .file_count = 1};
    frame_stream frames = {0};
    color_list seen = {0};
    frame next;
    read_result result = open_source(input, &context, &frames) ? READ_FRAME : READ_FAILED;
    while (result == READ_FRAME && (result = read_frame(&frames, &next)) == READ_FRAME) {
        if (!has_room(input, resources, indexes, frame_size(&next) / RGBA_SIZE)) {
            result = READ_FAILED;
        } else if (!number_colors(&seen, &next, indexes)) {
            indexes->size = 0;
            result = READ_END;
        }
    }
    close_stream(&frames);
    free_source_context(&context);
    return result == READ_END;
}

bool read_indexes(input_file *input, const lzgif_resources *resources, byte_list *indexes) {
    if (GIF_SOURCE.probe(input)) {
        return read_from_gif(input, resources, indexes);
    }
    return !(PNG_SOURCE.probe(input) || JPEG_SOURCE.probe(input) || NETPBM_SOURCE.probe(input) ||
             STB_SOURCE.probe(input)) ||
           read_from_pixels(input, resources, indexes);
}
