#include "system/shared_library.h"

#include "support/text.h"

#include <dlfcn.h>
#include <string.h>

static bool find_functions(void *handle, const library_function *functions) {
    for (const library_function *function = functions; function->name != NULL; function++) {
        const void *address = dlsym(handle, function->name);
        if (address == NULL) {
            return false;
        }
        memcpy(function->pointer, &address, sizeof address);
    }
    return true;
}

bool load_library(shared_library *library) {
    for (size_t i = 0; !library->was_tried && !library->is_loaded && i < COUNT_OF(library->files);
         i++) {
        void *handle = library->files[i] != NULL ? dlopen(library->files[i], RTLD_LAZY) : NULL;
        library->is_loaded = handle != NULL && find_functions(handle, library->functions);
    }
    library->was_tried = true;
    return library->is_loaded;
}
