#include "commands/commands.h"
#include "output/gif.h"
#include "support/memory.h"
#include "support/paths.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void report(const request *asked, const output_file *output, const gif_summary *summary,
                   double started) {
    if (asked->json) {
        fputs("{\"output\":", stdout);
        print_json_string(stdout, output->name, strlen(output->name));
        printf(",\"bytes\":%" PRIu64 ",\"width\":%" PRIu32 ",\"height\":%" PRIu32
               ",\"source_frames\":%" PRIu64 ",\"frames\":%" PRIu64 ",\"duration_ms\":%.0f}\n",
               output->size, summary->width, summary->height, summary->frames,
               summary->frames_written, 1000 * summary->seconds);
    }
    show_result(output->name, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frame%s, %s, in %.1f s",
                summary->width, summary->height, summary->frames_written,
                plural(summary->frames_written), describe_size(output->size).text,
                seconds_now() - started);
}

static char *output_path_for(const request *asked) {
    if (asked->output == NULL) {
        return derive_output_path(asked->inputs[0], ".gif");
    }
    return names_folder(asked->output) ? path_in_folder(asked->output, asked->inputs[0], ".gif")
                                       : format_text("%s", asked->output);
}

int run_encode(const request *asked) {
    const double started = seconds_now();
    char *path = output_path_for(asked);
    output_file output;
    gif_summary summary = {0};
    const bool is_done = path != NULL && output_open(&output, path) &&
                         output_close(&output, write_gif(asked, false, &output, &summary));
    if (is_done) {
        report(asked, &output, &summary, started);
    }
    free(path);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
