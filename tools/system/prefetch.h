/* Works on the next few files of a list, each on a thread, while one is being used.
 *
 * That is only a guess at what will be asked for. It counts if the work had nothing to report, and
 * if the file still has those bytes when its turn comes. Otherwise the owner does the work itself,
 * so faults and reports come as they would one file at a time. */
#ifndef TOOLS_SYSTEM_PREFETCH_H
#define TOOLS_SYSTEM_PREFETCH_H

#include "support/memory.h"

typedef struct prefetch_plan {
    const void *context;
    /* Null past the last. It is called on the owner's thread. */
    const char *(*path_of)(const void *context, size_t number);
    void *(*work)(const void *context, const byte_list *file); /* null if it fails */
    void (*discard)(void *result);
    size_t slots;     /* files at once, or 0 */
    uint32_t largest; /* of their sizes */
} prefetch_plan;

typedef struct prefetch prefetch;

prefetch *prefetch_create(prefetch_plan plan) NEVER_NULL;

/* Hands over the result for the file that has that number and these bytes, or null. Numbers rise,
 * and may leave some out. */
void *prefetch_take(prefetch *files, size_t number, const byte_list *file);

void prefetch_destroy(prefetch *files);

#endif
