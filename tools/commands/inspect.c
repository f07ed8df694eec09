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
        if (walk->asked->strict || !has_shown_them) {
            fflush(stdout);
            (walk->asked->strict ? report_error : report_warning)(
                walk->input->name, "%s %" PRIu64 ", byte %" PRIu64 ", bit %" PRIu32 ": %s",
                walk->format->stream_name, at->stream, at->offset, at->bit, at->text);
        }
        if (walk->asked->strict) {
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
    const bool shows_faults = chosen->make == show_summary && !walk->asked->common.csv;
    const bool is_made = chosen->make(walk) && tell_of_faults(walk, shows_faults);
    rewind_walk(walk);
    return is_made;
}

static int run_inspect(const void *options) {
    const inspect_options *asked = options;
    const bool selects = asked->range.is_given || asked->pixel.is_given;
    const bool lists_codes = asked->codes || (selects && !asked->dictionary);
    const bool lists = lists_codes || asked->dictionary || asked->blocks;
    const bool draws = asked->heatmap != NULL || asked->html != NULL;
    const report reports[] = {
        {draw_heatmap, asked->heatmap != NULL, true},
        {write_page, asked->html != NULL, true},
        {list_codes, lists_codes, false},
        {list_dictionary, asked->dictionary, false},
        {list_blocks, asked->blocks, false},
        {show_summary, !lists && (!draws || asked->common.json || asked->common.csv), false},
    };
    if (lists_codes + asked->dictionary + asked->blocks > 1) {
        report_error(NULL, "--codes, --dictionary and --blocks are different tables; give one");
        return EXIT_USAGE;
    }
    input_file input = {0};
    file_walk *walk = input_open(&input, asked->common.inputs[0]) ? open_walk(&input, asked) : NULL;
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
