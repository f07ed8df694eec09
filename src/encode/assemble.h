/* Turns a finished job's codes into an image of the file. */
#ifndef LZG_ENCODE_ASSEMBLE_H
#define LZG_ENCODE_ASSEMBLE_H

#include "encode/job.h"
#include "lzgif/writer.h"

/* `packed` is scratch memory. The strips' codes are used up. */
lzgif_status lzg_write_job(lzg_job *job, lzgif_writer *writer, lzg_buffer *packed);

/* Three bytes for each of `count` slots, black where the set has no colour. */
void lzg_palette_bytes(const lzg_color_set *colors, uint32_t count, uint8_t *rgb);

#endif
