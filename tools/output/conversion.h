/* The inputs on their way through the edits and into an encoder. */
#ifndef TOOLS_OUTPUT_CONVERSION_H
#define TOOLS_OUTPUT_CONVERSION_H

#include "edit/edits.h"
#include "output/progress.h"

/* The last two take a GIF only: with its comments and other extensions, or without. */
typedef enum gif_input { ANY_INPUT, WHOLE_GIF, BARE_GIF } gif_input;

typedef struct gif_summary {
    uint32_t width;
    uint32_t height;
    uint64_t frames; /* given to the encoder, which may merge some */
    double seconds;
    bool is_damaged; /* one of the inputs was */
    uint64_t frames_written;
} gif_summary;

/* What --shrink does to the frames after the other edits. Either may be 0, for no change. */
typedef struct shrinking {
    uint32_t width;
    double fps;
} shrinking;

/* It must not move while it is open. */
typedef struct conversion {
    const making_options *asked;
    source_context context;
    frame_stream frames; /* with a size limit or a resized GIF, they can be played again */
    frame first;         /* but for its pixels */
    resized_gif resized;
    shrinking shrunk;
    byte_list extensions; /* each lzgif_extension, then its data */
    size_t extensions_added;
    progress_watch progress;
    gif_summary *summary;
} conversion;

/* False after a report. It has to be closed in either case. */
bool open_conversion(conversion *job, const making_options *asked, gif_input input,
                     gif_summary *summary);
void close_conversion(conversion *job);

/* Whether it is a resized GIF whose quality and size are left to us. */
bool suits_its_source(const conversion *job);

/* Sets the size of the next passes, in the options and in the summary. */
void set_shrinking(conversion *job, shrinking shrunk, lzgif_encoder_options *options);

/* Its context is the conversion. A source's failure has been reported, and passes through the
 * library as a cancellation. */
lzgif_replay_fn play_source;

/* One pass, from the encoder's start to its end. */
lzgif_status encode_once(conversion *job, const lzgif_encoder_options *options,
                         lzgif_write_fn *write, void *write_context);

#endif
