/* Turns inputs, with their picks and the options of each, into the parts of one GIF. */
#ifndef TOOLS_GIFSICLE_ASSEMBLY_H
#define TOOLS_GIFSICLE_ASSEMBLY_H

#include "edit/parts.h"
#include "gifsicle/sources.h"

/* It starts zeroed. */
typedef struct assembly {
    byte_list parts;
    lzgif_rect visible;        /* for --crop-transparency; empty without it */
    lzgif_rect screen;         /* that holds those of the parts */
    lzgif_rect reach;          /* that holds their frames */
    extension_list extensions; /* that are kept or added */
    bool has_new_extensions;   /* those are not just one input's own */
    bool loses_interlace;      /* so no input can be the output as it is */
    uint32_t plays;            /* of the first input that loops, or 0 */
    bool is_interlaced;
    bool unoptimizes;
} assembly;

/* Once for each source. */
void add_facts_of_file(assembly *whole, const gif_source *source);

/* The picks come next. False after a report. */
bool add_to_assembly(assembly *whole, const gif_source *source, const pick *picks, size_t count);

void free_assembly(assembly *whole);

#endif
