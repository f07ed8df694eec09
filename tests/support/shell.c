#include "support/shell.h"

#include "base/numbers.h"
#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_FUNCTIONS = 256, MAX_NAME = 100, EXIT_SKIPPED = 77 };

static struct {
    const char *script;
    const char *ffmpeg;
    char name[MAX_NAME];
} functions[MAX_FUNCTIONS];

static int function_count;

/* Each test runs in a process of its own, and adds a byte to this file if it is skipped. */
static FILE *skips;

void start_counting_skips(void) {
    skips = tmpfile();
}

static void count_skip(void) {
    ck_assert(write(fileno(skips), "", 1) == 1);
}

void skip_test(const char *reason) {
    printf("SKIPPED %s\n", reason);
    count_skip();
}

START_TEST(function_passes) {
    const pid_t child = fork();
    if (child == 0) {
        execlp("bash", "bash", "tests/cli/prelude.sh", functions[_i].script, functions[_i].name,
               functions[_i].ffmpeg, NULL);
        _exit(127);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SKIPPED) {
        count_skip();
        return;
    }
    ck_assert_msg(status == 0, "%s in %s failed", functions[_i].name, functions[_i].script);
}
END_TEST

TCase *script_tests(const char *name, const char *script, const char *ffmpeg) {
    byte_array text = bytes_load(script);
    const int first = function_count;
    for (const char *at = bytes_text(&text); (at = strstr(at, "\ntest_")) != NULL; at++) {
        if (function_count == MAX_FUNCTIONS) {
            abort();
        }
        functions[function_count].script = script;
        functions[function_count].ffmpeg = ffmpeg;
        snprintf(functions[function_count++].name, MAX_NAME, "%.*s", (int)strcspn(at + 1, "("),
                 at + 1);
    }
    bytes_free(&text);
    TCase *tests = tcase_create(name);
    tcase_add_loop_test(tests, function_passes, first, function_count);
    return tests;
}

int skipped_tests(void) {
    return skips != NULL ? saturate_i32(lseek(fileno(skips), 0, SEEK_END)) : 0;
}
