/* Tests of the program are shell scripts that run in an empty folder. In them `lzgif` is the
 * program, $SAMPLES and $CORPUS are folders, and the functions of tests/cli/prelude.sh are there.
 */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include <stdbool.h>

/* Runs one function of a script file. Any command that fails ends it, and fails the test. */
void run_shell_test(const char *script, const char *function);

/* Says that the test is skipped if the corpus is absent. */
bool has_corpus(const char *test);

#endif
