/* Comparisons that both the tests and the fuzzer make, on any bytes. */
#ifndef TESTS_SUPPORT_AGREEMENT_H
#define TESTS_SUPPORT_AGREEMENT_H

#include "lzgif/lzgif.h"
#include "support/bytes.h"

/* Each returns null, or what differs. */

/* The small decoder shows what the reader shows, for as long as that is within its limits. The
 * choices pick a format, a display, an area and the size of the pieces. */
const char *small_decoder_differs(const byte_array *gif, uint32_t choices,
                                  const lzgif_resources *limits);

/* compat/giflib does what giflib does, in each style. An image of more pixels is not decoded. */
const char *giflib_twin_differs(const byte_array *gif, uint64_t most_pixels);

#endif
