/* Run it from the top of the project, with LZGIF naming the program. CK_RUN_SUITE and CK_RUN_CASE
 * pick a part, and TEST_JOBS says how many cases run at once. */
#include "suites.h"
#include "support/shell.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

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
    {"unit", .make = mending_tests},
    {"unit", .make = disposal_tests},
    {"unit", .make = cliff_tests},
    {"unit", .make = optimize_tests},
    {"unit", .make = editor_tests},
    {"unit", .make = convert_tests},
    {"unit", .make = resize_tests},
    {"unit", .make = access_tests},
    {"unit", .make = resource_tests},
    {"unit", .make = failure_tests},
    {"threads", .make = thread_tests},
    {"threads", .name = "threads-cli", "tests/cli/threads.sh"},
    {"interop", .make = peer_tests},
    {"interop", .make = tiff_tests},
    {"interop", .make = stand_in_tests},
    {"interop", .name = "clients", "tests/interop/clients.sh"},
    {"interop", .name = "corpus", "tests/interop/corpus.sh"},
    {"cli", .name = "command", "tests/cli/commands.sh"},
    {"cli", .name = "input", "tests/cli/inputs.sh"},
    {"cli", .name = "picture", "tests/cli/pictures.sh"},
    {"cli", .name = "y4m", "tests/cli/y4m.sh"},
    {"cli", .name = "edit", "tests/cli/edits.sh"},
    {"cli", .name = "caption", "tests/cli/captions.sh"},
    {"cli", .name = "errand", "tests/cli/errands.sh"},
    {"cli", .name = "palette", "tests/cli/palettes.sh"},
    {"cli", .name = "gifsicle", "tests/cli/gifsicle.sh"},
    {"cli", .name = "limit", "tests/cli/limits.sh"},
    {"cli", .name = "safety", "tests/cli/safety.sh"},
    {"cli", .name = "system", "tests/cli/system.sh"},
    {"cli", .name = "packages", "tests/cli/packages.sh"},
    {"cli", .name = "examples", "tests/cli/examples.sh"},
    {"cli", .name = "inspect", "tests/cli/inspect.sh"},
    {"cli", .name = "family", "tests/cli/family.sh"},
    {"video", .name = "system-ffmpeg", "tests/cli/video.sh"},
    {"video", .name = "oldest-ffmpeg", "tests/cli/video.sh", "oldest"},
    {"video", .name = "debian-ffmpeg", "tests/cli/video.sh", "debian"},
    {"video", .name = "newest-ffmpeg", "tests/cli/video.sh", "newest"},
};

/* Check's own summary would count a skipped test as passed. */
typedef struct tally {
    int cases;
    int run;
    int failed;
    int skipped;
} tally;

static tally run_case(size_t number) {
    Suite *suite = suite_create(CASES[number].suite);
    TCase *tests =
        CASES[number].make != NULL
            ? CASES[number].make()
            : script_tests(CASES[number].name, CASES[number].script, CASES[number].ffmpeg);
    start_counting_skips();
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, getenv("CK_VERBOSITY") != NULL ? CK_ENV : CK_SILENT);
    const tally counts = {1, srunner_ntests_run(runner), srunner_ntests_failed(runner),
                          skipped_tests()};
    TestResult **failures = srunner_failures(runner);
    for (int i = 0; i < counts.failed; i++) {
        printf("%s:%d: %s: %s\n", tr_lfile(failures[i]), tr_lno(failures[i]),
               tr_tcname(failures[i]), tr_msg(failures[i]));
    }
    free(failures);
    srunner_free(runner);
    return counts;
}

/* Each case has a process, which adds its tally to the file. The slow scripts come last in the
 * table, and start first. */
static void run_cases(FILE *tallies, long jobs) {
    for (size_t started = 0; started < COUNT_OF(CASES); started++) {
        if ((long)started >= jobs) {
            wait(NULL);
        }
        if (fork() == 0) {
            const tally counts = run_case(COUNT_OF(CASES) - 1 - started);
            exit(write(fileno(tallies), &counts, sizeof counts) < 0);
        }
    }
    while (wait(NULL) > 0) {
    }
}

int main(void) {
    const char *jobs = getenv("TEST_JOBS");
    FILE *tallies = tmpfile();
    if (tallies == NULL || fcntl(fileno(tallies), F_SETFL, O_APPEND) != 0) {
        perror("a temporary file");
        return EXIT_FAILURE;
    }
    run_cases(tallies, jobs != NULL ? strtol(jobs, NULL, 10) : 1);
    rewind(tallies);
    tally sum = {0};
    for (tally next; fread(&next, sizeof next, 1, tallies) == 1;) {
        sum = (tally){sum.cases + next.cases, sum.run + next.run, sum.failed + next.failed,
                      sum.skipped + next.skipped};
    }
    fclose(tallies);
    const int lost = (int)COUNT_OF(CASES) - sum.cases;
    printf("%d passed, %d failed, %d skipped\n", sum.run - sum.failed - sum.skipped,
           sum.failed + lost, sum.skipped);
    return sum.run > 0 && sum.failed + lost == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
