/* Makes a GIF of a GIF or of frames, with edits and within a size limit, in one call.
 *
 * One rule decides what comes out. The candidates are the source itself, its own LZW codes, an
 * exact encoding and a lossy one, and the smallest that is as good as was asked for is written. So
 * an edit that changes nothing costs nothing, and giving up quality never costs bytes.
 *
 * Without a `quality`, what is asked for follows the source:
 * - A GIF's frames stay exact. If one has to bring over 256 colours, it comes as close as it can.
 * - Once they are resized smoothly, they get a quality that suits the GIF's own.
 * - Frames of LZGIF_ORIGIN_LOSSY get LZGIF_DEFAULT_QUALITY, and no exact encoding is tried.
 * - Other frames are exact for as long as they fit, as in encoder.h.
 *
 * Ownership and failure are as in edit.h. */
#ifndef LZGIF_CONVERT_H
#define LZGIF_CONVERT_H

#include "edit.h"
#include "encoder.h"

LZGIF_BEGIN_DECLARATIONS

typedef struct lzgif_convert_options {
    size_t struct_size;
    const lzgif_edits *edits; /* may be null */
    /* Its size is ignored, and a play count or an aspect of 0 keeps a source GIF's. May be null. */
    const lzgif_encoder_options *encoding;
    const lzgif_extension *extensions; /* to add, such as a comment */
    size_t extension_count;
    /* In bytes, or 0. A GIF's frames give up as much quality as it takes. Others get the best
     * picture that fits, at no more than the encoding's quality if it has one. */
    uint64_t max_size;
    uint32_t max_resized_quality; /* the most that suits a resized GIF, or 0 */
    bool shrink; /* to meet max_size, lower the frame rate too, and the size unless it is `fit` */
    bool exact;  /* fail with LZGIF_ERROR_INEXACT rather than lose anything of the edited frames */
    bool strip;  /* drop a source GIF's comments, ICC, XMP and other extensions */
} lzgif_convert_options;

/* Losses that were not asked for. */
typedef enum lzgif_warning {
    LZGIF_WARNING_INEXACT = 1,        /* a GIF's frame had to bring over 256 colours */
    LZGIF_WARNING_DROPPED_FRAMES = 2, /* some were shorter than the 20 ms that GIF can show */
    LZGIF_WARNING_LOW_QUALITY = 4,    /* max_size took a quality at which `shrink` looks better */
    LZGIF_WARNING_SOFT_EDGES = 8      /* only with `exact`: some pixels are half transparent */
} lzgif_warning;

/* The caller sets struct_size, and gets the fields that fit. */
typedef struct lzgif_convert_result {
    size_t struct_size;
    uint64_t size;        /* in bytes; after LZGIF_ERROR_DOES_NOT_FIT, the least that was reached */
    uint64_t frame_count; /* in the GIF, where equal frames in a row are merged */
    uint64_t edited_frames;  /* that the edits gave */
    uint64_t dropped_frames; /* of those, for being too short */
    uint64_t duration_us;
    uint32_t width;
    uint32_t height;
    uint32_t quality;  /* 1 to 100 */
    uint32_t oddities; /* of a source GIF: a set of lzgif_oddity, see LZGIF_DAMAGE */
    uint32_t warnings; /* a set of lzgif_warning; after LZGIF_ERROR_INEXACT, its causes */
    bool is_exact;     /* the GIF shows the edited frames' very pixels */
    double fps;        /* if `shrink` has lowered it; else 0 */
    /* After LZGIF_ERROR_DOES_NOT_FIT: either is likely to fit, unless it is 0. */
    double fitting_fps;
    uint32_t fitting_width;
} lzgif_convert_result;

/* With a GIF's frames, `max_size` or `exact`, the output is held in memory and written only on
 * success. Otherwise it is written as soon as it is certain. The last report of progress describes
 * the result. `options` and `result` may be null. */
LZGIF_API lzgif_status lzgif_convert(const lzgif_source *source,
                                     const lzgif_convert_options *options, lzgif_write_fn *write,
                                     void *write_context, lzgif_convert_result *result);

/* The same in steps, for a source that gets its frames one at a time, as a recorder does. What the
 * options point to, but for the other structs of options, must outlive it. */
typedef struct lzgif_converter lzgif_converter;

/* Checks the arguments, and reads no frame. */
LZGIF_API lzgif_status lzgif_converter_create(const lzgif_source *source,
                                              const lzgif_convert_options *options,
                                              lzgif_write_fn *write, void *write_context,
                                              lzgif_converter **converter);

/* Returns LZGIF_NEED_INPUT when the source does; the next call goes on from there. Any other status
 * is lzgif_convert's, and is final. */
LZGIF_API lzgif_status lzgif_converter_run(lzgif_converter *converter,
                                           lzgif_convert_result *result);

LZGIF_API void lzgif_converter_destroy(lzgif_converter *converter);

LZGIF_END_DECLARATIONS

#endif
