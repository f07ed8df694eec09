/* The comments and other extensions that a result is to have. */
#ifndef LZG_RECODE_EXTENSIONS_H
#define LZG_RECODE_EXTENSIONS_H

#include "base/buffer.h"
#include "lzgif/encoder.h"

/* It starts zeroed but for the buffer's resources. */
typedef struct lzg_extensions {
    lzg_buffer list;         /* each lzgif_extension, then its data */
    size_t added_size;       /* of the list's first part, which the source does not have */
    size_t trailing_size;    /* of its last part, which goes after the frames */
    size_t application_end;  /* where the last application extension ends, or 0 */
    size_t application_size; /* of its data */
} lzg_extensions;

/* Copies a valid extension, unless it repeats an earlier one. False if out of memory. */
bool lzg_keep_extension(lzg_extensions *extensions, const lzgif_extension *extension,
                        bool is_trailing);

/* Moves the offset, which starts at 0, past the extension. False at the end. */
bool lzg_next_extension(const lzg_extensions *extensions, size_t *offset, size_t end,
                        lzgif_extension *extension);

/* Gives the encoder those that go before the frames, or those that go after them. */
lzgif_status lzg_add_extensions(const lzg_extensions *extensions, bool are_trailing,
                                lzgif_encoder *encoder);

#endif
