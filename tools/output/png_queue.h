/* Compresses frames on several threads, and delivers them in order on the caller's. */
#ifndef TOOLS_OUTPUT_PNG_QUEUE_H
#define TOOLS_OUTPUT_PNG_QUEUE_H

#include "input/frames.h"
#include "lzgif/gif.h"
#include "support/memory.h"

/* Returns false if it could not take the bytes. */
typedef bool png_delivery(void *context, uint64_t number, const byte_list *bytes);

typedef struct png_queue png_queue;

/* It makes the frames of one APNG, or else a PNG file of each. */
png_queue *png_queue_create(uint32_t threads, bool is_animation, png_delivery *deliver,
                            void *context);

/* Copies `part` of the canvas. False if a delivery has failed. */
bool png_queue_add(png_queue *queue, const frame *canvas, lzgif_rect part, uint64_t number);

/* Delivers the rest and frees the queue. False if a delivery has failed. */
bool png_queue_close(png_queue *queue);

#endif
