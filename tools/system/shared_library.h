/* Libraries that are loaded on first use, so that a command that needs none starts at once, and
 * the program runs where one is not installed. With LINKS_LIBRARIES they are linked instead. */
#ifndef TOOLS_SYSTEM_SHARED_LIBRARY_H
#define TOOLS_SYSTEM_SHARED_LIBRARY_H

#include <stdbool.h>

typedef struct library_function {
    const char *name;
    void *pointer; /* where its address goes */
    void (*linked)(void);
} library_function;

/* For a list of the form X(name) X(name): the fields of a struct called `api`, and their table. */
#define API_FIELD(name) __typeof__ (&(name))(name);
#ifdef LINKS_LIBRARIES
#define API_ENTRY(name) {#name, &api.name, (void (*)(void))(name)},
#else
#define API_ENTRY(name) {#name, &api.name, NULL},
#endif

typedef struct shared_library {
    const char *name;
    const char *remedy;                /* for its absence */
    const char *files[2];              /* to try; none if the program was built without it */
    const library_function *functions; /* up to a null name */
    /* Null, or what else it lacks once it is loaded: a remedy, or null. */
    const char *(*find_lack)(void);
    bool was_tried;
    bool is_loaded;
} shared_library;

/* Whether its functions can be called. */
bool load_library(shared_library *library);

/* Its line of --version. */
void print_library(shared_library *library);

#endif
