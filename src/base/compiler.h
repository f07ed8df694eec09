/* Hints for the hot loops, and the question of which kernels the processor can run. */
#ifndef LZG_BASE_COMPILER_H
#define LZG_BASE_COMPILER_H

#include "base/system.h"
#include "lzgif/common.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#if defined(__x86_64__)
#define LZG_HAVE_AVX2 1
#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

/* On Windows gcc spills wide vectors as if the stack were aligned for them (its bug 54412). */
#if defined(_WIN32) && !defined(__clang__)
__asm__(".macro vmovdqa operands:vararg\n vmovdqu \\operands\n.endm\n"
        ".macro vmovaps operands:vararg\n vmovups \\operands\n.endm");
#endif

static inline bool may_use_avx2(const lzgif_resources *resources) {
    return !resources->no_simd && lzg_has_avx2();
}

/* The fastest of name_portable and its twins. */
#define BEST_KERNEL(resources, name) (may_use_avx2(resources) ? name##_avx2 : name##_portable)
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define LZG_HAVE_NEON 1
#define BEST_KERNEL(resources, name) ((resources)->no_simd ? name##_portable : name##_neon)
#elif defined(__wasm_simd128__)
#define LZG_HAVE_WASM_SIMD 1
/* A module that is downloaded has no room for twins that give the same results. */
#define BEST_KERNEL(resources, name) ((void)(resources), name##_wasm)
#else
#define BEST_KERNEL(resources, name) ((void)(resources), name##_portable)
#endif

#endif
