/* Tests of the program are shell functions that run in an empty folder. In them `lzgif` is the
 * program, $SAMPLES and $CORPUS are folders, and the functions of tests/cli/prelude.sh are there.
 * Any command that fails ends the function, and fails the test. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include <check.h>

/* A case with a test for each function of the script whose name begins with test_. `ffmpeg` is
 * for prelude.sh, and may be null. */
TCase *script_tests(const char *name, const char *script, const char *ffmpeg);

/* Called before a case's tests are run. */
void start_counting_skips(void);

/* For a test in C, which then returns. */
void skip_test(const char *reason);

int skipped_tests(void);

#endif
