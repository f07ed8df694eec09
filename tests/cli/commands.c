/* The tests of commands.sh. */
#include "suites.h"
#include "support/shell.h"

static const char *const FUNCTIONS[] = {
    "bad_usage_is_explained",
    "bad_input_is_named_and_loses_nothing",
    "failed_writes_leave_the_old_file",
    "names_pipes_and_terminals",
    "decoded_formats_agree_with_ffmpeg",
    "timing_survives_apng_and_y4m",
    "damage_warns_unless_strict",
    "comments_stay_text",
    "codes_rebuild_the_indexes",
    "a_size_limit_holds_from_a_pipe",
    "optimize_goes_on_past_a_bad_file",
    "optimize_keeps_metadata_unless_told",
};

START_TEST(function_passes) {
    run_shell_test("tests/cli/commands.sh", FUNCTIONS[_i]);
}
END_TEST

TCase *command_tests(void) {
    TCase *tests = tcase_create("command");
    ADD_FOR_EACH(tests, function_passes, FUNCTIONS);
    return tests;
}
