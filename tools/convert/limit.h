/* Encodes to a size: the one that --max-size gives, the one that suits a resized GIF, or any. */
#ifndef TOOLS_CONVERT_LIMIT_H
#define TOOLS_CONVERT_LIMIT_H

#include "convert/conversion.h"
#include "system/output_file.h"

/* Writes the GIF if the status is good, and frees it. */
lzgif_status hand_over(lzgif_status status, const byte_list *gif, output_file *output);

lzgif_status encode_plainly(conversion *job, const lzgif_encoder_options *options,
                            output_file *output);

/* A failure to fit has been reported, and comes back as a cancellation. */
lzgif_status encode_to_limit(conversion *job, lzgif_encoder_options options, output_file *output);

lzgif_status encode_resized_gif(conversion *job, lzgif_encoder_options options,
                                output_file *output);

/* Says what might fit, given the smallest size that was reached. Returns false. */
bool fail_to_fit(const making_options *asked, const gif_summary *summary, uint64_t smallest);

/* If a size limit alone has brought the result down to this quality. */
void warn_of_low_quality(const making_options *asked, uint32_t quality);

#endif
