#include "cli/help.h"
#include "commands/commands.h"
#include "convert/rewriting.h"
#include "gifsicle/report.h"
#include "gifsicle/restamping.h"
#include "gifsicle/splicing.h"
#include "gifsicle/syntax/arguments.h"
#include "gifsicle/syntax/spellings.h"
#include "gifsicle/translation.h"
#include "support/text.h"
#include "system/paths.h"

#include <stdlib.h>

typedef struct run {
    const request *parsed;
    const common_options *common;
    FILE *report; /* for --info, or null */
} run;

static void print_help(void) {
    print_usage(&GIFSICLE_COMMAND);
    for (size_t table = 0; table < COUNT_OF(SPELLINGS); table++) {
        for (const spelling *known = SPELLINGS[table]; known->name != NULL; known++) {
            const bool has_letter = known->letter != NULL && known->letter[0] == '-';
            const char *const letter = has_letter ? known->letter + 1 : "";
            if (known->help != NULL) {
                print_option(*letter, known->name, known->usual == NULL ? known->form.name : NULL,
                             known->help);
            }
        }
    }
}

/* The inputs that make one output, or that are exploded together. */
typedef struct group {
    const run *job;
    char *path; /* the first one's */
    const output_options *output;
    byte_list sources;
    source_context context;
    lzgif_rect visible;
} group;

static bool write_assembly(group *inputs, const assembly *whole, const char *path) {
    convert_options ours = {.common = *inputs->job->common};
    ours.common.inputs = &inputs->path;
    ours.common.input_count = 1;
    if (!translate(inputs->output, whole, &ours)) {
        return false;
    }
    recoder *files = recoder_create(&ours);
    rewriting file = {.options = &ours,
                      .remedy = "-o writes what can be shown",
                      .recoder = files,
                      .was_damaged = inputs->context.damage.cause[0] != '\0'};
    const bool is_written = rewrite_gif(&file, path);
    recoder_destroy(files);
    return is_written;
}

static bool merge(group *inputs) {
    const request *parsed = inputs->job->parsed;
    const char *usual_path = parsed->mode == REPLACES_EACH ? inputs->path : "-";
    const char *path = inputs->output->path != NULL ? inputs->output->path : usual_path;
    assembly whole = {.visible = inputs->visible};
    const bool is_done = splice_sources(&whole, list_items(&inputs->sources),
                                        inputs->sources.size / sizeof(gif_source)) &&
                         (parsed->info_count == 1 ||
                          (whole.parts.size > 0 ? write_assembly(inputs, &whole, path)
                                                : FAIL(input_name(inputs->path),
                                                       "--delete leaves no frame to write")));
    free_assembly(&whole);
    return is_done;
}

/* `first` is the number of the source's first frame among all the group's, of which there are
 * `count`. */
static bool explode_source(group *inputs, const gif_source *source, size_t first, size_t count) {
    enum { LEAST_DIGITS = 3 };
    const char *own_name = is_dash(inputs->path) ? "#stdin#" : base_name(inputs->path);
    const char *name = inputs->output->path != NULL ? inputs->output->path : own_name;
    const int digits = snprintf(NULL, 0, "%zu", count - 1);
    const pick *picks = list_items(&source->picks);
    bool is_done = true;
    for (size_t i = 0; is_done && i < source->picks.size / sizeof *picks; i++) {
        char *path = format_text("%s.%0*zu", name, digits > LEAST_DIGITS ? digits : LEAST_DIGITS,
                                 first + picks[i].number);
        assembly whole = {.visible = inputs->visible};
        add_facts_of_file(&whole, source);
        is_done =
            add_to_assembly(&whole, source, &picks[i], 1) && write_assembly(inputs, &whole, path);
        free_assembly(&whole);
        free(path);
    }
    return is_done;
}

static bool explode(group *inputs) {
    const gif_source *sources = list_items(&inputs->sources);
    const size_t source_count = inputs->sources.size / sizeof *sources;
    size_t count = 0;
    for (size_t i = 0; i < source_count; i++) {
        count += frame_count(&sources[i].gif);
    }
    bool is_done = true;
    for (size_t i = 0, first = 0; is_done && i < source_count; i++) {
        is_done = explode_source(inputs, &sources[i], first, count);
        first += frame_count(&sources[i].gif);
    }
    return is_done;
}

static bool prepare_source(group *inputs, gif_source *source) {
    const run *job = inputs->job;
    if (job->report != NULL) {
        print_report(job->report, source, job->parsed->lists_colors);
    }
    return restamp(source, &inputs->context) &&
           (!source->input->reading.crops_transparency ||
            add_visible_area(source->path, inputs->context.resources, &inputs->visible));
}

static bool take_input(group *inputs, const named_input *input) {
    const bool is_batch = inputs->job->parsed->mode == REPLACES_EACH && input->change.kind == 0;
    const size_t first = inputs->sources.size / sizeof(gif_source);
    bool is_taken = open_sources(input, is_batch, inputs->context.resources, &inputs->sources);
    gif_source *sources = list_items(&inputs->sources);
    for (size_t i = first; is_taken && i < inputs->sources.size / sizeof *sources; i++) {
        is_taken = prepare_source(inputs, &sources[i]);
    }
    return is_taken;
}

static bool work_on_group(const run *job, const named_input *inputs, size_t count) {
    group taken = {job, inputs->path, &inputs[count - 1].output,
                   .context.resources = &job->common->resources};
    bool is_done = true;
    for (size_t i = 0; i < count; i++) {
        is_done &= take_input(&taken, &inputs[i]);
    }
    const bool explodes = job->parsed->mode == EXPLODES && job->parsed->info_count != 1;
    is_done = is_done && (explodes ? explode(&taken) : merge(&taken));
    free_sources(&taken.sources);
    return is_done;
}

static bool work(const run *job) {
    const named_input *inputs = list_items(&job->parsed->inputs);
    const size_t count = job->parsed->inputs.size / sizeof *inputs;
    bool are_all_done = true;
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (end = first + 1;
             end < count && (job->parsed->mode == MERGES || inputs[end].change.kind != 0);) {
            end++;
        }
        are_all_done &= work_on_group(job, &inputs[first], end - first);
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
