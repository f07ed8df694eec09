/* Each file of tests makes one case. */
#ifndef TESTS_SUITES_H
#define TESTS_SUITES_H

#include "base/numbers.h"

#include <check.h>

/* Adds a test that runs once for each row of a table, with the row's number in _i. */
#define ADD_FOR_EACH(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

#define ASSERT_OK(call) ck_assert_int_eq(call, LZGIF_OK)

TCase *lzw_tests(void);
TCase *form_tests(void);
TCase *token_tests(void);
TCase *container_tests(void);
TCase *kernel_tests(void);
TCase *reader_tests(void);
TCase *writer_tests(void);
TCase *encoder_tests(void);
TCase *search_tests(void);
TCase *palette_tests(void);
TCase *denoise_tests(void);
TCase *mending_tests(void);
TCase *disposal_tests(void);
TCase *cliff_tests(void);
TCase *optimize_tests(void);
TCase *editor_tests(void);
TCase *convert_tests(void);
TCase *resize_tests(void);
TCase *access_tests(void);
TCase *resource_tests(void);
TCase *failure_tests(void);
TCase *thread_tests(void);
TCase *peer_tests(void);
TCase *tiff_tests(void);
TCase *stand_in_tests(void);

#endif
