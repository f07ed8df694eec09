#include "convert/call.h"

#include <stdlib.h>
#include <string.h>

lzgif_encoder_options encoder_options_for(const convert_options *options, progress_watch *watch) {
    const encoding_options *encoding = &options->encoding;
    const uint32_t no_dither = encoding->dither.is_given ? LZGIF_NO_DITHER : 0;
    const uint32_t for_ever = encoding->plays.is_given ? LZGIF_PLAY_FOREVER : 0;
    return (lzgif_encoder_options){
        .struct_size = sizeof(lzgif_encoder_options),
        .resources = &options->common.resources,
        .on_progress = watch != NULL ? on_progress : NULL,
        .context = watch,
        .quality = encoding->quality,
        .effort = encoding->effort,
        .threads = options->common.threads,
        .colors = encoding->colors,
        .dither = encoding->dither.value > 0 ? encoding->dither.value : no_dither,
        .plays = encoding->plays.value > 0 ? encoding->plays.value : for_ever,
        .interlace = encoding->interlace,
        .keep_duplicates = encoding->keep_duplicates,
        .clear_when_full = encoding->compatible,
        .palette = {encoding->palette.rgb[0], encoding->palette.count},
        .one_palette = encoding->one_palette,
        .interlace_first = encoding->interlace_first,
        .whole_frames = encoding->whole_frames,
    };
}

static byte_list list_extensions(const convert_options *options) {
    byte_list extensions = {0};
    lzgif_extension extension;
    for (size_t offset = 0; next_extension(&options->extensions, &offset, &extension);) {
        list_append(&extensions, &extension, sizeof extension);
    }
    if (options->encoding.comment != NULL) {
        extension = comment_of(options->encoding.comment);
        list_append(&extensions, &extension, sizeof extension);
    }
    return extensions;
}

conversion convert(const convert_options *options, const lzgif_source *source,
                   lzgif_encoder_options encoding, lzgif_write_fn *write, void *write_context) {
    conversion done = {.result.struct_size = sizeof done.result,
                       .failure.struct_size = sizeof done.failure};
    lzgif_resources resources = *encoding.resources;
    resources.failure = &done.failure;
    encoding.resources = &resources;
    const byte_list extensions = list_extensions(options);
    const lzgif_convert_options call = {
        .struct_size = sizeof call,
        .edits = &options->editing.edits,
        .encoding = &encoding,
        .extensions = list_items(&extensions),
        .extension_count = extensions.size / sizeof(lzgif_extension),
        .max_size = options->encoding.max_size,
        .max_resized_quality = options->encoding.max_resized_quality,
        .shrink = options->encoding.shrinks,
        .exact = options->encoding.is_exact,
        .strip = options->strips,
    };
    done.status = lzgif_convert(source, &call, write, write_context, &done.result);
    free(extensions.bytes);
    return done;
}
