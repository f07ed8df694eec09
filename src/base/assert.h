/* Invariants. They are checked in test, sanitizer and fuzz builds, which define LZG_ASSERTIONS.
 * In any other build the condition is compiled but not run. */
#ifndef LZG_BASE_ASSERT_H
#define LZG_BASE_ASSERT_H

#ifdef LZG_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
