/* The writer's way in for an encoder that has chosen its own codes. */
#ifndef LZG_GIF_WRITER_H
#define LZG_GIF_WRITER_H

#include "base/buffer.h"
#include "lzgif/writer.h"

/* Writes a valid image whose `indexes` are already packed LZW data. */
lzgif_status lzg_writer_add_packed(lzgif_writer *writer, const lzgif_image *image,
                                   uint32_t min_code_size, const lzg_buffer *packed);

bool lzg_extension_is_valid(const lzgif_extension *extension);

/* Bytes so far, whether or not they have reached the callback. */
uint64_t lzg_writer_size(const lzgif_writer *writer);

#endif
