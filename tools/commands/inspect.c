#include "commands/commands.h"
#include "input/gif_file.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SHOWN_INDEXES = 12 };

static const char *const KINDS[] = {"clear", "end", "literal", "string", "kwkwk"};

typedef struct inspection {
    const request *asked;
    const gif_file *file;
    uint64_t codes;
    uint64_t clears;
    bool has_heading;
} inspection;

static bool is_wanted(const request *asked, uint64_t number) {
    return !asked->frame.is_given || number == asked->frame.value;
}

static void print_code_json(uint64_t number, const lzgif_code_event *event) {
    printf("{\"frame\":%" PRIu64 ",\"bit\":%" PRIu64 ",\"width\":%" PRIu32 ",\"code\":%" PRIu32
           ",\"kind\":\"%s\",\"pixel\":%" PRIu64 ",\"length\":%" PRIu32 ",\"indexes\":[",
           number, event->bit, event->width, event->code, KINDS[event->kind], event->position,
           event->length);
    for (size_t i = 0; i < event->length; i++) {
        printf(i > 0 ? ",%u" : "%u", event->symbols[i]);
    }
    if (event->entry != 0) {
        printf("],\"entry\":%" PRIu32 "}\n", event->entry);
    } else {
        puts("],\"entry\":null}");
    }
}

static void print_code_row(uint64_t number, const lzgif_code_event *event) {
    printf("%5" PRIu64 " %9" PRIu64 " %5" PRIu32 " %4" PRIu32 " %-7s %9" PRIu64 " %6" PRIu32
           " %5.0" PRIu32,
           number, event->bit, event->width, event->code, KINDS[event->kind], event->position,
           event->length, event->entry);
    for (size_t i = 0; i < event->length && i < SHOWN_INDEXES; i++) {
        printf(" %u", event->symbols[i]);
    }
    puts(event->length > SHOWN_INDEXES ? " ..." : "");
}

static void print_heading(inspection *look, const char *heading) {
    if (!look->has_heading && !look->asked->json) {
        puts(heading);
    }
    look->has_heading = true;
}

static bool on_code(void *context, const lzgif_code_event *event) {
    inspection *look = context;
    const uint64_t number = look->file->info->frame_count;
    look->codes++;
    look->clears += event->kind == LZGIF_CODE_CLEAR;
    if (look->asked->codes && is_wanted(look->asked, number)) {
        print_heading(look, "frame       bit width code kind        pixel length entry indexes");
        (look->asked->json ? print_code_json : print_code_row)(number, event);
    }
    return !ferror(stdout) || fail_with_errno("standard output");
}

static void print_frame(inspection *look, const lzgif_frame *read) {
    const double bits =
        8 * (double)read->lzw_size / (double)(read->decoded_pixels + (read->decoded_pixels == 0));
    print_heading(look, "frame     bytes     codes clears bits/pixel");
    printf(look->asked->json ? "{\"frame\":%" PRIu64 ",\"lzw_bytes\":%" PRIu64 ",\"codes\":%" PRIu64
                               ",\"clears\":%" PRIu64 ",\"bits_per_pixel\":%.3f}\n"
                             : "%5" PRIu64 " %9" PRIu64 " %9" PRIu64 " %6" PRIu64 " %10.3f\n",
           read->number, read->lzw_size, look->codes, look->clears, bits);
}

static bool inspect(gif_file *file, inspection *look) {
    const optional_count wanted = look->asked->frame;
    const lzgif_frame *read = NULL;
    read_result result = READ_END;
    look->file = file;
    while (!(wanted.is_given && file->info->frame_count > wanted.value) &&
           (result = gif_next(file, &read)) == READ_FRAME) {
        if (!look->asked->codes && is_wanted(look->asked, read->number)) {
            print_frame(look, read);
        }
        look->codes = 0;
        look->clears = 0;
    }
    if (result == READ_END && wanted.is_given) {
        return fail_with_frame_number(file, wanted.value);
    }
    if (result != READ_FAILED) {
        warn_of_damage(file->input->name, file->info->oddities);
    }
    return result != READ_FAILED;
}

int run_inspect(const request *asked) {
    inspection look = {.asked = asked};
    const lzgif_reader_options options = {
        .mode = LZGIF_READ_CODES, .on_code = on_code, .context = &look};
    input_file input = {0};
    gif_file *file = input_open(&input, asked->inputs[0]) ? gif_open(&input, asked, options) : NULL;
    const bool is_done = file != NULL && inspect(file, &look);
    gif_close(file);
    input_close(&input);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
