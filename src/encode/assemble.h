/* Turns a frame's codes into an image of the file. */
#ifndef LZG_ENCODE_ASSEMBLE_H
#define LZG_ENCODE_ASSEMBLE_H

#include "encode/frame.h"
#include "lzgif/writer.h"

typedef struct lzg_coded_frame {
    const lzg_frame *frame;
    const lzg_frame_palette *palette;
    lzg_strip *strips; /* from the top down */
    size_t strip_count;
    bool may_be_local; /* even if its palette is the global one */
} lzg_coded_frame;

/* `packed` is scratch memory. The strips' codes are used up. */
lzgif_status lzg_write_frame(const lzg_coded_frame *coded, lzgif_writer *writer,
                             lzg_buffer *packed);

/* Three bytes for each of `count` slots, black where the set has no colour. */
void lzg_palette_bytes(const lzg_color_set *colors, uint32_t count, uint8_t *rgb);

#endif
