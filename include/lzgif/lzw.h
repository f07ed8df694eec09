/* The LZW codec: bytes to codes and back, in each of the forms that are in use. */
#ifndef LZGIF_LZW_H
#define LZGIF_LZW_H

#include "stream.h"

LZGIF_BEGIN_DECLARATIONS

/* What a .Z file begins with. */
#define LZGIF_LZW_UNIX_MAGIC "\x1F\x9D"

#define LZGIF_LZW_LEAST_MAX_WIDTH 9U
#define LZGIF_LZW_MOST_MAX_WIDTH 16U

typedef enum lzgif_lzw_form {
    /* Low bit first, widths to 12 bits, clear and end codes. */
    LZGIF_LZW_GIF = 0,
    /* TIFF and PDF: high bit first, widths of 9 to 12 that grow a code early, clear and end. */
    LZGIF_LZW_TIFF = 1,
    /* A whole .Z file: a header, low bit first, widths of 9 to 16, a clear code but no end code. */
    LZGIF_LZW_UNIX = 2,
    /* High bit first, one width, neither clear nor end code. A full dictionary stays as it is. */
    LZGIF_LZW_TEXTBOOK = 3
} lzgif_lzw_form;

typedef enum lzgif_code_kind {
    LZGIF_CODE_CLEAR = 0,
    LZGIF_CODE_END = 1,
    LZGIF_CODE_LITERAL = 2,
    LZGIF_CODE_STRING = 3,
    LZGIF_CODE_KWKWK = 4,  /* names the entry that it completes itself */
    LZGIF_CODE_INVALID = 5 /* above `highest`; the stream ends with it */
} lzgif_code_kind;

/* One code, as the decoder met it. Valid during the callback. */
typedef struct lzgif_code_event {
    uint64_t bit;           /* where the code starts in the stream */
    uint64_t position;      /* symbols decoded before it */
    const uint8_t *symbols; /* what it yields */
    uint32_t length;        /* how many symbols that is */
    uint32_t code;
    uint32_t width; /* in bits */
    lzgif_code_kind kind;
    uint32_t entry;   /* the entry that it completes (the previous string, then symbols[0]), or 0 */
    uint32_t highest; /* the highest code that could stand here */
} lzgif_code_event;

/* Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_code_fn(void *context, const lzgif_code_event *event);

/* A field that names forms must be 0 for the others. */
typedef struct lzgif_lzw_options {
    size_t struct_size;
    const lzgif_resources *resources;
    lzgif_code_fn *on_code; /* decoder: called for each code */
    void *context;          /* for on_code */
    lzgif_lzw_form form;
    uint32_t min_code_size; /* GIF: bits in a literal, 1 to 11; default 8 */
    uint32_t alphabet_size; /* TEXTBOOK: the symbols are below it, 1 to 256; default 256 */
    /* 9 to 16. TEXTBOOK: default 12. UNIX: default 16, and a decoder follows the header. */
    uint32_t max_width;
    bool no_early_change; /* TIFF: as a PDF with /EarlyChange 0 */
    /* Encoder of GIF or UNIX: never go on with a full dictionary. GIF is then cleared only
     * there. */
    bool clear_when_full;
} lzgif_lzw_options;

/* It holds a block of 1 MiB and its codes. */
LZGIF_API lzgif_status lzgif_lzw_encoder_create(const lzgif_lzw_options *options,
                                                lzgif_write_fn *write, void *write_context,
                                                lzgif_stream **encoder);

/* It writes all that each piece yields, also before an error. It holds 128 KiB of output for 12-bit
 * codes and 2 MiB for 16-bit ones, and up to 18 MiB where strings are very long. */
LZGIF_API lzgif_status lzgif_lzw_decoder_create(const lzgif_lzw_options *options,
                                                lzgif_write_fn *write, void *write_context,
                                                lzgif_stream **decoder);

LZGIF_END_DECLARATIONS

#endif
