/* Reads a GIF in memory, and says how each frame was stored. */
#ifndef LZG_RECODE_ORIGINALS_H
#define LZG_RECODE_ORIGINALS_H

#include "base/buffer.h"
#include "encode/lossless/original.h"
#include "lzgif/encoder.h"
#include "lzgif/reader.h"

/* It starts zeroed but for the first three, and must not move once it is open. */
typedef struct lzg_originals {
    const uint8_t *bytes;
    size_t size;
    const lzgif_resources *resources;
    lzgif_reader *reader;
    const lzgif_frame *frame; /* the latest */
    lzg_buffer codes;
    bool lacks_memory;
    bool follows_disposal; /* the latest frame does */
} lzg_originals;

lzgif_status lzg_originals_open(lzg_originals *file, bool keeps_codes);

/* As lzgif_reader_next. */
lzgif_status lzg_originals_next(lzg_originals *file);

/* Of the latest frame, for the caller to release. Null if out of memory. */
lzg_original *lzg_describe_original(const lzg_originals *file);

void lzg_originals_close(lzg_originals *file);

/* Finds the frames that an edit has left alone in the GIF that they came from. If a frame and the
 * canvas under it are unchanged, its original codes are a candidate too. The GIF only gives hints,
 * so its failures are none of the source's. */
typedef struct lzg_code_finder {
    lzg_originals file;
    lzg_buffer last_shown;
    bool is_in_step;  /* it has found every frame so far */
    bool was_certain; /* the encoder has surely shown the frame before */
} lzg_code_finder;

/* With no bytes, it finds nothing. */
void lzg_code_finder_open(lzg_code_finder *finder, const uint8_t *gif, size_t size,
                          const lzgif_resources *resources);

/* Whether the frame is now the file's latest, and is drawn over the same picture there. Outside
 * `changed`, it is like the frame before. */
bool lzg_find_codes(lzg_code_finder *finder, const lzgif_rgba_frame *frame, lzgif_rect whole,
                    lzgif_rect changed);

void lzg_code_finder_close(lzg_code_finder *finder);

#endif
