/* All that the library asks of the system: threads, and what the processor can do. */
#ifndef LZG_BASE_SYSTEM_H
#define LZG_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

#if defined(_WIN32) || defined(__wasm__)
/* Windows's slim locks, its conditions and its handles are each a pointer, which spares every file
 * its header. WebAssembly has no second thread, and uses none. */
typedef void *lzg_mutex;
typedef void *lzg_condition;
typedef void *lzg_thread_handle;
#define MUTEX_START NULL
#define CONDITION_START NULL
#else
#include <pthread.h>

typedef pthread_mutex_t lzg_mutex;
typedef pthread_cond_t lzg_condition;
typedef pthread_t lzg_thread_handle;
#define MUTEX_START PTHREAD_MUTEX_INITIALIZER
#define CONDITION_START PTHREAD_COND_INITIALIZER
#endif

/* Its owner sets the first two, and keeps it in place while it runs. */
typedef struct lzg_thread {
    void (*run)(void *argument);
    void *argument;
    lzg_thread_handle handle;
} lzg_thread;

/* False if the system refuses. */
bool lzg_thread_start(lzg_thread *thread);
void lzg_thread_join(lzg_thread *thread);

void lzg_lock(lzg_mutex *mutex);
void lzg_unlock(lzg_mutex *mutex);
void lzg_mutex_free(lzg_mutex *mutex);

void lzg_wait(lzg_condition *condition, lzg_mutex *mutex);
void lzg_wake(lzg_condition *condition, bool wakes_all);
void lzg_condition_free(lzg_condition *condition);

/* With BMI2 and the rest of TARGET_AVX2. It exists on x86-64 only. */
bool lzg_has_avx2(void);

#endif
