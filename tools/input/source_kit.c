#include "input/source_kit.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

bool is_within_limits(const source_context *context, const char *name, uint64_t width,
                      uint64_t height) {
    const uint64_t limit = context->resources->max_pixels;
    if (width == 0 || height == 0) {
        return FAIL(name, "the picture has no pixels");
    }
    return (width <= limit / height && width <= SIZE_MAX / height / (2 * (size_t)RGBA_SIZE)) ||
           FAIL(name,
                "%" PRIu64 "x%" PRIu64 " is over the limit of %" PRIu64
                " pixels; --max-pixels raises it",
                width, height, limit);
}

bool can_afford(const source_context *context, const char *name, const frame *canvas,
                uint64_t frame_count, uint64_t size) {
    const lzgif_resources *limits = context->resources;
    const uint64_t work = frame_count * canvas->width * canvas->height;
    if (frame_count > limits->max_frames) {
        return fail_with_status(name, LZGIF_ERROR_FRAME_LIMIT);
    }
    return lzgif_unpaid_work(work, size) <= limits->max_work_pixels ||
           fail_with_status(name, LZGIF_ERROR_WORK_LIMIT);
}

bool report_damage(source_context *context, const char *name, const char *format, ...) {
    damage_note damage;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(damage.cause, sizeof damage.cause, format, arguments);
    va_end(arguments);
    if (context->options.refuses_damage) {
        return FAIL(name, "%s, which --strict refuses", damage.cause);
    }
    report_warning(name, "%s; going on with what can be shown", damage.cause);
    if (context->damage.cause[0] == '\0') {
        context->damage = damage;
    }
    return true;
}

bool report_cut_picture(const input_file *input, source_context *context) {
    if (input->has_failed) {
        return false;
    }
    return context->is_follower
               ? report_damage(context, input->name, "its last picture is cut short")
               : FAIL(input->name, "cannot read the picture: the file is cut short");
}

bool blames_memory(const char *name) {
    return errno == ENOMEM && !fail_with_status(name, LZGIF_ERROR_MEMORY);
}

bool fail_to_decode(const source_context *context, const char *name, const char *cause,
                    const char *detail) {
    const shared_library *missing = context->missing;
    return missing == NULL ? FAIL(name, "%s%s", cause, detail)
                           : FAIL(name, "%s%s; %s may read it: %s", cause, detail, missing->name,
                                  missing->remedy);
}

static bool is_padding(uint8_t byte) {
    return byte == 0 || isspace(byte);
}

bool skip_padding(input_file *input) {
    for (input_look_ahead(input); input->head_size > 0; input_look_ahead(input)) {
        while (input->head_read < input->head_size && is_padding(input->head[input->head_read])) {
            input->head_read++;
        }
        if (input->head_read == 0) {
            return true;
        }
    }
    return false;
}

void free_source_context(source_context *context) {
    free_converter(&context->colors);
    free(context->cicp);
}
