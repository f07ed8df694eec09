/* Reads a GIF, from one buffer or from pieces, into the frames that a browser shows.
 * Ownership, threads and failure follow the conventions in common.h. */
#ifndef LZGIF_READER_H
#define LZGIF_READER_H

#include "gif.h"
#include "lzw.h"
#include "pixels.h"

LZGIF_BEGIN_DECLARATIONS

/* Departures from the specification that the reader puts up with, as X(name, bit, word, meaning).
 * Those in LZGIF_DAMAGE have lost a part of the picture, or may have. */
#define LZGIF_ODDITY_LIST(X)                                                                       \
    X(LZGIF_ODD_TRUNCATED, 0, "truncated", "the file is cut short")                                \
    X(LZGIF_ODD_BAD_CODE, 1, "bad-code", "a frame holds an impossible LZW code")                   \
    X(LZGIF_ODD_BAD_CODE_SIZE, 2, "bad-code-size", "a frame's minimum code size is impossible")    \
    X(LZGIF_ODD_MISSING_PIXELS, 3, "missing-pixels", "a frame has too few pixels")                 \
    X(LZGIF_ODD_UNKNOWN_BLOCK, 4, "unknown-block", "a block of unknown type ends the file")        \
    X(LZGIF_ODD_NO_IMAGE, 5, "no-image", "the file holds no image")                                \
    X(LZGIF_ODD_NO_TRAILER, 6, "no-trailer", "the file has no trailer")                            \
    X(LZGIF_ODD_TRAILING_BYTES, 7, "trailing-bytes", "bytes follow the trailer")                   \
    X(LZGIF_ODD_SMALL_SCREEN, 8, "small-screen", "the first frame reaches past the screen")        \
    X(LZGIF_ODD_CLIPPED_FRAME, 9, "clipped-frame", "a later frame reaches past the canvas")        \
    X(LZGIF_ODD_EMPTY_FRAME, 10, "empty-frame", "a frame has no width or no height")               \
    X(LZGIF_ODD_NO_PALETTE, 11, "no-palette", "a frame has no palette")                            \
    X(LZGIF_ODD_INDEX_PAST_PALETTE, 12, "index-past-palette", "a pixel has no palette colour")     \
    X(LZGIF_ODD_TRANSPARENT_PAST_PALETTE, 13, "transparent-past-palette",                          \
      "a transparent index is past the palette")                                                   \
    X(LZGIF_ODD_RESERVED_DISPOSAL, 14, "reserved-disposal", "a frame has a disposal of 4 to 7")    \
    X(LZGIF_ODD_REPEATED_CONTROL, 15, "repeated-control", "a frame has several control blocks")    \
    X(LZGIF_ODD_MALFORMED_EXTENSION, 16, "malformed-extension",                                    \
      "an extension's header has the wrong size")                                                  \
    X(LZGIF_ODD_UNUSUAL_CODE_SIZE, 17, "unusual-code-size",                                        \
      "a minimum code size is 1, or 9 to 11")                                                      \
    X(LZGIF_ODD_NO_FIRST_CLEAR, 18, "no-first-clear", "a frame does not begin with a clear code")  \
    X(LZGIF_ODD_NO_END_CODE, 19, "no-end-code", "a frame has no end code")                         \
    X(LZGIF_ODD_EXTRA_PIXELS, 20, "extra-pixels", "a frame has too many pixels")                   \
    X(LZGIF_ODD_DATA_AFTER_END, 21, "data-after-end", "data follows a frame's end code")

#define LZGIF_ODDITY_ENUMERATOR(name, bit, word, meaning) name = 1 << (bit),
typedef enum lzgif_oddity { LZGIF_ODDITY_LIST(LZGIF_ODDITY_ENUMERATOR) } lzgif_oddity;
#undef LZGIF_ODDITY_ENUMERATOR

#define LZGIF_DAMAGE                                                                               \
    (LZGIF_ODD_TRUNCATED | LZGIF_ODD_BAD_CODE | LZGIF_ODD_BAD_CODE_SIZE |                          \
     LZGIF_ODD_MISSING_PIXELS | LZGIF_ODD_UNKNOWN_BLOCK | LZGIF_ODD_NO_IMAGE)

/* Static strings for the lowest oddity in the set, or null if there is none. */
LZGIF_API const char *lzgif_oddity_name(uint32_t oddities);
LZGIF_API const char *lzgif_oddity_message(uint32_t oddities);

typedef enum lzgif_read_mode {
    LZGIF_READ_RGBA = 0,    /* frames carry the composited canvas */
    LZGIF_READ_INDEXES = 1, /* frames carry their own indexes */
    LZGIF_READ_CODES = 2,   /* frames carry no pixels, but their codes are decoded and checked */
    LZGIF_READ_LIST = 3     /* frames carry no pixels, and no LZW data is decoded */
} lzgif_read_mode;

/* The extension is valid during the call. Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_extension_fn(void *context, const lzgif_extension *extension);

typedef enum lzgif_block_kind {
    LZGIF_BLOCK_HEADER = 0, /* the signature and the screen descriptor */
    LZGIF_BLOCK_GLOBAL_PALETTE = 1,
    LZGIF_BLOCK_CONTROL = 2,
    LZGIF_BLOCK_LOOP = 3,
    LZGIF_BLOCK_COMMENT = 4,
    LZGIF_BLOCK_ICC = 5,
    LZGIF_BLOCK_XMP = 6,
    LZGIF_BLOCK_OTHER_EXTENSION = 7,
    LZGIF_BLOCK_DESCRIPTOR = 8, /* of an image */
    LZGIF_BLOCK_LOCAL_PALETTE = 9,
    LZGIF_BLOCK_CODE_SIZE = 10,
    LZGIF_BLOCK_CODES = 11,
    LZGIF_BLOCK_TRAILER = 12,
    LZGIF_BLOCK_UNKNOWN = 13 /* the one byte at which reading stops */
} lzgif_block_kind;

/* A part of the file that has been read, or cut short. Each starts where the last ended. */
typedef struct lzgif_block {
    lzgif_block_kind kind;
    uint64_t offset;
    uint64_t size;
    uint64_t length_bytes;    /* how many of those are sub-block lengths, with the closing zero */
    const lzgif_image *image; /* from a whole descriptor to its codes; it has no indexes */
} lzgif_block;

/* The block is valid during the call. Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_block_fn(void *context, const lzgif_block *block);

typedef struct lzgif_reader_options {
    size_t struct_size;
    const lzgif_resources *resources;
    lzgif_extension_fn *on_extension;
    lzgif_block_fn *on_block;
    lzgif_code_fn *on_code; /* bits count from the frame's LZW data, without sub-block lengths */
    void *context;          /* for the callbacks */
    lzgif_read_mode mode;
    bool strict; /* any oddity is LZGIF_ERROR_ODDITY */
    /* The caller will go over the whole canvas for each frame. That then counts against
     * max_work_pixels, less what the file's bytes pay for. */
    bool counts_canvases;
} lzgif_reader_options;

/* What the reader has learnt so far. The canvas's size is final from the first frame on. */
typedef struct lzgif_file_info {
    uint32_t version; /* 87 or 89 */
    uint32_t width;   /* of the canvas: the screen, grown to hold the first frame */
    uint32_t height;
    uint32_t screen_width;
    uint32_t screen_height;
    lzgif_palette global_palette;
    uint8_t background_index; /* reported, never painted */
    uint8_t aspect;           /* the pixel aspect byte as stored */
    uint32_t plays;           /* 1 or more, or LZGIF_PLAY_FOREVER */
    uint32_t oddities;        /* a set of lzgif_oddity */
    uint64_t frame_count;     /* frames yielded */
    uint64_t offset;          /* bytes read; after an error, about where it lies */
} lzgif_file_info;

/* Valid, with all that it points to, until the next call of lzgif_reader_next. */
typedef struct lzgif_frame {
    uint64_t number; /* from 0 */
    /* As stored. It has indexes with LZGIF_READ_INDEXES only; those that a damaged frame lacks
     * are the transparent index, or 0 if it has none. */
    const lzgif_image *image;
    lzgif_palette palette; /* the local or global one, whichever applies */
    /* With LZGIF_READ_RGBA, the whole canvas. Transparent pixels are four zero bytes. */
    const uint8_t *rgba;
    lzgif_rect changed;      /* outside it, rgba is as it was for the previous frame */
    uint32_t duration_ms;    /* as a browser plays it */
    uint32_t min_code_size;  /* as stored */
    uint32_t oddities;       /* met in this frame */
    uint64_t offset;         /* of the image block in the file */
    uint64_t lzw_size;       /* bytes of codes, without sub-block lengths */
    uint64_t decoded_pixels; /* fewer than width * height if it is damaged */
    bool defers_clear;       /* it goes on with a full dictionary, which is legal */
} lzgif_frame;

typedef struct lzgif_reader lzgif_reader;

LZGIF_API lzgif_status lzgif_reader_create(const lzgif_reader_options *options,
                                           lzgif_reader **reader);

/* Lends the next piece of the file, at first and after each LZGIF_NEED_INPUT. It must stay valid
 * until the reader asks for more or is destroyed. The last piece may be empty. */
LZGIF_API lzgif_status lzgif_reader_feed(lzgif_reader *reader, const uint8_t *bytes, size_t size,
                                         bool is_last);

/* Returns LZGIF_OK with a frame, LZGIF_NEED_INPUT, LZGIF_FINISHED or an error. A damaged file
 * yields what can be shown and finishes; its oddities say what was wrong. */
LZGIF_API lzgif_status lzgif_reader_next(lzgif_reader *reader, const lzgif_frame **frame);

/* Copies the canvas, as the latest frame left it, to the caller's rows. It needs LZGIF_READ_RGBA.
 * `stride` is the bytes from row to row, or 0 for no gap. */
LZGIF_API lzgif_status lzgif_reader_copy_canvas(const lzgif_reader *reader,
                                                lzgif_pixel_format format, uint8_t *pixels,
                                                size_t stride);

/* Makes frame `number` the next to be yielded, with all of its canvas `changed`; 0 rewinds. Past
 * the last frame comes LZGIF_FINISHED. The frames on the way are decoded, since each draws over the
 * one before, and their callbacks run.
 *
 * To go back it starts again, which ends the latest frame's life. A file that was fed as one last
 * piece is simply read again. Otherwise the reader asks for input, from its info's `offset`. */
LZGIF_API lzgif_status lzgif_reader_seek(lzgif_reader *reader, uint64_t number);

/* Lives as long as the reader, and changes as it reads. */
LZGIF_API const lzgif_file_info *lzgif_reader_info(const lzgif_reader *reader);

LZGIF_API void lzgif_reader_destroy(lzgif_reader *reader);

/* The caller sets struct_size, and gets the fields that fit. */
typedef struct lzgif_summary {
    size_t struct_size;
    uint64_t frame_count;
    uint64_t duration_ms; /* of one play, in a browser */
    uint32_t width;
    uint32_t height;
    uint32_t plays;
    uint32_t oddities; /* those that show without decoding */
} lzgif_summary;

/* Goes over a whole file without decoding any pixel, so its size is not held against max_pixels.
 * `resources` may be null. */
LZGIF_API lzgif_status lzgif_probe(const uint8_t *gif, size_t size,
                                   const lzgif_resources *resources, lzgif_summary *summary);

LZGIF_END_DECLARATIONS

#endif
