/* Weighted samples of pictures, and the palette that they ask for. */
#ifndef LZG_ENCODE_LOSSY_SAMPLES_H
#define LZG_ENCODE_LOSSY_SAMPLES_H

#include "color/outliers.h"
#include "encode/lookahead/cells.h"

typedef struct lzg_sampling_goal {
    size_t samples;      /* about so many are taken */
    size_t most_pixels;  /* that the sampler will be given */
    uint32_t max_colors; /* of the palette; 0 if none is to be designed */
} lzg_sampling_goal;

typedef struct lzg_sampler {
    const lzgif_resources *resources;
    const lzg_color_space *space;
    size_t wanted;
    uint32_t most_pinned;
    lzg_sample *samples;
    size_t count;
    size_t capacity;
    uint32_t spacing; /* the pixels of unit weight for each sample, on average */
    uint32_t random;
    uint64_t due;            /* the weight until the next sample */
    lzg_histogram histogram; /* of all pixels */
    uint64_t total_weight;
    lzg_color_set flat_colors;
    uint64_t flat_weights[MAX_COLORS + 1];
} lzg_sampler;

/* False if out of memory, with nothing to free. */
bool lzg_sampler_start(lzg_sampler *sampling, const lzgif_resources *resources,
                       const lzg_color_space *space, lzg_sampling_goal goal);

/* Takes in the picture's pixels that the records mark as changed. */
void lzg_sample_changes(lzg_sampler *sampling, const lzg_picture *picture,
                        const lzg_cell_map *cells);

/* Both need a changed pixel. The second fills an empty palette, and returns how many of its first
 * colours are those of flat areas. */
lzg_quantizer lzg_quantizer_of(const lzg_sampler *sampling);
uint32_t lzg_design_from_samples(lzg_sampler *sampling, lzg_palette_goal goal,
                                 lzg_color_set *palette);

void lzg_sampler_free(lzg_sampler *sampling);

#endif
