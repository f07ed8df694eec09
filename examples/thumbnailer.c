/* Makes a small still of the frame in the middle of a GIF.
 *
 *   thumbnailer <IN.gif >OUT.gif */
#include <lzgif/lzgif.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 96 };

static bool to_file(void *file, const uint8_t *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

static uint32_t shrunk(uint32_t side, const lzgif_summary *gif) {
    const uint32_t longer = gif->width > gif->height ? gif->width : gif->height;
    return longer > SIDE ? (side * SIDE + longer - 1) / longer : side;
}

static lzgif_status write_thumbnail(const uint8_t *canvas, const lzgif_summary *gif) {
    static uint8_t rgba[4 * SIDE * SIDE];
    const lzgif_resize_options size = {.struct_size = sizeof size,
                                       .source_width = gif->width,
                                       .source_height = gif->height,
                                       .width = shrunk(gif->width, gif),
                                       .height = shrunk(gif->height, gif)};
    const lzgif_encoder_options options = {
        .struct_size = sizeof options, .width = size.width, .height = size.height};
    const lzgif_rgba_frame frame = {.struct_size = sizeof frame, .rgba = rgba};
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzgif_resize(&size, canvas, rgba);
    if (status == LZGIF_OK) {
        status = lzgif_encoder_create(&options, to_file, stdout, &encoder);
    }
    if (status == LZGIF_OK) {
        /* An error sticks, so the last call tells of it. */
        lzgif_encoder_add_frame(encoder, &frame);
        status = lzgif_encoder_finish(encoder);
    }
    lzgif_encoder_destroy(encoder);
    return status;
}

static lzgif_status make_thumbnail(const lzgif_memory *file) {
    lzgif_summary gif = {.struct_size = sizeof gif};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_probe(file->bytes, file->size, NULL, &gif);
    if (status == LZGIF_OK) {
        fprintf(stderr, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frames, %" PRIu64 " ms\n", gif.width,
                gif.height, gif.frame_count, gif.duration_ms);
        status = lzgif_reader_create(NULL, &reader);
    }
    if (status == LZGIF_OK) {
        lzgif_reader_feed(reader, file->bytes, file->size, true);
        lzgif_reader_seek(reader, gif.frame_count / 2);
        status = lzgif_reader_next(reader, &frame);
    }
    status = status == LZGIF_OK ? write_thumbnail(frame->rgba, &gif) : status;
    lzgif_reader_destroy(reader);
    return status;
}

int main(void) {
    lzgif_memory file = {0};
    uint8_t piece[4096];
    bool has_memory = true;
    for (size_t size = 0; has_memory && (size = fread(piece, 1, sizeof piece, stdin)) > 0;) {
        has_memory = lzgif_memory_write(&file, piece, size);
    }
    const lzgif_status status = has_memory ? make_thumbnail(&file) : LZGIF_ERROR_MEMORY;
    lzgif_memory_free(&file);
    if (status != LZGIF_OK) {
        fprintf(stderr, "thumbnailer: %s\n", lzgif_status_message(status));
    }
    return status == LZGIF_OK && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
