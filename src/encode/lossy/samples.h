/* Weighted samples of pictures, and the palette that they ask for. */
#ifndef LZG_ENCODE_LOSSY_SAMPLES_H
#define LZG_ENCODE_LOSSY_SAMPLES_H

#include "color/quantize.h"
#include "picture/picture.h"

/* The first pixel in each of these coarse colours is sampled, so that no rare one is missed. */
enum { COARSE_COLORS = 16 * 16 * 16 };

typedef struct lzg_sampler {
    const lzgif_resources *resources;
    const lzg_color_space *space;
    const lzg_picture *before; /* these two while they are being sampled */
    const lzg_picture *picture;
    lzg_sample *samples; /* those past MAX_SAMPLES are left out */
    size_t count;
    uint32_t spacing; /* changed pixels for each sample, on average */
    uint32_t random;
    uint32_t due; /* changed pixels until the next sample */
    lzg_color_set flat_colors;
    uint32_t flat_counts[MAX_COLORS + 1];
    bool is_seen[COARSE_COLORS];
} lzg_sampler;

/* False if out of memory. */
bool lzg_sampler_start(lzg_sampler *sampling, const lzgif_resources *resources,
                       const lzg_color_space *space, uint32_t spacing);

/* Texture is weighed if the picture has its cells. */
void lzg_sample_changes(lzg_sampler *sampling, const lzg_picture *before,
                        const lzg_picture *picture, lzgif_rect rect);

/* Drops every other sample, and takes half as many from now on. */
void lzg_thin_samples(lzg_sampler *sampling);

/* Both need a sample. The second fills an empty palette, drops the samples that it has exactly,
 * and returns how many of its first colours are the source's own. */
lzg_quantizer lzg_quantizer_of(const lzg_sampler *sampling);
uint32_t lzg_design_from_samples(lzg_sampler *sampling, lzg_palette_goal goal,
                                 lzg_color_set *palette);

void lzg_sampler_free(lzg_sampler *sampling);

#endif
