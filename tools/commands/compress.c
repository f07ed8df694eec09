/* compress and decompress, which pump a file through a stream. */
#include "commands/commands.h"
#include "commands/groups.h"
#include "family/methods.h"
#include "input/formats.h"
#include "support/text.h"
#include "system/output_file.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct compress_options {
    common_options common;
    method_options method; /* none, for decompress */
} compress_options;

enum { PIECE_SIZE = 128 * 1024 };

typedef struct pumping {
    const compress_options *options;
    const method *chosen;
    bool decodes;
    input_file input;
    uint64_t input_bytes;
    output_file output;
} pumping;

static bool explain(const pumping *job, lzgif_status status, uint64_t offset) {
    const bool has_place = status == LZGIF_ERROR_BAD_CODE || status == LZGIF_ERROR_CHECKSUM ||
                           status == LZGIF_ERROR_CORRUPT || status == LZGIF_ERROR_TRUNCATED;
    if (has_place) {
        return FAIL(job->input.name, "%s, near byte %" PRIu64, lzgif_status_message(status),
                    offset);
    }
    return status != LZGIF_ERROR_WRITE && fail_with_status(job->input.name, status);
}

static bool pump(pumping *job, lzgif_stream *stream) {
    static uint8_t piece[PIECE_SIZE];
    const uint64_t total = input_size(&job->input);
    lzgif_status status = LZGIF_OK;
    for (size_t size = sizeof piece; size == sizeof piece && status == LZGIF_OK;) {
        size = input_read(&job->input, piece, sizeof piece);
        job->input_bytes += size;
        status = lzgif_stream_feed(stream, piece, size);
        show_progress(total > 0 ? (double)job->input_bytes / (double)total : -1, "%s",
                      describe_size(job->input_bytes).text);
    }
    if (job->input.has_failed) {
        return false;
    }
    status = lzgif_stream_finish(stream);
    const uint64_t offset = lzgif_stream_offset(stream);
    if (status != LZGIF_OK) {
        return explain(job, status, offset);
    }
    return (offset == job->input_bytes && !input_has_more(&job->input)) ||
           FAIL(job->input.name, "other data follows the end of the container, at byte %" PRIu64,
                offset);
}

static bool convert(pumping *job) {
    const coding settings = coding_for(&job->options->method, &job->options->common.resources);
    lzgif_stream *stream = NULL;
    const lzgif_status status =
        job->chosen->open(&settings, job->decodes, output_write, &job->output, &stream);
    const bool is_done = status == LZGIF_OK ? pump(job, stream) : explain(job, status, 0);
    lzgif_stream_destroy(stream);
    return is_done;
}

static void report(const pumping *job) {
    if (job->options->common.json) {
        print_file_names_json(job->options->common.inputs[0], job->output.name);
        printf(",\"method\":\"%s\",\"input_bytes\":%" PRIu64 ",\"bytes\":%" PRIu64 "}\n",
               job->chosen->name, job->input_bytes, job->output.size);
    } else if (!job->output.is_standard) {
        show_result(job->output.name, "%s to %s, by %s", describe_size(job->input_bytes).text,
                    describe_size(job->output.size).text, job->chosen->name);
    }
}

/* Takes over the path, which is null after a report, and closes the input. */
static int write_output(pumping *job, char *path) {
    const bool is_done =
        path != NULL && output_open(&job->output, path) && output_close(&job->output, convert(job));
    if (is_done) {
        report(job);
    }
    input_close(&job->input);
    free(path);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

static bool has_ending(const char *path, const method *known) {
    return path != NULL && strcmp(extension_of(path), known->ending + 1) == 0;
}

static int run_compress(const void *given) {
    const compress_options *options = given;
    choice_list methods = options->method.methods;
    if (methods.count == 0) {
        methods = (choice_list){{has_ending(options->common.output, &LZW_METHOD)    ? METHOD_LZW
                                 : has_ending(options->common.output, &LZ78_METHOD) ? METHOD_LZ78
                                                                                    : METHOD_LZ77},
                                1};
    }
    if (!(methods.count == 1 ||
          FAIL(NULL, "compress takes one method; 'lzgif compare' tries several")) ||
        !options_suit_methods(&options->method, &methods)) {
        return EXIT_USAGE;
    }
    pumping job = {.options = options, .chosen = method_of(methods.items[0])};
    if (!input_open_even_empty(&job.input, options->common.inputs[0])) {
        return EXIT_FAILURE;
    }
    return write_output(&job,
                        options->common.output != NULL
                            ? format_text("%s", options->common.output)
                            : extend_to_output_path(options->common.inputs[0], job.chosen->ending));
}

static const method *method_in(const input_file *input) {
    for (uint32_t choice = METHOD_LZ77; choice <= METHOD_LZW; choice++) {
        const method *known = method_of(choice);
        const size_t size = strlen(known->magic);
        if (input_starts_with(input, known->magic,
                              size < input->head_size ? size : input->head_size)) {
            return known;
        }
    }
    const char *other =
        GIF_SOURCE.probe(input) ? "a GIF, which 'lzgif decode' reads" : foreign_format_name(input);
    report_error(input->name, "not a .Z file, nor an LZ77 or LZ78 container%s%s",
                 other != NULL ? "; it is " : "", other != NULL ? other : "");
    return NULL;
}

static char *decompressed_path(const compress_options *options, const method *found) {
    if (options->common.output != NULL) {
        return format_text("%s", options->common.output);
    }
    return has_ending(options->common.inputs[0], found)
               ? derive_output_path(options->common.inputs[0], "")
               : extend_to_output_path(options->common.inputs[0], ".out");
}

static int run_decompress(const void *given) {
    const compress_options *options = given;
    pumping job = {.options = options, .decodes = true};
    job.chosen = input_open(&job.input, options->common.inputs[0]) ? method_in(&job.input) : NULL;
    return write_output(&job, job.chosen != NULL ? decompressed_path(options, job.chosen) : NULL);
}

const command COMPRESS_COMMAND = {
    .name = "compress",
    .arguments = "IN -o OUT --method M",
    .summary = "Any file, by LZ77, LZ78 or LZW (.Z)",
    .options_size = sizeof(compress_options),
    .groups = {{OUTPUT_GROUP, 0},
               {METHOD_GROUP, offsetof(compress_options, method)},
               {GENERAL_GROUP, 0}},
    .run = run_compress,
};

const command DECOMPRESS_COMMAND = {
    .name = "decompress",
    .arguments = "IN -o OUT",
    .summary = "The reverse; the file tells its method",
    .options_size = sizeof(compress_options),
    .groups = {{OUTPUT_GROUP, 0}, {OUTPUT_LIMIT_GROUP, 0}, {GENERAL_GROUP, 0}},
    .run = run_decompress,
};
