/* Run it from the top of the project, with LZGIF naming the program. CK_RUN_SUITE and CK_RUN_CASE
 * pick a part. */
#include "suites.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Only a hang takes this long, even under a sanitizer. */
enum { TIMEOUT_SECONDS = 600 };

static const struct {
    const char *suite;
    TCase *(*make)(void);
} CASES[] = {
    {"unit", lzw_tests},       {"unit", kernel_tests},    {"unit", reader_tests},
    {"unit", encoder_tests},   {"unit", search_tests},    {"unit", optimize_tests},
    {"unit", resource_tests},  {"threads", thread_tests}, {"interop", peer_tests},
    {"interop", corpus_tests}, {"cli", command_tests},    {"cli", input_tests},
};

int main(void) {
    SRunner *runner = srunner_create(NULL);
    Suite *suite = NULL;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        if (i == 0 || strcmp(CASES[i].suite, CASES[i - 1].suite) != 0) {
            suite = suite_create(CASES[i].suite);
            srunner_add_suite(runner, suite);
        }
        TCase *tests = CASES[i].make();
        tcase_set_timeout(tests, TIMEOUT_SECONDS);
        suite_add_tcase(suite, tests);
    }
    srunner_run_all(runner, CK_ENV);
    const bool has_passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
