/* The program's own parsers: of pictures, Y4M, lists, palettes, what ffprobe and ffmpeg say, and
 * the inspector's walks over GIF, TIFF and .Z. */
#include "edit/caption/cues.h"
#include "fuzz/targets.h"
#include "input/list/file_list.h"
#include "input/palette/palette_text.h"
#include "input/picture/bmp_header.h"
#include "input/picture/jpeg_file.h"
#include "input/video/filters.h"
#include "input/video/log.h"
#include "inspect/formats.h"
#include "inspect/reports.h"
#include "support/png_chunks.h"
#include "support/text.h"

#include <string.h>

static bool open_bytes(input_file *file, uint8_t *bytes, size_t size) {
    *file = (input_file){.name = "input", .stream = size > 0 ? fmemopen(bytes, size, "rb") : NULL};
    if (file->stream != NULL) {
        input_look_ahead(file);
    }
    return file->stream != NULL;
}

static void read_frames(const source_format *format, uint8_t *bytes, size_t size) {
    source_context context = {.resources = &FUZZ_LIMITS, .file_count = 1};
    frame_stream frames = {0};
    input_file file;
    bool goes_on = open_bytes(&file, bytes, size);
    while (goes_on && format->probe(&file) && format->open(&file, &context, &frames)) {
        for (frame next; frames.read != NULL && read_frame(&frames, &next) == READ_FRAME;) {
            REQUIRE(next.width > 0 && frame_size(&next) <= RGBA_SIZE * FUZZ_LIMITS.max_pixels);
            REQUIRE(next.seconds >= 0);
            byte_array copy = {0};
            bytes_append(&copy, next.rgba, frame_size(&next));
            bytes_free(&copy);
        }
        close_stream(&frames);
        goes_on = context.is_follower = format->can_be_followed && skip_padding(&file);
    }
    free_source_context(&context);
    input_close(&file);
}

/* The chunks get new checksums, or no mutation would get past them. Profiles are lcms2's. */
void fuzz_apng(byte_array *input) {
    const byte_list given = {input->bytes, input->size, input->size};
    byte_list mended = {0};
    size_t offset = PNG_SIGNATURE_SIZE;
    list_append(&mended, PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
    for (png_chunk chunk; offset < given.size && next_chunk(&given, &offset, &chunk);) {
        char type[5] = {0};
        if (!chunk_is(&chunk, "iCCP")) {
            append_chunk(&mended, memcpy(type, chunk.type, 4), chunk.data, chunk.size);
        }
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

/* The pixels are left to libjpeg-turbo, so a few stand in for them. */
static bool decode_nothing(const jpeg_file *file, const char *name, source_context *context,
                           raster *stored) {
    (void)name;
    (void)context;
    REQUIRE(!file->is_whole || load_be16(file->bytes.bytes + file->bytes.size - 2) == 0xFFD9);
    memset(start_raster(stored, 3, 2, RASTER_RGBA), 0, (size_t)6 * RGBA_SIZE);
    return file->tags.profile.size == 0;
}

static bool open_markers(input_file *input, source_context *context, frame_stream *stream) {
    return open_jpeg_with(decode_nothing, input, context, stream);
}

void fuzz_jpeg(byte_array *input) {
    read_frames(&(source_format){probe_jpeg, open_markers, .can_be_followed = true}, input->bytes,
                input->size);
}

void fuzz_netpbm(byte_array *input) {
    read_frames(&NETPBM_SOURCE, input->bytes, input->size);
}

void fuzz_bmp_header(byte_array *input) {
    byte_list profile = {0};
    read_bmp_profile(&(byte_list){input->bytes, input->size, input->size}, &profile);
    REQUIRE(profile.size <= input->size);
    free(profile.bytes);
}

/* It only asks whether the files exist. */
void fuzz_list(byte_array *input) {
    input_file file;
    file_list list = {0};
    if (open_bytes(&file, input->bytes, input->size) && looks_like_list_file(&file) &&
        read_list_file(&list, &file)) {
        REQUIRE(list.count > 0 && list.files[list.count - 1].seconds >= 0);
    }
    free_file_list(&list);
    input_close(&file);
}

void fuzz_palette(byte_array *input) {
    input_file file;
    color_list colors = {0};
    if (open_bytes(&file, input->bytes, input->size) && read_palette_text(&file, &colors)) {
        REQUIRE(colors.count >= 1 && colors.count <= LZGIF_MAX_COLORS);
    }
    input_close(&file);
}

/* A cue's markup has no braces but those that are escaped, or that slant or underline. */
void fuzz_subtitles(byte_array *input) {
    char *path = hold_bytes("subtitles", input->bytes, input->size);
    byte_list list = {0};
    const bool is_read = input->size > 0 && read_cues(path, &list);
    const cue *cues = list_items(&list);
    for (size_t i = 0; is_read && i < list.size / sizeof *cues; i++) {
        REQUIRE(cues[i].start_us <= cues[i].end_us && is_utf8(cues[i].markup));
        for (const char *at = cues[i].markup; (at = strchr(at, '{')) != NULL; at++) {
            REQUIRE((at > cues[i].markup && at[-1] == '\\') ||
                    (at[1] == '\\' && strchr("iu", at[2]) != NULL && at[4] == '}'));
        }
    }
    free_cues(&list);
    free(path);
}

/* Whatever a file says of itself, the filters are one word with nothing but numbers from it. */
void fuzz_ffprobe(byte_array *input) {
    source_context context = {.edits = {sizeof context.edits, .width = 20 * take_choice(input, 2)}};
    context.edits.crop = (lzgif_rect){1, 1, 30 * take_choice(input, 2), 9};
    context.wanted.start = take_choice(input, 4);
    context.wanted.tick = take_choice(input, 4) / 4.0;
    byte_list report = {0};
    list_append(&report, input->bytes, input->size);
    list_push(&report, 0);
    video_plan plan = {0};
    if (parse_facts(list_items(&report), false, &plan.facts)) {
        text_builder filters;
        open_text(&filters);
        plan_video(&plan, &context);
        plan_seek(&plan, 1);
        print_filters(filters.stream, &plan);
        char *text = close_text(&filters);
        REQUIRE(strpbrk(text, " ;\n") == NULL && !strstr(text, "nan") && !strstr(text, "inf"));
        REQUIRE(plan.from <= plan.start);
        free(text);
    }
    free(report.bytes);
}

void fuzz_ffmpeg_log(byte_array *input) {
    const video_facts facts = {.container = "matroska,webm", .codec = "h264"};
    const bool has_sought = take_choice(input, 2) == 1;
    input_file file;
    if (open_bytes(&file, input->bytes, input->size)) {
        rewind(file.stream);
        const log_summary log = read_log(file.stream, &facts, has_sought);
        REQUIRE(strchr(log.error, '\n') == NULL && strchr(log.loss, '\n') == NULL);
    }
    input_close(&file);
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
    inspect_options options = {
        .common.resources = FUZZ_LIMITS, .heatmap = "/dev/null", .html = "/dev/null"};
    options.common.resources.max_pixels /= 16;
    options.common.resources.max_decompressed_bytes /= 16;
    const uint32_t choice = take_choice(input, 2 * sizeof REPORTS / sizeof *REPORTS);
    bool (*const report)(file_walk *) = REPORTS[choice / 2];
    options.common.json = choice % 2 == 1;
    input_file file;
    file_walk *walk =
        open_bytes(&file, input->bytes, input->size) ? open_walk(&file, &options) : NULL;
    const bool draws = report == draw_heatmap || report == write_page;
    if (walk != NULL && (!draws || walk->format == &GIF_WALK) && report(walk)) {
        check_parts(walk);
    }
    close_walk(walk);
    input_close(&file);
}
