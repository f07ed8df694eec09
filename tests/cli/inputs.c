/* The tests of inputs.sh. */
#include "suites.h"
#include "support/shell.h"

static const char *const FUNCTIONS[] = {
    "stills_are_exact",
    "colours_become_srgb",
    "apng_is_read_as_ffmpeg_reads_it",
    "jpeg_is_turned_upright",
    "y4m_of_every_layout",
    "video_keeps_its_times_and_rotation",
    "folders_and_globs_are_in_natural_order",
    "lists_in_any_encoding",
    "edits_in_time",
    "edits_of_the_picture",
};

START_TEST(function_passes) {
    run_shell_test("tests/cli/inputs.sh", FUNCTIONS[_i]);
}
END_TEST

TCase *input_tests(void) {
    TCase *tests = tcase_create("input");
    ADD_FOR_EACH(tests, function_passes, FUNCTIONS);
    return tests;
}
