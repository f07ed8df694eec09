/* Run it from the top of the project, with LZGIF naming the program. CK_RUN_SUITE and CK_RUN_CASE
 * pick a part. */
#include "suites.h"
#include "support/shell.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Only a hang takes this long, even under a sanitizer. */
enum { TIMEOUT_SECONDS = 600 };

/* A case is made by a function, or from a script. */
static const struct {
    const char *suite;
    TCase *(*make)(void);
    const char *name;
    const char *script;
} CASES[] = {
    {"unit", .make = lzw_tests},
    {"unit", .make = form_tests},
    {"unit", .make = token_tests},
    {"unit", .make = container_tests},
    {"unit", .make = kernel_tests},
    {"unit", .make = reader_tests},
    {"unit", .make = writer_tests},
    {"unit", .make = encoder_tests},
    {"unit", .make = search_tests},
    {"unit", .make = optimize_tests},
    {"unit", .make = resize_tests},
    {"unit", .make = resource_tests},
    {"unit", .make = failure_tests},
    {"threads", .make = thread_tests},
    {"threads", .name = "threads-cli", "tests/cli/threads.sh"},
    {"interop", .make = peer_tests},
    {"interop", .make = tiff_tests},
    {"interop", .name = "corpus", "tests/interop/corpus.sh"},
    {"cli", .name = "command", "tests/cli/commands.sh"},
    {"cli", .name = "input", "tests/cli/inputs.sh"},
    {"cli", .name = "edit", "tests/cli/edits.sh"},
    {"cli", .name = "safety", "tests/cli/safety.sh"},
    {"cli", .name = "inspect", "tests/cli/inspect.sh"},
    {"cli", .name = "family", "tests/cli/family.sh"},
};

int main(void) {
    SRunner *runner = srunner_create(NULL);
    Suite *suite = NULL;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        if (i == 0 || strcmp(CASES[i].suite, CASES[i - 1].suite) != 0) {
            suite = suite_create(CASES[i].suite);
            srunner_add_suite(runner, suite);
        }
        TCase *tests =
            CASES[i].make != NULL ? CASES[i].make() : script_tests(CASES[i].name, CASES[i].script);
        tcase_set_timeout(tests, TIMEOUT_SECONDS);
        suite_add_tcase(suite, tests);
    }
    srunner_run_all(runner, CK_ENV);
    const bool has_passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
