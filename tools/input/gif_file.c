#include "input/gif_file.h"

#include "input/signatures.h"
#include "input/source_kit.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>

gif_file *gif_open(input_file *input, const lzgif_resources *resources,
                   lzgif_reader_options options) {
    options.struct_size = sizeof options;
    options.resources = resources;
    gif_file *file = allocate_zeroed(1, sizeof *file);
    const lzgif_status status = lzgif_reader_create(&options, &file->reader);
    if (status != LZGIF_OK) {
        fail_with_status(input->name, status);
        free(file);
        return NULL;
    }
    file->input = input;
    file->info = lzgif_reader_info(file->reader);
    return file;
}

bool fail_reading_gif(const input_file *input, lzgif_status status, const lzgif_file_info *info) {
    if (status == LZGIF_ERROR_ODDITY && info != NULL) {
        return FAIL(input->name, "%s (%s, near byte %" PRIu64 "), which --strict refuses",
                    lzgif_oddity_message(info->oddities), lzgif_oddity_name(info->oddities),
                    info->offset);
    }
    const char *format = foreign_format_name(input);
    if (status == LZGIF_ERROR_NOT_GIF && (format != NULL || has_picture_signature(input))) {
        return FAIL(input->name, "this is %s, not a GIF; 'lzgif encode' makes GIFs",
                    format != NULL ? format : "another kind of picture");
    }
    return fail_with_status(input->name, status);
}

read_result gif_next(gif_file *file, const lzgif_frame **next) {
    lzgif_status status = LZGIF_OK;
    while ((status = lzgif_reader_next(file->reader, next)) == LZGIF_NEED_INPUT) {
        const size_t size = input_read(file->input, file->piece, sizeof file->piece);
        if (file->input->has_failed) {
            return READ_FAILED;
        }
        file->size += size;
        lzgif_reader_feed(file->reader, file->piece, size, size < sizeof file->piece);
    }
    if (status < LZGIF_OK && status != LZGIF_ERROR_CANCELLED) {
        fail_reading_gif(file->input, status, file->info);
    }
    return status == LZGIF_OK ? READ_FRAME : status == LZGIF_FINISHED ? READ_END : READ_FAILED;
}

bool report_gif_damage(source_context *context, const char *name, uint32_t oddities) {
    const uint32_t damage = oddities & LZGIF_DAMAGE;
    return damage == 0 || report_damage(context, name, "%s (%s)", lzgif_oddity_message(damage),
                                        lzgif_oddity_name(damage));
}

void warn_of_damage(const char *name, uint32_t oddities) {
    report_gif_damage(&(source_context){0}, name, oddities);
}

bool fail_with_number(const char *name, const char *unit, uint32_t wanted, uint64_t count) {
    return FAIL(name, "there is no %s %" PRIu32 "; it has %" PRIu64 " %s%s, counted from 0", unit,
                wanted, count, unit, plural(count));
}

void gif_close(gif_file *file) {
    if (file != NULL) {
        lzgif_reader_destroy(file->reader);
        free(file);
    }
}
