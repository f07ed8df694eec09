#include "commands/commands.h"
#include "commands/groups.h"
#include "input/gif_file.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct info_options {
    common_options common;
    bool strict;
} info_options;

enum { EXTENSION_KINDS = LZGIF_EXTENSION_XMP + 1, SHOWN_COMMENT = 400 };

typedef struct frame_facts {
    lzgif_image image;
    uint32_t duration_ms;
    uint32_t min_code_size;
    uint64_t lzw_size;
} frame_facts;

typedef struct gif_facts {
    byte_list frames;   /* of frame_facts; for JSON only */
    byte_list comments; /* each one's size_t, then its bytes */
    uint64_t extension_counts[EXTENSION_KINDS];
    uint64_t extension_bytes[EXTENSION_KINDS];
    uint64_t duration_ms;
    uint32_t shortest_ms;
    uint32_t longest_ms;
    uint64_t local_palettes;
    uint64_t interlaced;
    uint64_t transparent;
    uint64_t short_delays;
    uint64_t deferred_clears;
} gif_facts;

static bool note_extension(void *context, const lzgif_extension *extension) {
    gif_facts *facts = context;
    const size_t kind =
        extension->kind <= LZGIF_EXTENSION_XMP ? extension->kind : LZGIF_EXTENSION_OTHER;
    facts->extension_counts[kind]++;
    facts->extension_bytes[kind] += extension->size;
    if (kind == LZGIF_EXTENSION_COMMENT) {
        list_append(&facts->comments, &extension->size, sizeof extension->size);
        list_append(&facts->comments, extension->data, extension->size);
    }
    return true;
}

static void note_frame(gif_facts *facts, const lzgif_frame *read, bool keeps_each) {
    const lzgif_image *image = read->image;
    const frame_facts kept = {*image, read->duration_ms, read->min_code_size, read->lzw_size};
    list_append(&facts->frames, &kept, keeps_each ? sizeof kept : 0);
    facts->duration_ms += read->duration_ms;
    facts->shortest_ms =
        read->duration_ms < facts->shortest_ms ? read->duration_ms : facts->shortest_ms;
    facts->longest_ms =
        read->duration_ms > facts->longest_ms ? read->duration_ms : facts->longest_ms;
    facts->local_palettes += image->local_palette.count > 0;
    facts->interlaced += image->interlaced;
    facts->transparent += image->has_transparent;
    facts->short_delays += 10 * image->delay != read->duration_ms;
    facts->deferred_clears += read->defers_clear;
}

/* Null after the last. */
static const uint8_t *next_comment(const gif_facts *facts, size_t *offset, size_t *size) {
    if (*offset == facts->comments.size) {
        return NULL;
    }
    memcpy(size, facts->comments.bytes + *offset, sizeof *size);
    *offset += sizeof *size + *size;
    return facts->comments.bytes + *offset - *size;
}

static void print_count(const char *label, uint64_t count, const char *remark) {
    if (count > 0) {
        printf("%-16s%" PRIu64 " frame%s%s\n", label, count, plural(count), remark);
    }
}

static void print_timing(const lzgif_file_info *info, const gif_facts *facts) {
    printf("Duration        %.2f s, ", (double)facts->duration_ms / 1000);
    if (facts->shortest_ms < facts->longest_ms) {
        printf("%" PRIu32 " to ", facts->shortest_ms);
    }
    printf("%" PRIu32 " ms a frame\n", facts->longest_ms);
    if (info->plays == LZGIF_PLAY_FOREVER) {
        printf("Plays           for ever\n");
    } else {
        printf("Plays           %" PRIu32 " time%s\n", info->plays, plural(info->plays));
    }
    print_count("Short delay", facts->short_delays, " with 0 or 10 ms, played as 100 ms");
}

static void print_metadata(const gif_facts *facts) {
    static const char *const LABELS[EXTENSION_KINDS] = {"Extensions", NULL, "ICC profile", "XMP"};
    for (size_t kind = 0; kind < EXTENSION_KINDS; kind++) {
        if (LABELS[kind] != NULL && facts->extension_counts[kind] > 0) {
            printf("%-16s%s\n", LABELS[kind], describe_size(facts->extension_bytes[kind]).text);
        }
    }
    size_t offset = 0;
    size_t size = 0;
    for (const uint8_t *text = NULL; (text = next_comment(facts, &offset, &size)) != NULL;) {
        printf("Comment         ");
        print_for_terminal(stdout, text, size < SHOWN_COMMENT ? size : SHOWN_COMMENT);
        puts(size > SHOWN_COMMENT ? "..." : "");
    }
}

static void print_text(const gif_file *file, const gif_facts *facts) {
    const lzgif_file_info *info = file->info;
    printf("File            ");
    print_for_terminal(stdout, file->input->name, strlen(file->input->name));
    printf(", GIF%" PRIu32 "a, %s\n", info->version, describe_size(file->size).text);
    printf("Size            %" PRIu32 "x%" PRIu32 "\n", info->width, info->height);
    printf("Frames          %" PRIu64 "\n", info->frame_count);
    if (info->frame_count > 1) {
        print_timing(info, facts);
    }
    if (info->global_palette.count > 0) {
        printf("Global palette  %" PRIu32 " colours, background index %u\n",
               info->global_palette.count, info->background_index);
    }
    print_count("Local palette", facts->local_palettes, "");
    print_count("Transparency", facts->transparent, "");
    print_count("Interlaced", facts->interlaced, "");
    print_count("Deferred clear", facts->deferred_clears, "");
    print_metadata(facts);
    fputs(info->oddities == 0 ? "Oddities        none\n" : "", stdout);
    for (uint32_t left = info->oddities; left != 0; left &= left - 1) {
        printf("Oddity          %s: %s\n", lzgif_oddity_name(left), lzgif_oddity_message(left));
    }
}

static void print_json_frame(const frame_facts *facts) {
    static const char *const DISPOSALS[] = {"unspecified", "keep", "clear", "restore"};
    const lzgif_image *image = &facts->image;
    printf("{\"x\":%" PRIu32 ",\"y\":%" PRIu32 ",\"width\":%" PRIu32 ",\"height\":%" PRIu32
           ",\"delay\":%" PRIu32 ",\"duration_ms\":%" PRIu32
           ",\"disposal\":\"%s\",\"interlaced\":%s,\"local_colors\":%" PRIu32
           ",\"min_code_size\":%" PRIu32 ",\"lzw_bytes\":%" PRIu64 ",\"transparent_index\":",
           image->rect.x, image->rect.y, image->rect.width, image->rect.height, image->delay,
           facts->duration_ms, DISPOSALS[image->disposal], json_bool(image->interlaced),
           image->local_palette.count, facts->min_code_size, facts->lzw_size);
    if (image->has_transparent) {
        printf("%u}", image->transparent_index);
    } else {
        fputs("null}", stdout);
    }
}

static void print_json(const gif_file *file, const gif_facts *facts) {
    const lzgif_file_info *info = file->info;
    fputs("{\"file\":", stdout);
    print_json_string(stdout, file->input->name, strlen(file->input->name));
    printf(",\"bytes\":%" PRIu64 ",\"version\":\"%" PRIu32 "a\",\"width\":%" PRIu32
           ",\"height\":%" PRIu32 ",\"frame_count\":%" PRIu64 ",\"duration_ms\":%" PRIu64
           ",\"plays\":%" PRIu32 ",\"global_colors\":%" PRIu32
           ",\"background_index\":%u,\"icc_bytes\":%" PRIu64 ",\"xmp_bytes\":%" PRIu64
           ",\"other_extensions\":%" PRIu64 ",\"comments\":[",
           file->size, info->version, info->width, info->height, info->frame_count,
           facts->duration_ms, info->plays == LZGIF_PLAY_FOREVER ? 0 : info->plays,
           info->global_palette.count, info->background_index,
           facts->extension_bytes[LZGIF_EXTENSION_ICC], facts->extension_bytes[LZGIF_EXTENSION_XMP],
           facts->extension_counts[LZGIF_EXTENSION_OTHER]);
    size_t offset = 0;
    size_t size = 0;
    for (const uint8_t *text = NULL; (text = next_comment(facts, &offset, &size)) != NULL;) {
        print_json_string(stdout, text, size);
        fputs(offset < facts->comments.size ? "," : "", stdout);
    }
    fputs("],\"oddities\":[", stdout);
    for (uint32_t left = info->oddities; left != 0; left &= left - 1) {
        printf("%s\"%s\"", left == info->oddities ? "" : ",", lzgif_oddity_name(left));
    }
    fputs("],\"frames\":[", stdout);
    const frame_facts *frames = list_items(&facts->frames);
    for (size_t i = 0; i < facts->frames.size / sizeof *frames; i++) {
        fputs(i > 0 ? "," : "", stdout);
        print_json_frame(&frames[i]);
    }
    puts("]}");
}

static bool describe(gif_file *file, const info_options *options, gif_facts *facts) {
    const lzgif_frame *read = NULL;
    read_result result = READ_END;
    while ((result = gif_next(file, &read)) == READ_FRAME) {
        note_frame(facts, read, options->common.json);
    }
    if (result == READ_FAILED) {
        return false;
    }
    for (size_t size = 1; size > 0; file->size += size) {
        size = input_read(file->input, file->piece, sizeof file->piece);
    }
    (options->common.json ? print_json : print_text)(file, facts);
    return true;
}

static int run_info(const void *given) {
    const info_options *options = given;
    gif_facts facts = {.shortest_ms = UINT32_MAX};
    const lzgif_reader_options reading = {.strict = options->strict,
                                          .mode = LZGIF_READ_CODES,
                                          .on_extension = note_extension,
                                          .context = &facts};
    input_file input = {0};
    gif_file *file = input_open(&input, options->common.inputs[0])
                         ? gif_open(&input, &options->common.resources, reading)
                         : NULL;
    const bool is_done = file != NULL && describe(file, options, &facts);
    gif_close(file);
    input_close(&input);
    free(facts.frames.bytes);
    free(facts.comments.bytes);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const command INFO_COMMAND = {
    .name = "info",
    .arguments = "IN.gif",
    .summary = "Size, frames, timing, metadata and oddities",
    .options_size = sizeof(info_options),
    .groups = {{REFUSE_ODDITY_GROUP, offsetof(info_options, strict)},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_info,
};
