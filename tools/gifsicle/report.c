#include "gifsicle/report.h"

#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>

static void print_comments(FILE *stream, const char *label, const outline *gif, size_t number) {
    size_t offset = number > 0 ? frame_of(gif, number - 1)->extensions_end : 0;
    const size_t end = number < frame_count(gif) ? frame_of(gif, number)->extensions_end : SIZE_MAX;
    lzgif_extension extension;
    while (offset < end && next_extension(&gif->extensions, &offset, &extension)) {
        if (extension.kind == LZGIF_EXTENSION_COMMENT) {
            fputs(label, stream);
            print_for_terminal(stream, extension.data, extension.size);
            fputc('\n', stream);
        }
    }
}

/* In four columns, each read downwards. */
static void print_colors(FILE *stream, lzgif_palette palette, const char *indent, bool is_wanted) {
    enum { COLUMNS = 4 };
    const size_t rows = is_wanted ? (palette.count + COLUMNS - 1) / COLUMNS : 0;
    for (size_t row = 0; row < rows; row++) {
        fprintf(stream, "%s|", indent);
        for (size_t i = row; i < palette.count; i += rows) {
            const uint8_t *rgb = palette.rgb + 3 * i;
            fprintf(stream, "%s %3zu: #%02X%02X%02X", i > row ? "    " : "", i, rgb[0], rgb[1],
                    rgb[2]);
        }
        fputc('\n', stream);
    }
}

static void print_file(FILE *stream, const char *path, const outline *gif, bool lists_colors) {
    const lzgif_file_info *info = &gif->info;
    const char *name = is_dash(path) ? "<stdin>" : path;
    fputs("* ", stream);
    print_for_terminal(stream, name, strlen(name));
    fprintf(stream, " %zu image%s\n  logical screen %" PRIu32 "x%" PRIu32 "\n", frame_count(gif),
            plural(frame_count(gif)), info->width, info->height);
    if (info->global_palette.count > 0) {
        fprintf(stream, "  global color table [%" PRIu32 "]\n", info->global_palette.count);
        print_colors(stream, global_palette_of(gif), "  ", lists_colors);
        fprintf(stream, "  background %u\n", info->background_index);
    }
    print_comments(stream, "  end comment ", gif, frame_count(gif));
    if (info->plays == LZGIF_PLAY_FOREVER) {
        fputs("  loop forever\n", stream);
    } else if (info->plays > 1) {
        fprintf(stream, "  loop count %" PRIu32 "\n", info->plays - 1);
    }
}

static void print_timing(FILE *stream, const lzgif_image *image) {
    static const char *const DISPOSALS[] = {"", " disposal asis", " disposal background",
                                            " disposal previous"};
    if (image->disposal == LZGIF_DISPOSE_UNSPECIFIED && image->delay == 0) {
        return;
    }
    fprintf(stream, "   %s", DISPOSALS[image->disposal % COUNT_OF(DISPOSALS)]);
    if (image->delay > 0) {
        fprintf(stream, " delay %" PRIu32 ".%02" PRIu32 "s", image->delay / 100,
                image->delay % 100);
    }
    fputc('\n', stream);
}

static void print_frame(FILE *stream, const outline *gif, size_t number, bool lists_colors) {
    const lzgif_image *image = &frame_of(gif, number)->image;
    const lzgif_rect rect = image->rect;
    fprintf(stream, "  + image #%zu %" PRIu32 "x%" PRIu32, number, rect.width, rect.height);
    if (rect.x > 0 || rect.y > 0) {
        fprintf(stream, " at %" PRIu32 ",%" PRIu32, rect.x, rect.y);
    }
    fputs(image->interlaced ? " interlaced" : "", stream);
    if (image->has_transparent) {
        fprintf(stream, " transparent %u", image->transparent_index);
    }
    fputc('\n', stream);
    print_comments(stream, "    comment ", gif, number);
    if (image->local_palette.count > 0) {
        fprintf(stream, "    local color table [%" PRIu32 "]\n", image->local_palette.count);
        print_colors(stream, palette_of(gif, number), "    ", lists_colors);
    }
    print_timing(stream, image);
}

void print_report(FILE *stream, const gif_source *source, bool lists_colors) {
    const pick *picked = list_items(&source->picks);
    print_file(stream, source->input->path, &source->gif, lists_colors);
    for (size_t i = 0; i < source->picks.size / sizeof *picked; i++) {
        print_frame(stream, &source->gif, picked[i].number, lists_colors);
    }
}
