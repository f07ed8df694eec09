#include "gifsicle/sources.h"

#include "system/paths.h"

#include <stdlib.h>
#include <string.h>

bool read_whole_gif(const char *path, byte_list *bytes) {
    input_file input = {0};
    const bool is_read =
        input_open(&input, path) && input_hold(&input, path) && input_read_all(&input, bytes);
    input_close(&input);
    return is_read;
}

/* Takes over the path. */
static bool add_source(const named_input *input, char *path, bool is_batch,
                       const lzgif_resources *resources, byte_list *sources) {
    gif_source *source = list_extend(sources, sizeof *source);
    *source = (gif_source){input, .name = input_name(input->path)};
    source->path = path;
    if (!read_outline(path, resources, &source->gif)) {
        return false;
    }
    pick_frames(input, frame_count(&source->gif), is_batch, &source->picks);
    return true;
}

/* That of the first GIF in the bytes, if another follows it. Else all of them. */
static size_t size_of_first(const uint8_t *bytes, size_t size, const lzgif_resources *resources) {
    const lzgif_reader_options listing = {sizeof listing, resources, .mode = LZGIF_READ_LIST};
    lzgif_reader *reader = NULL;
    const lzgif_frame *stored = NULL;
    lzgif_status status = lzgif_reader_create(&listing, &reader);
    status = status == LZGIF_OK ? lzgif_reader_feed(reader, bytes, size, true) : status;
    while (status == LZGIF_OK) {
        status = lzgif_reader_next(reader, &stored);
    }
    const uint64_t end = status == LZGIF_FINISHED ? lzgif_reader_info(reader)->offset : size;
    lzgif_reader_destroy(reader);
    return end + strlen("GIF") < size && memcmp(bytes + end, "GIF", strlen("GIF")) == 0
               ? end & SIZE_MAX
               : size;
}

bool open_sources(const named_input *input, bool is_batch, const lzgif_resources *resources,
                  byte_list *sources) {
    if (!input->reading.has_many) {
        return add_source(input, format_text("%s", input->path), is_batch, resources, sources);
    }
    byte_list all = {0};
    bool is_open = read_whole_gif(input->path, &all);
    for (size_t start = 0, size = 0; is_open && start < all.size; start += size) {
        size = size_of_first(all.bytes + start, all.size - start, resources);
        is_open = add_source(input, hold_bytes(input_name(input->path), all.bytes + start, size),
                             is_batch, resources, sources);
    }
    free(all.bytes);
    return is_open;
}

bool take_copy(gif_source *source, const byte_list *bytes, const lzgif_resources *resources) {
    outline copy = {0};
    free(source->path);
    source->path = hold_bytes(source->name, bytes->bytes, bytes->size);
    const bool is_read = read_outline(source->path, resources, &copy) &&
                         (frame_count(&copy) == frame_count(&source->gif) ||
                          FAIL(source->name, "its frames cannot all be stored again"));
    outlined_frame *frames = list_items(&source->gif.frames);
    for (size_t i = 0; is_read && i < frame_count(&copy); i++) {
        frames[i].image.disposal = frame_of(&copy, i)->image.disposal;
        frames[i].image.rect = frame_of(&copy, i)->image.rect;
    }
    free_outline(&copy);
    return is_read;
}

void free_sources(byte_list *sources) {
    gif_source *all = list_items(sources);
    for (size_t i = 0; i < sources->size / sizeof *all; i++) {
        free(all[i].path);
        free_outline(&all[i].gif);
        free(all[i].picks.bytes);
    }
    free(sources->bytes);
}
