/* The inputs on their way through the edits and into an encoder. */
#ifndef TOOLS_CONVERT_CONVERSION_H
#define TOOLS_CONVERT_CONVERSION_H

#include "convert/progress.h"
#include "edit/edits.h"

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
    frame_stream frames; /* they can be played again if the options need that */
    frame first;         /* but for its pixels */
    byte_list first_gif; /* as it was read, if it should stay exact */
    resized_gif resized;
    shrinking shrunk;
    extension_list extensions;
    size_t extensions_added;
    progress_watch progress;
    gif_summary *summary;
} conversion;

/* False after a report. It has to be closed in either case. */
bool open_conversion(conversion *job, const making_options *asked, gif_input input,
                     gif_summary *summary);
void close_conversion(conversion *job);

/* Whether it is a GIF to which the options bring no new colour. */
bool should_stay_exact(const conversion *job);

/* Whether it is a resized GIF whose quality and size are left to us. */
bool suits_its_source(const conversion *job);

/* Sets the size of the next passes, in the options and in the summary. */
void set_shrinking(conversion *job, shrinking shrunk, lzgif_encoder_options *options);

/* Its context is the conversion. A source's failure has been reported, and passes through the
 * library as a cancellation. */
lzgif_replay_fn play_source;

#endif
