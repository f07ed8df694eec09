#include "system/process.h"

#include "support/memory.h"
#include "system/machine.h"
#include "system/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { CHILD_DESCRIPTORS = 4 };

/* Returns the end to write to, or -1. */
static int open_pipe(FILE **reader) {
    int ends[2];
    if (pipe(ends) != 0) {
        return -1;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    *reader = fdopen(ends[0], "rb");
    return *reader != NULL ? ends[1] : -1;
}

static int spawn(pid_t *id, char *const *arguments, const int descriptors[CHILD_DESCRIPTORS]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0) {
        return error;
    }
    for (int i = 0; i < CHILD_DESCRIPTORS && error == 0; i++) {
        error = posix_spawn_file_actions_adddup2(&actions, descriptors[i], i);
    }
    if (error == 0) {
        error = posix_spawnp(id, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* The caller frees the list, which ends with a null. */
static char **split_words(char *text) {
    char **words = allocate_zeroed(strlen(text) / 2 + 2, sizeof *words);
    char *rest = NULL;
    size_t count = 0;
    for (char *word = strtok_r(text, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    return words;
}

int process_start(process *child, const char *command, FILE *input) {
    *child = (process){.errors = open_scratch_file()};
    const int output = open_pipe(&child->output);
    const int side_output = open_pipe(&child->side_output);
    int error = EMFILE;
    if (child->errors != NULL && output >= 0 && side_output >= 0) {
        char *text = format_text("%s", command);
        char **arguments = split_words(text);
        lseek(fileno(input), 0, SEEK_SET);
        suspend_memory_limit(true);
        error = spawn(&child->id, arguments,
                      (int[]){fileno(input), output, fileno(child->errors), side_output});
        suspend_memory_limit(false);
        free(arguments);
        free(text);
    }
    close(output);
    close(side_output);
    child->id = error == 0 ? child->id : 0;
    return error;
}

process_end process_wait(process *child) {
    int status = 0;
    waitpid(child->id, &status, 0);
    child->id = 0;
    rewind(child->errors);
    return WIFSIGNALED(status) ? PROCESS_KILLED : status != 0 ? PROCESS_FAILED : PROCESS_SUCCEEDED;
}

void process_kill(process *child) {
    if (child->id != 0) {
        kill(child->id, SIGKILL);
        process_wait(child);
    }
}

void process_close(process *child) {
    process_kill(child);
    FILE *streams[] = {child->output, child->side_output, child->errors};
    for (size_t i = 0; i < 3; i++) {
        if (streams[i] != NULL) {
            fclose(streams[i]);
        }
    }
    *child = (process){0};
}
