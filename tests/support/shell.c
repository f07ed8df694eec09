#include "support/shell.h"

#include <check.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

void run_shell_test(const char *script, const char *function) {
    const pid_t child = fork();
    if (child == 0) {
        execlp("bash", "bash", "tests/cli/prelude.sh", script, function, NULL);
        _exit(127);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_msg(status == 0, "%s in %s failed", function, script);
}

bool has_corpus(const char *test) {
    const bool is_there = access("../shared/corpus", R_OK) == 0;
    if (!is_there) {
        printf("SKIPPED %s: there is no corpus in ../shared\n", test);
        fflush(stdout);
    }
    return is_there;
}
