/* The program's own parsers: APNG, Y4M, EXIF, and the inspector's walks over GIF, TIFF and .Z. */
#include "fuzz/targets.h"
#include "input/jpeg.h"
#include "input/source.h"
#include "inspect/reports.h"
#include "support/png_chunks.h"

#include <string.h>

static bool open_bytes(input_file *file, uint8_t *bytes, size_t size) {
    *file = (input_file){.name = "input", .stream = size > 0 ? fmemopen(bytes, size, "rb") : NULL};
    if (file->stream != NULL) {
        file->head_size = input_read(file, file->head, sizeof file->head);
    }
    return file->stream != NULL;
}

static void read_frames(const source_format *format, uint8_t *bytes, size_t size) {
    const request asked = {.resources = FUZZ_LIMITS, .ignore_profile = true};
    source_context context = {.asked = &asked, .file_count = 1};
    frame_stream frames = {0};
    input_file file;
    if (open_bytes(&file, bytes, size) && format->probe(&file) &&
        format->open(&file, &context, &frames)) {
        for (frame next; read_frame(&frames, &next) == READ_FRAME;) {
            REQUIRE(next.width > 0 && frame_size(&next) <= RGBA_SIZE * FUZZ_LIMITS.max_pixels);
            REQUIRE(next.seconds >= 0);
            byte_array copy = {0};
            bytes_append(&copy, next.rgba, frame_size(&next));
            bytes_free(&copy);
        }
    }
    close_stream(&frames);
    input_close(&file);
}

/* The chunks get new checksums, or no mutation would get past them. */
void fuzz_apng(byte_array *input) {
    const byte_list given = {input->bytes, input->size, input->size};
    byte_list mended = {0};
    size_t offset = PNG_SIGNATURE_SIZE;
    list_append(&mended, PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
    for (png_chunk chunk; offset < given.size && next_chunk(&given, &offset, &chunk);) {
        char type[5] = {0};
        append_chunk(&mended, memcpy(type, chunk.type, 4), chunk.data, chunk.size);
    }
    if (offset < given.size) {
        list_append(&mended, given.bytes + offset, given.size - offset);
    }
    read_frames(&PNG_SOURCE, mended.bytes, mended.size);
    free(mended.bytes);
}

void fuzz_y4m(byte_array *input) {
    read_frames(&Y4M_SOURCE, input->bytes, input->size);
}

void fuzz_exif(byte_array *input) {
    const jpeg_notes notes = read_jpeg_notes(&(byte_list){input->bytes, input->size, input->size});
    REQUIRE(notes.inks_offset == 0 || notes.inks_offset + 12 <= input->size);
    REQUIRE(notes.adobe_offset == 0 || notes.adobe_offset < input->size);
    uint32_t width = 3;
    uint32_t height = 2;
    free(turn_upright(allocate_zeroed(6, RGBA_SIZE), &width, &height, notes.orientation));
    REQUIRE(width * height == 6);
    free(notes.profile.bytes);
}

static void check_parts(const file_walk *walk) {
    uint64_t sum = 0;
    for (size_t part = 0; part < PART_COUNT; part++) {
        REQUIRE(walk->parts[part] <= walk->file.size);
        sum += walk->parts[part];
    }
    REQUIRE(sum == walk->file.size);
}

void fuzz_inspect(byte_array *input) {
    static bool (*const REPORTS[])(file_walk * walk) = {show_summary,    list_blocks,  list_codes,
                                                        list_dictionary, draw_heatmap, write_page};
    request asked = {.resources = FUZZ_LIMITS, .heatmap = "/dev/null", .html = "/dev/null"};
    asked.resources.max_pixels /= 16;
    asked.resources.max_decompressed_bytes /= 16;
    const uint32_t choice = take_choice(input, 2 * sizeof REPORTS / sizeof *REPORTS);
    bool (*const report)(file_walk *) = REPORTS[choice / 2];
    asked.json = choice % 2 == 1;
    input_file file;
    file_walk *walk =
        open_bytes(&file, input->bytes, input->size) ? open_walk(&file, &asked) : NULL;
    const bool draws = report == draw_heatmap || report == write_page;
    if (walk != NULL && (!draws || walk->format == &GIF_WALK) && report(walk)) {
        check_parts(walk);
    }
    close_walk(walk);
    input_close(&file);
}
