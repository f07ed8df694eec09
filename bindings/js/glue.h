/* The library as flat functions on numbers, so that JavaScript needs to know no struct's layout.
 * There are two modules, and engine.js drives either. Each defines `task`, of which an instance may
 * have many at once. */
#ifndef BINDINGS_JS_GLUE_H
#define BINDINGS_JS_GLUE_H

#include "lzgif/lzgif.h"

#include <stdlib.h>

#define EXPORT(type, name, parameters)                                                             \
    __attribute__((export_name(#name))) type name parameters;                                      \
    type name parameters

#define GETTER(name, value)                                                                        \
    EXPORT(double, get_##name, (const task *self)) {                                               \
        return (double)(value);                                                                    \
    }

typedef struct task task;

/* A module has one file, so these can be defined here. */
EXPORT(void *, allocate, (size_t size)) {
    return malloc(size > 0 ? size : 1);
}

EXPORT(void, release, (void *memory)) {
    free(memory);
}

EXPORT(const char *, status_name, (lzgif_status status)) {
    return lzgif_status_name(status);
}

EXPORT(const char *, status_message, (lzgif_status status)) {
    return lzgif_status_message(status);
}

#endif
