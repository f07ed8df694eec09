/* A stream of the program's frames as the library's source. */
#ifndef TOOLS_EDIT_FEED_H
#define TOOLS_EDIT_FEED_H

#include "edit/spool.h"
#include "input/source.h"

/* It starts zeroed but for the first three, and must not move. */
typedef struct feed {
    frame_stream frames; /* which it takes over */
    const source_context *context;
    const char *name; /* for messages about no frame in particular */
    frame latest;
    bool is_peeked;
    uint64_t count;
    double seconds;     /* of the frames so far */
    uint64_t gif_bytes; /* that they have taken */
    byte_list names;    /* of their files */
    spool held;
} feed;

/* Reads the first frame into `latest`, before the library asks for it. */
read_result peek_feed(feed *source);

/* A failure of the stream has been reported, and passes through the library as a cancellation. */
lzgif_source source_of(feed *source);

/* The file that a failure of the library's is about. */
const char *blamed_file(const feed *source, const lzgif_failure *failure);

void close_feed(feed *source);

#endif
