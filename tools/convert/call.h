/* The program's options as the arguments of lzgif_convert. Nothing here prints. */
#ifndef TOOLS_CONVERT_CALL_H
#define TOOLS_CONVERT_CALL_H

#include "convert/progress.h"
#include "lzgif/convert.h"

typedef struct conversion {
    lzgif_status status;
    lzgif_convert_result result;
    lzgif_failure failure;
} conversion;

/* `watch` may be null. */
lzgif_encoder_options encoder_options_for(const convert_options *options, progress_watch *watch);

conversion convert(const convert_options *options, const lzgif_source *source,
                   lzgif_encoder_options encoding, lzgif_write_fn *write, void *write_context);

#endif
