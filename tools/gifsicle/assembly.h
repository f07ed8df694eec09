/* Turns inputs, with their picks and the options of each, into the parts of one GIF. */
#ifndef TOOLS_GIFSICLE_ASSEMBLY_H
#define TOOLS_GIFSICLE_ASSEMBLY_H

#include "edit/parts.h"
#include "gifsicle/outline.h"
#include "gifsicle/request.h"

/* It starts zeroed. */
typedef struct assembly {
    byte_list parts;
    uint32_t width; /* of the screen */
    uint32_t height;
    extension_list extensions; /* that are kept or added */
    bool has_new_extensions;   /* those are not just one input's own */
    bool loses_interlace;      /* so no input can be the output as it is */
    uint32_t plays;            /* of the first input that loops, or 0 */
    bool is_interlaced;
    bool unoptimizes;
} assembly;

/* False after a report. */
bool add_to_assembly(assembly *whole, const named_input *input, const outline *gif,
                     const byte_list *picks);

void free_assembly(assembly *whole);

#endif
