#include "system/shared_library.h"

#include "support/text.h"

#include <string.h>

#ifdef LINKS_LIBRARIES
static bool load_file(const char *file, const library_function *functions) {
    (void)file;
    for (const library_function *function = functions; function->name != NULL; function++) {
        memcpy(function->pointer, &function->linked, sizeof function->linked);
    }
    return true;
}
#else
#include <dlfcn.h>

static bool load_file(const char *file, const library_function *functions) {
    void *handle = dlopen(file, RTLD_LAZY);
    for (const library_function *function = functions; function->name != NULL; function++) {
        const void *address = handle != NULL ? dlsym(handle, function->name) : NULL;
        if (address == NULL) {
            return false;
        }
        memcpy(function->pointer, &address, sizeof address);
    }
    return true;
}
#endif

bool load_library(shared_library *library) {
    for (size_t i = 0; !library->was_tried && !library->is_loaded && i < COUNT_OF(library->files);
         i++) {
        library->is_loaded =
            library->files[i] != NULL && load_file(library->files[i], library->functions);
    }
    const char *lack = !library->was_tried && library->is_loaded && library->find_lack != NULL
                           ? library->find_lack()
                           : NULL;
    if (lack != NULL) {
        library->is_loaded = false;
        library->remedy = lack;
    }
    library->was_tried = true;
    return library->is_loaded;
}

void print_library(shared_library *library) {
    const bool is_there = load_library(library);
    printf("%s: %s%s\n", library->name, is_there ? "yes" : "no; ", is_there ? "" : library->remedy);
}
