#include "cli/help.h"
#include "commands/commands.h"
#include "convert/rewriting.h"
#include "gifsicle/arguments.h"
#include "gifsicle/picks.h"
#include "gifsicle/report.h"
#include "gifsicle/spellings.h"
#include "gifsicle/translation.h"
#include "system/paths.h"

#include <stdlib.h>

typedef struct run {
    const request *parsed;
    const common_options *common;
    FILE *report; /* for --info, or null */
} run;

static void print_help(void) {
    print_usage(&GIFSICLE_COMMAND);
    for (const spelling *known = SPELLINGS; known->name != NULL; known++) {
        const bool has_letter = known->letter != NULL && known->letter[0] == '-';
        const char *const letter = has_letter ? known->letter + 1 : "";
        if (known->help != NULL) {
            print_option(*letter, known->name, known->usual == NULL ? known->form.name : NULL,
                         known->help);
        }
    }
}

static bool take_input(const run *job, const named_input *input, assembly *whole) {
    outline gif = {0};
    byte_list picks = {0};
    const bool is_taken = read_outline(input->path, &job->common->resources, &gif) &&
                          pick_frames(input, frame_count(&gif), job->parsed->is_batch, &picks) &&
                          add_to_assembly(whole, input, &gif, &picks);
    if (is_taken && job->report != NULL) {
        print_report(job->report, input->path, &gif, &picks);
    }
    free(picks.bytes);
    free_outline(&gif);
    return is_taken;
}

static bool write_assembly(const run *job, const assembly *whole, const output_options *output) {
    part *first = list_items(&whole->parts);
    convert_options ours = {.common = *job->common};
    ours.common.inputs = &first->path;
    ours.common.input_count = 1;
    if (!translate(output, whole, &ours)) {
        return false;
    }
    recoder *files = recoder_create(&ours);
    rewriting file = {.options = &ours, .remedy = "-o writes what can be shown", .recoder = files};
    const char *usual_path = job->parsed->is_batch ? first->path : "-";
    const bool is_written = rewrite_gif(&file, output->path != NULL ? output->path : usual_path);
    recoder_destroy(files);
    return is_written;
}

static bool merge(const run *job, const named_input *inputs, size_t count) {
    assembly whole = {0};
    bool is_done = true;
    for (size_t i = 0; i < count; i++) {
        is_done &= take_input(job, &inputs[i], &whole);
    }
    if (is_done && job->parsed->info_count != 1) {
        is_done = whole.parts.size > 0
                      ? write_assembly(job, &whole, &inputs[count - 1].output)
                      : FAIL(input_name(inputs->path), "--delete leaves no frame to write");
    }
    free_assembly(&whole);
    return is_done;
}

static bool work(const run *job) {
    const named_input *inputs = list_items(&job->parsed->inputs);
    const size_t count = job->parsed->inputs.size / sizeof *inputs;
    if (!job->parsed->is_batch) {
        return merge(job, inputs, count);
    }
    bool are_all_done = true;
    for (size_t i = 0; i < count; i++) {
        are_all_done &= merge(job, &inputs[i], 1);
    }
    return are_all_done;
}

/* One --info takes the place of the GIF, and two go beside it. */
static bool work_and_report(const request *parsed, const common_options *common) {
    const char *path = parsed->output.path;
    if (parsed->info_count != 1 || path == NULL || is_dash(path)) {
        FILE *const STREAMS[] = {NULL, stdout, stderr};
        return work(&(run){parsed, common, STREAMS[smaller(parsed->info_count, 2)]});
    }
    text_builder report;
    open_text(&report);
    bool is_done = work(&(run){parsed, common, report.stream});
    char *text = close_text(&report);
    is_done = is_done && output_save(path, text, strlen(text));
    free(text);
    return is_done;
}

static int run_gifsicle(char **words, const common_options *defaults) {
    request parsed = {.wants_help = defaults->help};
    bool is_done = read_arguments(words, &parsed);
    if (is_done && parsed.wants_help) {
        print_help();
    } else if (is_done && parsed.wants_version) {
        printf("LCDF Gifsicle 1.93 (this is lzgif %s, standing in for it)\n", lzgif_version());
    } else {
        is_done = is_done && work_and_report(&parsed, defaults);
    }
    free_request(&parsed);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const command GIFSICLE_COMMAND = {
    .name = "gifsicle",
    .arguments = "[IN.gif [#N]...]...",
    .summary = "Stand in for gifsicle, with its options",
    .run_words = run_gifsicle,
};
