/* The tests of corpus.sh. */
#include "suites.h"
#include "support/shell.h"

static const char *const FUNCTIONS[] = {
    "frames_are_those_of_a_browser",
    "pngsuite_is_exact_where_it_fits",
    "apng_operations_end_in_green",
    "odd_gifs_show_the_same_after_optimize",
};

START_TEST(function_passes) {
    if (has_corpus(FUNCTIONS[_i])) {
        run_shell_test("tests/interop/corpus.sh", FUNCTIONS[_i]);
    }
}
END_TEST

TCase *corpus_tests(void) {
    TCase *tests = tcase_create("corpus");
    ADD_FOR_EACH(tests, function_passes, FUNCTIONS);
    return tests;
}
