#include "support/conversion.h"

#include "suites.h"

#include <string.h>

static lzgif_status read_picture(void *context, lzgif_picture *picture) {
    playback *player = context;
    const animation *frames = player->frames;
    player->has_stalled = player->stalls && !player->has_stalled;
    if (player->has_stalled || player->next == frames->count) {
        return player->has_stalled ? LZGIF_NEED_INPUT : LZGIF_FINISHED;
    }
    picture->pixels = frame_of(frames, player->next);
    picture->duration_us = frames->durations_us[player->next++];
    picture->width = frames->width;
    picture->height = frames->height;
    picture->origin = player->origin;
    return LZGIF_OK;
}

lzgif_source frame_source(playback *player) {
    player->next = 0;
    return (lzgif_source){sizeof(lzgif_source), .read = read_picture, .context = player};
}

lzgif_source gif_source(const byte_array *gif) {
    return (lzgif_source){sizeof(lzgif_source), gif->bytes, .gif_size = gif->size};
}

static bool load(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    const byte_array *held = context;
    ck_assert_uint_le(offset + size, held->size);
    memcpy(bytes, held->bytes + offset, size);
    return true;
}

void attach_store(lzgif_source *source, byte_array *held) {
    source->store = bytes_write;
    source->load = load;
    source->store_context = held;
}

converted try_converting(lzgif_source source, request wanted) {
    converted made = {.result.struct_size = sizeof made.result,
                      .failure.struct_size = sizeof made.failure};
    wanted.resources.struct_size = sizeof wanted.resources;
    wanted.resources.failure = &made.failure;
    wanted.edits.struct_size = sizeof wanted.edits;
    wanted.encoding.struct_size = sizeof wanted.encoding;
    wanted.encoding.resources = &wanted.resources;
    wanted.options.struct_size = sizeof wanted.options;
    wanted.options.edits = &wanted.edits;
    wanted.options.encoding = &wanted.encoding;
    made.status = lzgif_convert(&source, &wanted.options, bytes_write, &made.gif, &made.result);
    ck_assert_int_eq(made.failure.status, made.status);
    return made;
}

converted convert(lzgif_source source, request wanted) {
    const converted made = try_converting(source, wanted);
    ck_assert_msg(made.status == LZGIF_OK, "%s %s", lzgif_status_name(made.status),
                  made.failure.reason);
    animation shown = play_with_giflib(&made.gif);
    ck_assert_uint_eq(made.result.size, made.gif.size);
    ck_assert_uint_eq(made.result.frame_count, shown.count);
    ck_assert(made.result.width == shown.width && made.result.height == shown.height);
    bytes_free(&shown.rgba);
    return made;
}

animation pull_frames(lzgif_source source, lzgif_edits edits) {
    animation frames = {0};
    lzgif_editor *editor = NULL;
    const lzgif_picture *picture = NULL;
    edits.struct_size = sizeof edits;
    lzgif_status status = lzgif_editor_create(&source, &edits, NULL, &editor);
    while (status == LZGIF_OK || status == LZGIF_NEED_INPUT) {
        status = lzgif_editor_next(editor, &picture);
        if (status == LZGIF_OK) {
            ck_assert(frames.count == 0 ||
                      (picture->width == frames.width && picture->height == frames.height));
            frames.width = picture->width;
            frames.height = picture->height;
            const uint64_t duration_us =
                picture->duration_us > 0 ? picture->duration_us : LZGIF_DEFAULT_DURATION_US;
            memcpy(add_frame(&frames, duration_us), picture->pixels, frame_bytes(&frames));
        }
    }
    ck_assert_int_eq(status, LZGIF_FINISHED);
    lzgif_editor_destroy(editor);
    return frames;
}
