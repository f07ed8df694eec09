#include "support/shell.h"

#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_FUNCTIONS = 256, MAX_NAME = 100 };

static struct {
    const char *script;
    char name[MAX_NAME];
} functions[MAX_FUNCTIONS];

static int function_count;

START_TEST(function_passes) {
    const pid_t child = fork();
    if (child == 0) {
        execlp("bash", "bash", "tests/cli/prelude.sh", functions[_i].script, functions[_i].name,
               NULL);
        _exit(127);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_msg(status == 0, "%s in %s failed", functions[_i].name, functions[_i].script);
}
END_TEST

TCase *script_tests(const char *name, const char *script) {
    byte_array text = bytes_load(script);
    const int first = function_count;
    for (const char *at = bytes_text(&text); (at = strstr(at, "\ntest_")) != NULL; at++) {
        if (function_count == MAX_FUNCTIONS) {
            abort();
        }
        functions[function_count].script = script;
        snprintf(functions[function_count++].name, MAX_NAME, "%.*s", (int)strcspn(at + 1, "("),
                 at + 1);
    }
    bytes_free(&text);
    TCase *tests = tcase_create(name);
    tcase_add_loop_test(tests, function_passes, first, function_count);
    return tests;
}
