#include "support/posix/posix.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

/* NOLINTNEXTLINE(readability-redundant-declaration): only Linux's headers have it. */
extern char **environ;

const bool HAS_DEV_STDIN = true;

enum { CHILD_DESCRIPTORS = 3 };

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

int spawn_process(process *child, char *const *arguments, FILE *input) {
    const int output = open_pipe(&child->output);
    int error = EMFILE;
    pid_t id = 0;
    if (output >= 0) {
        lseek(fileno(input), 0, SEEK_SET);
        suspend_memory_limit(true);
        error = spawn(&id, arguments, (int[]){fileno(input), output, fileno(child->errors)});
        suspend_memory_limit(false);
    }
    close(output);
    child->id = error == 0 ? id : 0;
    return error;
}

process_end wait_for_process(const process *child) {
    int status = 0;
    waitpid((pid_t)child->id, &status, 0);
    return WIFSIGNALED(status) ? PROCESS_KILLED : status != 0 ? PROCESS_FAILED : PROCESS_SUCCEEDED;
}

void stop_process(const process *child) {
    kill((pid_t)child->id, SIGKILL);
}
