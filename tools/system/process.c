#include "system/process.h"

#include "support/memory.h"
#include "support/text.h"
#include "system/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The caller frees the list, which ends with a null. */
static char **split_words(char *text) {
    char **words = allocate_zeroed(strlen(text) / 2 + 2, sizeof *words);
    for (size_t count = 0; (words[count] = take_word(&text)) != NULL;) {
        count++;
    }
    return words;
}

int process_start(process *child, const char *command, FILE *input) {
    *child = (process){.errors = open_scratch_file()};
    char *text = format_text("%s", command);
    char **arguments = split_words(text);
    const int error = child->errors != NULL ? spawn_process(child, arguments, input) : EMFILE;
    free(arguments);
    free(text);
    return error;
}

process_end process_wait(process *child) {
    const process_end end = wait_for_process(child);
    child->id = 0;
    rewind(child->errors);
    return end;
}

void process_kill(process *child) {
    if (child->id != 0) {
        stop_process(child);
        process_wait(child);
    }
}

void process_close(process *child) {
    process_kill(child);
    FILE *streams[] = {child->output, child->errors};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        if (streams[i] != NULL) {
            fclose(streams[i]);
        }
    }
    *child = (process){0};
}
