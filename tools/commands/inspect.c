#include "commands/commands.h"
#include "commands/groups.h"
#include "inspect/formats.h"
#include "inspect/reports.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>

typedef bool report_fn(file_walk *walk);

typedef struct report {
    report_fn *make;
    bool is_asked;
    bool needs_gif;
} report;

/* The summary shows its faults itself. */
static bool tell_of_faults(const file_walk *walk, bool has_shown_them) {
    for (const fault *at = walk->faults; at < walk->faults + walk->fault_count; at++) {
        if (walk->options->strict || !has_shown_them) {
            fflush(stdout);
            (walk->options->strict ? report_error : report_warning)(
                walk->input->name, "%s %" PRIu64 ", byte %" PRIu64 ", bit %" PRIu32 ": %s",
                walk->format->stream_name, at->stream, at->offset, at->bit, at->text);
        }
        if (walk->options->strict) {
            return false;
        }
    }
    return true;
}

static bool make_report(file_walk *walk, const report *chosen) {
    if (chosen->needs_gif && walk->format != &GIF_WALK) {
        return FAIL(walk->input->name,
                    "--heatmap and --html draw GIFs only; --codes lists this file's codes");
    }
    const bool shows_faults = chosen->make == show_summary && !walk->options->common.csv;
    const bool is_made = chosen->make(walk) && tell_of_faults(walk, shows_faults);
    rewind_walk(walk);
    return is_made;
}

static int run_inspect(const void *given) {
    const inspect_options *options = given;
    const bool selects = options->range.is_given || options->pixel.is_given;
    const bool lists_codes = options->codes || (selects && !options->dictionary);
    const bool lists = lists_codes || options->dictionary || options->blocks;
    const bool draws = options->heatmap != NULL || options->html != NULL;
    const report reports[] = {
        {draw_heatmap, options->heatmap != NULL, true},
        {write_page, options->html != NULL, true},
        {list_codes, lists_codes, false},
        {list_dictionary, options->dictionary, false},
        {list_blocks, options->blocks, false},
        {show_summary, !lists && (!draws || options->common.json || options->common.csv), false},
    };
    if (lists_codes + options->dictionary + options->blocks > 1) {
        report_error(NULL, "--codes, --dictionary and --blocks are different tables; give one");
        return EXIT_USAGE;
    }
    input_file input = {0};
    file_walk *walk =
        input_open(&input, options->common.inputs[0]) ? open_walk(&input, options) : NULL;
    bool is_done = walk != NULL;
    for (size_t i = 0; is_done && i < COUNT_OF(reports); i++) {
        is_done = !reports[i].is_asked || make_report(walk, &reports[i]);
    }
    close_walk(walk);
    input_close(&input);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(inspect_options, field)
static const option OWN_GROUP[] = {
    {"codes", AT(codes), FLAG, "list every LZW code"},
    {"dictionary", AT(dictionary), FLAG, "list the entries at the last code selected"},
    {"blocks", AT(blocks), FLAG, "list the file's blocks"},
    {"range",
     AT(range),
     {parse_range, "A-B", "codes such as 100-200, 100- or 100", 0, UINT32_MAX},
     "select these codes of a frame, counting from 0"},
    {"pixel",
     AT(pixel),
     {parse_point, "X,Y", "a place such as 10,20", 0, UINT32_MAX},
     "select the code that drew this pixel of the canvas"},
    {"heatmap", AT(heatmap), TEXT("FILE"), "draw the bits spent on each pixel, as a PNG"},
    {"html", AT(html), TEXT("FILE"), "write a page on which to explore the codes"},
    {0},
};

const command INSPECT_COMMAND = {
    .name = "inspect",
    .arguments = "IN",
    .summary = "The LZW codes of a GIF, TIFF or .Z file",
    .options_size = sizeof(inspect_options),
    .groups = {{OWN_GROUP, 0},
               {FRAME_GROUP, AT(frame)},
               {REFUSE_ODDITY_GROUP, AT(strict)},
               {CSV_GROUP, 0},
               {PICTURE_LIMIT_GROUP, 0},
               {OUTPUT_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_inspect,
};
