/* What a source of frames is, and the sources that there are. */
#ifndef TOOLS_INPUT_SOURCE_H
#define TOOLS_INPUT_SOURCE_H

#include "input/frames.h"
#include "input/options.h"
#include "input/picture/cicp.h"
#include "input/picture/profile.h"
#include "lzgif/reader.h"
#include "system/input_file.h"
#include "system/prefetch.h"
#include "system/shared_library.h"

/* The frames of a file that the edits will keep, in seconds of its own time. A source may leave out
 * the others, and give their time to a neighbour. Zeroed, it is all of them. */
typedef struct wanted_frames {
    double start; /* negative if it was in an earlier file */
    double end;   /* or 0 */
    double tick;  /* only those that show at whole multiples of this from the start; or 0 */
} wanted_frames;

/* Why the first file that has lost a part of its picture has done so; or no text. */
typedef struct damage_note {
    char cause[512];
} damage_note;

/* What the sources of one conversion share, and what they learn beside their frames. */
typedef struct source_context {
    const lzgif_resources *resources;
    source_options options;
    lzgif_edits edits; /* a part of which a source may do itself */
    color_converter colors;
    cicp_tables *cicp;
    uint32_t threads;
    size_t file_count;
    bool takes_only_gifs;
    byte_list *lone_gif; /* unless it is null, gets the only input in place of its frames */

    /* About the file that is being opened. */
    wanted_frames wanted;
    prefetch *pngs;                /* of its list */
    size_t number;                 /* in that */
    const shared_library *missing; /* which would have read it, or null */
    bool is_follower;              /* this is not its first picture */

    uint32_t plays;     /* the source's, or 0 */
    double seconds;     /* that a video says it lasts, or 0 */
    uint64_t gif_bytes; /* read so far */
    bool has_excerpts;  /* a list joins parts of files, which need not have one size */
    bool has_followers; /* some file holds more than one still */
    damage_note damage;
} source_context;

/* The input stays open for as long as the stream, which stays zeroed if there is no frame to give.
 * False after a report. */
typedef bool source_opener(input_file *input, source_context *context, frame_stream *stream);

typedef struct source_format {
    bool (*probe)(const input_file *input);
    source_opener *open;
    shared_library *library; /* without which the file is left to the next format, or to ffmpeg */
    bool has_no_fallback;
    bool is_picture;      /* so that it counts in a folder */
    bool can_be_followed; /* its opener reads one picture, and no further */
} source_format;

extern const source_format PNG_SOURCE;
extern const source_format GIF_SOURCE;
extern const source_format JPEG_SOURCE;
extern const source_format WEBP_SOURCE;
extern const source_format TIFF_SOURCE;
extern const source_format HEIC_SOURCE;
extern const source_format AVIF_SOURCE;
extern const source_format NETPBM_SOURCE;
extern const source_format STB_SOURCE;
extern const source_format STB_JPEG_SOURCE;
extern const source_format Y4M_SOURCE;

/* The work of a prefetch of PNG files, and its undoing. */
void *decode_png_ahead(const lzgif_resources *limits, const byte_list *file);
void discard_decoded_png(void *result);

source_opener open_raw;
source_opener open_video;

#endif
