/* What people type: lists of frames, and command lines in gifsicle's syntax. */
#include "edit/edited.h"
#include "edit/options.h"
#include "fuzz/targets.h"
#include "gifsicle/splicing.h"
#include "gifsicle/syntax/arguments.h"

#include <string.h>

enum { FRAME_COUNT = 12, SIDE = 20 };

static char *as_text(const byte_array *input) {
    return memcpy(allocate_zeroed(input->size + 1, 1), input->bytes, input->size);
}

static read_result read_numbered(void *state, frame *next) {
    static const uint8_t PIXEL[RGBA_SIZE];
    uint32_t *number = state;
    *next = (frame){PIXEL, 1, 1, .seconds = *number + 1, .is_timed = true};
    return ++*number <= FRAME_COUNT ? READ_FRAME : READ_END;
}

static bool is_listed(const byte_list *list, uint32_t number) {
    bool is_there = false;
    const lzgif_frame_range *ranges = list_items(list);
    for (size_t i = 0; i < list->size / sizeof *ranges; i++) {
        const lzgif_frame_range range = ranges[i];
        is_there |= (number >= range.first && number <= range.last) ||
                    (range.first == LZGIF_LAST_FRAME && number == FRAME_COUNT - 1);
    }
    return is_there;
}

void fuzz_frame_list(byte_array *input) {
    const bool drops = take_choice(input, 2) == 1;
    char *list = as_text(input);
    edit_options options = {0};
    if (parse_frames(NULL, list, drops ? &options.drop : &options.frames) &&
        prepare_edits(&options, NULL, NULL)) {
        const source_context context = {.resources = &FUZZ_LIMITS};
        uint32_t given = 0;
        frame_stream frames =
            edit_frames((frame_stream){read_numbered, NULL, &given}, &options.edits, &context, "");
        frame next;
        for (uint32_t number = 0; number < FRAME_COUNT; number++) {
            REQUIRE(is_listed(drops ? &options.dropped_ranges : &options.kept_ranges, number) ==
                        drops ||
                    (read_frame(&frames, &next) == READ_FRAME && next.seconds == number + 1));
        }
        REQUIRE(read_frame(&frames, &next) != READ_FRAME);
        close_stream(&frames);
    }
    free_edits(&options);
    free(list);
}

static void assemble(const request *parsed) {
    outlined_frame frames[FRAME_COUNT] = {0};
    const outline gif = {.info = {.width = SIDE, .height = SIDE},
                         .frames = {.bytes = (uint8_t *)frames, .size = sizeof frames}};
    const named_input *inputs = list_items(&parsed->inputs);
    const size_t count = parsed->inputs.size / sizeof *inputs;
    gif_source *sources = allocate_zeroed(count, sizeof *sources);
    for (size_t i = 0; i < count; i++) {
        sources[i] = (gif_source){&inputs[i], "input", inputs[i].path, .gif = gif};
        pick_frames(&inputs[i], FRAME_COUNT, parsed->mode == REPLACES_EACH, &sources[i].picks);
    }
    assembly whole = {0};
    splice_sources(&whole, sources, count);
    REQUIRE(whole.screen.width <= SIDE + LZGIF_MAX_SIDE && whole.reach.width <= whole.screen.width);
    for (size_t i = 0; i < count; i++) {
        free(sources[i].picks.bytes);
    }
    free(sources);
    free_assembly(&whole);
}

/* Zeros end the words. No file is opened. */
void fuzz_gifsicle(byte_array *input) {
    char *text = as_text(input);
    char **words = allocate_zeroed(input->size + 1, sizeof *words);
    for (size_t start = 0, count = 0; start < input->size; start += strlen(text + start) + 1) {
        words[count++] = text + start;
    }
    request parsed = {0};
    if (read_arguments(words, &parsed)) {
        assemble(&parsed);
    }
    free_request(&parsed);
    free(words);
    free(text);
}
