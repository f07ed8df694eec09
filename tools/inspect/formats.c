#include "inspect/formats.h"

#include "inspect/walks.h"
#include "support/text.h"

file_walk *open_walk(input_file *input, const inspect_options *options) {
    static const walk_format *const FORMATS[] = {&GIF_WALK, &TIFF_WALK, &UNIX_WALK};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i]->probe(input)) {
            file_walk *walk = allocate_zeroed(1, sizeof *walk);
            walk->options = options;
            walk->input = input;
            walk->format = FORMATS[i];
            if (input_read_all(input, &walk->file)) {
                return walk;
            }
            close_walk(walk);
            return NULL;
        }
    }
    report_error(input->name, "this is not a GIF, a TIFF or a .Z file, so it has no LZW codes");
    return NULL;
}
