/* Where the bytes go, a row for each stream, the findings and the faults. */
#include "inspect/findings.h"
#include "inspect/reports.h"
#include "support/table.h"
#include "support/text.h"

#include <inttypes.h>
#include <string.h>

enum { WIDTHS_TEXT = 512 };

static const int32_t BAR_WIDTH = 30;

static const char *const PART_KEYS[PART_COUNT] = {"headers",           "palettes", "metadata",
                                                  "sub_block_lengths", "codes",    "other"};
static const char *const PART_NAMES[PART_COUNT] = {"Headers",           "Palettes", "Metadata",
                                                   "Sub-block lengths", "Codes",    "Other"};

static const column COLUMNS[] = {
    {"frame", NULL, 0, false},
    {"offset", "", 0, false},
    {"x", "", 0, false},
    {"y", "", 0, false},
    {"width", NULL, 0, false},
    {"height", NULL, 0, false},
    {"interlaced", "", 0, false},
    {"min_code_size", "", 0, false},
    {"bytes", NULL, 0, false},
    {"lzw_bytes", "", 0, false},
    {"pixels", "", 0, false},
    {"codes", NULL, 0, false},
    {"clears", NULL, 0, false},
    {"full_percent", "full%", 0, false},
    {"mean_string", "mean", 0, false},
    {"longest_string", "longest", 0, false},
    {"bits_per_pixel", "bits/px", 0, false},
    {"transparent_percent", "transp%", 0, false},
    {"codes_at_width", "codes at each width", 0, true},
    {0},
};

static double ratio(uint64_t part, uint64_t whole) {
    return whole > 0 ? (double)part / (double)whole : 0;
}

static void cell_of_widths(table *rows, const code_stream *stream) {
    const bool is_json = rows->style == TABLE_JSON_ITEMS;
    char text[WIDTHS_TEXT] = "{";
    size_t size = is_json;
    for (size_t width = 0; width < COUNT_OF(stream->codes_at_width); width++) {
        if (stream->codes_at_width[width] > 0) {
            const char *separator = size == is_json ? "" : is_json ? "," : " ";
            snprintf(text + size, sizeof text - size,
                     is_json ? "%s\"%zu\":%" PRIu64 : "%s%zu:%" PRIu64, separator, width,
                     stream->codes_at_width[width]);
            size = strlen(text);
        }
    }
    snprintf(text + size, sizeof text - size, "%s", is_json ? "}" : "");
    cell_as_it_is(rows, text);
}

/* Where there is no picture, a byte counts as a pixel. */
static void print_stream(table *rows, const code_stream *stream) {
    const lzgif_rect rect = stream->image.rect;
    const bool is_picture = stream->bits_per_pixel > 0;
    const uint64_t pixels =
        is_picture ? stream->symbols * 8 / stream->bits_per_pixel : stream->symbols;
    cell_count(rows, stream->number);
    cell_count(rows, stream->offset);
    cell_count_if(rows, is_picture, rect.x);
    cell_count_if(rows, is_picture, rect.y);
    cell_count_if(rows, is_picture, rect.width);
    cell_count_if(rows, is_picture, rect.height);
    cell_bool(rows, stream->image.interlaced);
    cell_count_if(rows, stream->min_code_size > 0, stream->min_code_size);
    cell_count(rows, stream->file_bytes);
    cell_count(rows, stream->lzw_bytes);
    cell_count(rows, pixels);
    cell_count(rows, stream->codes);
    cell_count(rows, stream->clears);
    cell_real(rows, 100 * ratio(stream->full_codes, stream->strings), 1);
    cell_real(rows, ratio(stream->symbols, stream->strings), 2);
    cell_count(rows, stream->longest);
    cell_real(rows, 8 * ratio(stream->lzw_bytes, pixels), 3);
    cell_real(rows, 100 * ratio(stream->transparent, stream->symbols), 1);
    cell_of_widths(rows, stream);
}

static void print_streams(table *rows, const file_walk *walk, size_t first, size_t count) {
    const code_stream *streams = list_items(&walk->streams);
    for (size_t i = first; i < stream_count(walk) && i - first < count; i++) {
        print_stream(rows, &streams[i]);
    }
}

static void print_remarks_json(FILE *stream, const file_walk *walk) {
    static const column FINDINGS[] = {{.key = "name"}, {.key = "bytes"}, {.key = "text"}, {0}};
    static const column FAULTS[] = {
        {.key = "frame"}, {.key = "offset"}, {.key = "offset_bit"}, {.key = "text"}, {0}};
    finding_list found;
    gather_findings(walk, &found);
    table rows = table_of(FINDINGS, TABLE_JSON_ITEMS, stream);
    fputs("\"findings\":[", stream);
    for (size_t i = 0; i < found.count; i++) {
        cell_word(&rows, found.items[i].name);
        cell_count(&rows, found.items[i].bytes);
        cell_word(&rows, found.items[i].text);
    }
    rows = table_of(FAULTS, TABLE_JSON_ITEMS, stream);
    fputs("],\"faults\":[", stream);
    for (size_t i = 0; i < walk->fault_count; i++) {
        cell_count(&rows, walk->faults[i].stream);
        cell_count(&rows, walk->faults[i].offset);
        cell_count(&rows, walk->faults[i].bit);
        cell_word(&rows, walk->faults[i].text);
    }
    fputs("],\"comments\":[", stream);
    for (size_t i = 0; i < walk->comment_count; i++) {
        fputs(i > 0 ? "," : "", stream);
        print_json_string(stream, walk->comments[i].bytes, walk->comments[i].size);
    }
    fputs("]", stream);
}

void print_summary_json(FILE *stream, const file_walk *walk, size_t first, size_t count) {
    fputs("{\"file\":", stream);
    print_json_string(stream, walk->input->name, strlen(walk->input->name));
    fprintf(stream, ",\"format\":\"%s\",\"bytes\":%zu,\"frame_count\":%zu,", walk->format->name,
            walk->file.size, stream_count(walk));
    if (walk->format == &GIF_WALK) {
        fprintf(stream, "\"width\":%" PRIu32 ",\"height\":%" PRIu32 ",", walk->info.width,
                walk->info.height);
    }
    for (size_t part = 0; part < PART_COUNT; part++) {
        fprintf(stream, "%s\"%s\":%" PRIu64, part == 0 ? "\"parts\":{" : ",", PART_KEYS[part],
                walk->parts[part]);
    }
    fputs("},\"frames\":[", stream);
    table rows = table_of(COLUMNS, TABLE_JSON_ITEMS, stream);
    print_streams(&rows, walk, first, count);
    fputs("],", stream);
    print_remarks_json(stream, walk);
    fputs("}\n", stream);
}

static void print_parts(const file_walk *walk) {
    print_for_terminal(stdout, walk->input->name, strlen(walk->input->name));
    printf(": %s, ", walk->format->name);
    if (walk->format == &GIF_WALK) {
        printf("%" PRIu32 "x%" PRIu32 ", ", walk->info.width, walk->info.height);
    }
    printf("%zu %s%s, %s\n\n", stream_count(walk), walk->format->stream_name,
           plural(stream_count(walk)), describe_size(walk->file.size).text);
    for (size_t part = 0; part < PART_COUNT; part++) {
        const double share = ratio(walk->parts[part], walk->file.size);
        printf("%-18s %10" PRIu64 " %5.1f%%", PART_NAMES[part], walk->parts[part], 100 * share);
        for (int32_t i = 0; i + 0.5 < share * BAR_WIDTH; i++) {
            fputs(i == 0 ? "  #" : "#", stdout);
        }
        putchar('\n');
    }
    printf("%-18s %10zu\n\n", "Total", walk->file.size);
}

static void print_remarks(const file_walk *walk) {
    finding_list found;
    gather_findings(walk, &found);
    fputs(found.count + walk->comment_count + walk->fault_count > 0 ? "\n" : "", stdout);
    for (size_t i = 0; i < found.count; i++) {
        puts(found.items[i].text);
    }
    for (size_t i = 0; i < walk->comment_count; i++) {
        fputs("Comment: ", stdout);
        print_for_terminal(stdout, walk->comments[i].bytes, walk->comments[i].size);
        putchar('\n');
    }
    for (const fault *at = walk->faults; at < walk->faults + walk->fault_count; at++) {
        printf("Fault in %s %" PRIu64 ", at byte %" PRIu64 ", bit %" PRIu32 ": %s\n",
               walk->format->stream_name, at->stream, at->offset, at->bit, at->text);
    }
}

static void print_text(const file_walk *walk, size_t first, size_t count) {
    table rows = table_of(COLUMNS, TABLE_MEASURING, stdout);
    rows.columns[0].heading = walk->format->stream_name;
    print_headings(&rows);
    print_streams(&rows, walk, first, count);
    rows.style = TABLE_ALIGNED;
    print_parts(walk);
    print_headings(&rows);
    print_streams(&rows, walk, first, count);
    print_remarks(walk);
}

bool show_summary(file_walk *walk) {
    const inspect_options *options = walk->options;
    const size_t count = options->frame.is_given ? 1 : SIZE_MAX;
    if (!run_walk(walk, (visitor){0})) {
        return false;
    }
    if (options->common.json) {
        print_summary_json(stdout, walk, options->frame.value, count);
    } else if (options->common.csv) {
        table rows = table_of(COLUMNS, TABLE_CSV, stdout);
        print_headings(&rows);
        print_streams(&rows, walk, options->frame.value, count);
    } else {
        print_text(walk, options->frame.value, count);
    }
    return true;
}
