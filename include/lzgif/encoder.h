/* Turns RGBA frames into a GIF, in memory that does not grow with their number.
 * Ownership, threads and failure follow the conventions in common.h. The bytes written are the
 * same for any number of threads and on any processor. */
#ifndef LZGIF_ENCODER_H
#define LZGIF_ENCODER_H

#include "gif.h"
#include "pixels.h"

LZGIF_BEGIN_DECLARATIONS

#define LZGIF_DEFAULT_QUALITY 80U
#define LZGIF_MAX_QUALITY 100U
#define LZGIF_DEFAULT_EFFORT 3U
#define LZGIF_MAX_EFFORT 5U
#define LZGIF_MAX_DITHER 100U
#define LZGIF_NO_DITHER UINT32_MAX
#define LZGIF_MAX_THREADS 256U
#define LZGIF_DEFAULT_DURATION_US 100000U
#define LZGIF_MAX_DURATION_US (UINT64_C(1000000) * 86400 * 366)

/* Valid during the callback. */
typedef struct lzgif_progress {
    uint32_t pass;           /* from 0; only a size limit takes more than one */
    uint64_t frames_done;    /* frames of the source that this pass has finished with */
    double next_frame;       /* how much of the next one is done, from 0 to 1 */
    uint64_t bytes;          /* of this pass's GIF so far */
    uint64_t frames_written; /* in that GIF; equal frames in a row are merged into one */
    uint64_t frames_dropped; /* of the source so far, for being too short to show */
    uint32_t quality;        /* of this pass, rounded; 100 for as long as its frames are exact */
    uint64_t frames_lossy;   /* of those written; 0 if all are exact */
    uint64_t duration_us;    /* of those written */
    uint64_t frame_count;    /* that this pass will take from the source, or 0 if it is not known */
} lzgif_progress;

/* Called after each frame, and many times a second within a large one. Returns false to stop with
 * LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_progress_fn(void *context, const lzgif_progress *progress);

typedef struct lzgif_encoder_options {
    size_t struct_size;
    const lzgif_resources *resources;
    lzgif_progress_fn *on_progress;
    void *context;  /* for on_progress */
    uint32_t width; /* required: 1 to LZGIF_MAX_SIDE */
    uint32_t height;
    /* 1 to 100, which is exact where the source fits GIF. By default frames are exact for as long
     * as they fit, and have LZGIF_DEFAULT_QUALITY from the first that does not. */
    uint32_t quality;
    uint32_t effort;  /* 1 to 5: time spent on making the file small */
    uint32_t threads; /* with the caller's; default 1 */
    uint32_t colors;  /* the most in a frame's palette, 2 to 256; default 256 */
    uint32_t dither;  /* 1 to 100, or LZGIF_NO_DITHER; default 100 */
    uint32_t plays;   /* 1 to LZGIF_MAX_PLAYS or LZGIF_PLAY_FOREVER, an animation's default */
    bool interlace;
    bool keep_duplicates; /* equal frames in a row are otherwise merged into a longer one */
    bool clear_when_full; /* for the few old decoders that cannot go on with a full dictionary */
    uint64_t aspect;      /* the file's pixel aspect byte, 0 to 255, which browsers ignore */
    /* The only colours that the file may show, as its one palette; it is copied. If they are more
     * than `colors`, some are picked, as for `one_palette`. */
    lzgif_palette palette;
    /* One palette for the whole file, designed from all its frames. The calls that replay a source
     * play it once more for that. lzgif_encoder_add_frame has to hold the frames until the end. */
    bool one_palette;
    bool whole_frames;    /* each covers the canvas, and needs none before it */
    bool interlace_first; /* as `interlace`, but for the first frame alone, which costs far less */
} lzgif_encoder_options;

/* A picture of the encoder's size. */
typedef struct lzgif_rgba_frame {
    size_t struct_size;
    const uint8_t *rgba; /* sRGB, in the `format`; alpha under 128 is transparent */
    size_t stride;       /* bytes from row to row; by default there is no gap */
    /* Microseconds. GIF shows a frame for two hundredths of a second at least, so shorter frames
     * are dropped as needed; the total time is kept. The default is
     * LZGIF_DEFAULT_DURATION_US, and for a lone still no delay at all. */
    uint64_t duration_us;
    lzgif_pixel_format format; /* default RGBA, not premultiplied */
} lzgif_rgba_frame;

typedef struct lzgif_encoder lzgif_encoder;

LZGIF_API lzgif_status lzgif_encoder_create(const lzgif_encoder_options *options,
                                            lzgif_write_fn *write, void *write_context,
                                            lzgif_encoder **encoder);

/* Copies the frame. The output lags a few frames behind, since the encoder looks ahead, and checks
 * what it has drawn. Unless it keeps duplicates, it may split a long lossy frame to mend it. */
LZGIF_API lzgif_status lzgif_encoder_add_frame(lzgif_encoder *encoder,
                                               const lzgif_rgba_frame *frame);

/* Copies the extension. It precedes the frames if none has been added, and follows them if not. */
LZGIF_API lzgif_status lzgif_encoder_add_extension(lzgif_encoder *encoder,
                                                   const lzgif_extension *extension);

/* Writes the rest of the file; LZGIF_ERROR_NO_PICTURE if there was no frame. Only
 * lzgif_encoder_destroy may follow. */
LZGIF_API lzgif_status lzgif_encoder_finish(lzgif_encoder *encoder);

LZGIF_API void lzgif_encoder_destroy(lzgif_encoder *encoder);

/* Adds a source's frames and extensions to the encoder, the same ones at each call, and does not
 * finish it. Returns LZGIF_OK or LZGIF_FINISHED, or the error that stopped it. */
typedef lzgif_status lzgif_replay_fn(void *context, lzgif_encoder *encoder);

/* Creates an encoder, plays the source into it and finishes it. It holds no output. */
LZGIF_API lzgif_status lzgif_encode(const lzgif_encoder_options *options, lzgif_replay_fn *replay,
                                    void *replay_context, lzgif_write_fn *write,
                                    void *write_context);

/* Writes the best GIF of at most `max_size` bytes, and of at most the options' quality if they
 * give one. It plays the source a few times, and holds its best result in memory. The last report
 * of progress describes that result.
 *
 * With LZGIF_ERROR_DOES_NOT_FIT nothing is written. `size`, if not null, gets the size that was
 * written or else the smallest that was reached. */
LZGIF_API lzgif_status lzgif_encode_to_fit(const lzgif_encoder_options *options, uint64_t max_size,
                                           lzgif_replay_fn *replay, void *replay_context,
                                           lzgif_write_fn *write, void *write_context,
                                           uint64_t *size);

LZGIF_END_DECLARATIONS

#endif
