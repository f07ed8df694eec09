/* Run it from the top of the project, with LZGIF naming the program. CK_RUN_SUITE and CK_RUN_CASE
 * pick a part. */
#include "suites.h"
#include "support/shell.h"

#include <stdbool.h>
#include <stdio.h>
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
    const char *ffmpeg; /* for prelude.sh */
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
    {"unit", .make = palette_tests},
    {"unit", .make = denoise_tests},
    {"unit", .make = disposal_tests},
    {"unit", .make = cliff_tests},
    {"unit", .make = optimize_tests},
    {"unit", .make = resize_tests},
    {"unit", .make = access_tests},
    {"unit", .make = resource_tests},
    {"unit", .make = failure_tests},
    {"threads", .make = thread_tests},
    {"threads", .name = "threads-cli", "tests/cli/threads.sh"},
    {"interop", .make = peer_tests},
    {"interop", .make = tiff_tests},
    {"interop", .name = "corpus", "tests/interop/corpus.sh"},
    {"cli", .name = "command", "tests/cli/commands.sh"},
    {"cli", .name = "input", "tests/cli/inputs.sh"},
    {"cli", .name = "picture", "tests/cli/pictures.sh"},
    {"cli", .name = "y4m", "tests/cli/y4m.sh"},
    {"cli", .name = "edit", "tests/cli/edits.sh"},
    {"cli", .name = "palette", "tests/cli/palettes.sh"},
    {"cli", .name = "gifsicle", "tests/cli/gifsicle.sh"},
    {"cli", .name = "limit", "tests/cli/limits.sh"},
    {"cli", .name = "safety", "tests/cli/safety.sh"},
    {"cli", .name = "system", "tests/cli/system.sh"},
    {"cli", .name = "examples", "tests/cli/examples.sh"},
    {"cli", .name = "inspect", "tests/cli/inspect.sh"},
    {"cli", .name = "family", "tests/cli/family.sh"},
    {"video", .name = "system-ffmpeg", "tests/cli/video.sh"},
    {"video", .name = "oldest-ffmpeg", "tests/cli/video.sh", "oldest"},
    {"video", .name = "newest-ffmpeg", "tests/cli/video.sh", "newest"},
};

/* Check's own summary would count a skipped test as passed. */
static bool report(SRunner *runner) {
    const int failed = srunner_ntests_failed(runner);
    const int skipped = skipped_script_tests();
    TestResult **failures = srunner_failures(runner);
    for (int i = 0; i < failed; i++) {
        printf("%s:%d: %s: %s\n", tr_lfile(failures[i]), tr_lno(failures[i]),
               tr_tcname(failures[i]), tr_msg(failures[i]));
    }
    free(failures);
    printf("%d passed, %d failed, %d skipped\n", srunner_ntests_run(runner) - failed - skipped,
           failed, skipped);
    return srunner_ntests_run(runner) > 0 && failed == 0;
}

int main(void) {
    SRunner *runner = srunner_create(NULL);
    Suite *suite = NULL;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        if (i == 0 || strcmp(CASES[i].suite, CASES[i - 1].suite) != 0) {
            suite = suite_create(CASES[i].suite);
            srunner_add_suite(runner, suite);
        }
        TCase *tests = CASES[i].make != NULL
                           ? CASES[i].make()
                           : script_tests(CASES[i].name, CASES[i].script, CASES[i].ffmpeg);
        tcase_set_timeout(tests, TIMEOUT_SECONDS);
        suite_add_tcase(suite, tests);
    }
    srunner_run_all(runner, getenv("CK_VERBOSITY") != NULL ? CK_ENV : CK_SILENT);
    const bool has_passed = report(runner);
    srunner_free(runner);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
