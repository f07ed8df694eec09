/* Sources of frames, the edits that can be made to them, and an editor that yields the edited
 * frames. convert.h makes a GIF of them.
 *
 * Ownership, threads and failure follow the conventions in common.h, with two differences. What a
 * source or its edits point to is not copied, and must outlive the editor. And LZGIF_ERROR_ARGUMENT
 * fills in the lzgif_failure with the field that was refused. It can come late, since an edit such
 * as a frame number is checked against the source as that is read, and it ends the editor's work.
 *
 * All times are in microseconds. */
#ifndef LZGIF_EDIT_H
#define LZGIF_EDIT_H

#include "reader.h"
#include "resize.h"

LZGIF_BEGIN_DECLARATIONS

/* Where a picture came from, which decides what is worth keeping of it. */
typedef enum lzgif_origin {
    LZGIF_ORIGIN_LOSSLESS = 0, /* drawn, captured, or from a format such as PNG */
    LZGIF_ORIGIN_LOSSY = 1,    /* from a format such as JPEG or video */
    LZGIF_ORIGIN_GIF = 2
} lzgif_origin;

/* A frame with its own size. */
typedef struct lzgif_picture {
    size_t struct_size;
    const uint8_t *pixels; /* sRGB, in the `format` */
    size_t stride;         /* bytes from row to row; by default there is no gap */
    /* 0 for a picture with no time of its own. That is shown for 0.1 s; or, unless it is from a
     * GIF, for one frame of the edits' `fps`. */
    uint64_t duration_us;
    uint64_t gif_bytes; /* for LZGIF_ORIGIN_GIF: how much of its file was read to get it */
    uint32_t width;
    uint32_t height;
    /* If the source has already cropped and resized it as lzgif_edit_geometry says, which a video
     * decoder can do faster, its size before that. Otherwise 0. */
    uint32_t full_width;
    uint32_t full_height;
    lzgif_pixel_format format; /* default RGBA, not premultiplied */
    lzgif_origin origin;
} lzgif_picture;

/* Fills in the next picture, which comes zeroed but for its struct_size, and returns LZGIF_OK. Its
 * pixels must stay valid until the next call. Returns LZGIF_FINISHED after the last one. Any error
 * is passed on to the caller, and so is LZGIF_NEED_INPUT by an editor or a converter. */
typedef lzgif_status lzgif_read_picture_fn(void *context, lzgif_picture *picture);

/* Reads back bytes that were given to a store. */
typedef bool lzgif_load_fn(void *context, uint64_t offset, uint8_t *bytes, size_t size);

/* A whole GIF, or frames by callback. */
typedef struct lzgif_source {
    size_t struct_size;
    /* Beside `read`, it is only a hint: a GIF from which some of the frames were taken, whose LZW
     * codes may be used again. */
    const uint8_t *gif;
    size_t gif_size;
    lzgif_read_picture_fn *read; /* is asked for each frame once */
    void *context;
    /* Where frames are held if they are needed again: both or neither. The default is memory, which
     * counts against max_memory. Either returns false to stop with LZGIF_ERROR_CANCELLED. */
    lzgif_write_fn *store; /* appends */
    lzgif_load_fn *load;
    void *store_context;
} lzgif_source;

#define LZGIF_LAST_FRAME UINT32_MAX

/* Frame numbers from 0, with both ends included. Either may be LZGIF_LAST_FRAME. It never grows. */
typedef struct lzgif_frame_range {
    uint32_t first;
    uint32_t last;
} lzgif_frame_range;

/* Reads a list such as "0,3-5,8-" or "last". Returns how many ranges it has, or 0 if it is no such
 * list. `ranges` gets as many as its `capacity` allows. */
LZGIF_API size_t lzgif_parse_frame_list(const char *text, lzgif_frame_range *ranges,
                                        size_t capacity);

/* Reads a colour such as "white", "#1e90ff" or "09f" into three bytes. False if it is none. */
LZGIF_API bool lzgif_parse_color(const char *text, uint8_t *rgb);

/* How a picture meets a `width` and a `height` that are both given. All but the first give exactly
 * that size, unless `no_enlarge` holds the second or the last back. */
typedef enum lzgif_fit {
    LZGIF_FIT_INSIDE = 0, /* keep the shape; frames of different shapes are centred */
    LZGIF_FIT_COVER = 1,  /* crop about the middle */
    LZGIF_FIT_PAD = 2,    /* add borders, which are clear or of the `background` or `matte` */
    LZGIF_FIT_STRETCH = 3
} lzgif_fit;

typedef enum lzgif_anchor {
    LZGIF_ANCHOR_TOP_LEFT = 0,
    LZGIF_ANCHOR_TOP_RIGHT = 1,
    LZGIF_ANCHOR_BOTTOM_LEFT = 2,
    LZGIF_ANCHOR_BOTTOM_RIGHT = 3,
    /* Along a side on which these centre the overlay, its inset does nothing. */
    LZGIF_ANCHOR_TOP = 4,
    LZGIF_ANCHOR_BOTTOM = 5,
    LZGIF_ANCHOR_LEFT = 6,
    LZGIF_ANCHOR_RIGHT = 7,
    LZGIF_ANCHOR_CENTER = 8
} lzgif_anchor;

/* Draws on a frame of RGBA with no gap, not premultiplied. `time_us` is the middle of the frame by
 * the source's clock, before `start_us` and `speed`. A frame may come more than once, and has to be
 * drawn the same each time. Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_draw_fn(void *context, uint64_t time_us, uint8_t *rgba, uint32_t width,
                           uint32_t height);

/* They apply in the order of their fields, but for `draw`. A field that is zero changes nothing. */
typedef struct lzgif_edits {
    size_t struct_size;

    const lzgif_frame_range *keep; /* only these frames, in the source's order */
    size_t keep_count;
    const lzgif_frame_range *drop; /* not these, nor their time */
    size_t drop_count;
    const uint64_t *delays_us; /* each frame's time; the last one repeats */
    size_t delay_count;
    uint64_t start_us;
    uint64_t duration_us;
    double speed; /* 0.001 to 1000 */
    double fps;   /* 0.001 to 1000; each tick shows the frame that is on the screen then */

    lzgif_rect crop;
    double crop_aspect; /* the largest middle part with this width over height, 0.001 to 1000 */
    uint32_t rotate;    /* clockwise: 90, 180 or 270 */
    bool flip_horizontal;
    bool flip_vertical;
    uint32_t width; /* one side alone keeps the shape */
    uint32_t height;
    lzgif_fit fit;
    double scale; /* in place of a width and a height: 0.0001 to 1000 */
    bool no_enlarge;
    lzgif_filter filter; /* a GIF's dither is reduced before any but LZGIF_FILTER_NEAREST */

    const lzgif_picture *overlay; /* drawn over each frame, with its alpha */
    uint32_t overlay_x;           /* inwards from the anchor */
    uint32_t overlay_y;
    lzgif_anchor overlay_anchor;
    const uint8_t *background; /* red, green and blue to put under it all */
    const uint8_t *matte;      /* without that: to put under half-transparent pixels and borders */

    bool reverse;
    bool bounce; /* forwards, then backwards */
    uint64_t final_delay_us;

    lzgif_draw_fn *draw; /* for captions and the like: it comes right after the overlay */
    void *draw_context;
    /* Rising times by that same clock, at which the drawing changes. A frame that would be shown
     * for a twentieth of a second or more on both sides of one is split there. */
    const uint64_t *cuts_us;
    size_t cut_count;
} lzgif_edits;

typedef struct lzgif_editor lzgif_editor;

/* `edits` and `resources` may be null. */
LZGIF_API lzgif_status lzgif_editor_create(const lzgif_source *source, const lzgif_edits *edits,
                                           const lzgif_resources *resources, lzgif_editor **editor);

/* Returns LZGIF_OK with a picture, LZGIF_FINISHED or an error. Pictures are RGBA with no gap, all
 * of one size, and valid until the next call. One that still has no time of its own has 0.
 *
 * A source that gets its frames one at a time returns LZGIF_NEED_INPUT while it has none. So does
 * this call then, and the next one goes on from there. */
LZGIF_API lzgif_status lzgif_editor_next(lzgif_editor *editor, const lzgif_picture **picture);

/* What has been read of a source GIF, as lzgif_reader_info. Null before the first frame has been
 * asked for, and for a source that is not a GIF. */
LZGIF_API const lzgif_file_info *lzgif_editor_info(const lzgif_editor *editor);

LZGIF_API void lzgif_editor_destroy(lzgif_editor *editor);

/* The caller sets struct_size, and gets the fields that fit. */
typedef struct lzgif_geometry {
    size_t struct_size;
    lzgif_rect crop; /* the part of the picture that is taken */
    uint32_t width;  /* what that is resized to, before it is turned */
    uint32_t height;
} lzgif_geometry;

/* How the edits crop and resize a picture of that size. LZGIF_ERROR_ARGUMENT if they cannot. */
LZGIF_API lzgif_status lzgif_edit_geometry(const lzgif_edits *edits, uint32_t width,
                                           uint32_t height, lzgif_geometry *geometry);

LZGIF_END_DECLARATIONS

#endif
