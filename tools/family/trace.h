/* The steps of one method on one input, and their table. */
#ifndef TOOLS_FAMILY_TRACE_H
#define TOOLS_FAMILY_TRACE_H

#include "family/method.h"
#include "support/table.h"

typedef struct trace {
    const method *owner;
    coding settings;
    const char *alphabet; /* the byte of each symbol, or null if they are the same */
    bool decodes;         /* it shows the decoder's view */
    byte_list tokens;
    byte_list steps; /* of step, without their bytes */
    byte_list text;  /* those, one after another */
} trace;

/* Expands the tokens into steps and text, as far as they are possible. */
lzgif_status follow_tokens(trace *run);

static inline size_t step_count(const trace *run) {
    return run->steps.size / sizeof(step);
}

/* An aligned table has the columns of its method; JSON and CSV have those of all. */
void print_trace(const trace *run, table_style style, bool has_headings, FILE *stream);

void free_trace(trace *run);

#endif
