#include "base/system.h"

/* Ample for a task and a caller's allocator. The usual 8 MB would count against a process's limit
 * on memory. */
enum { STACK_SIZE = 1 << 19 };

#if defined(_WIN32)
#include <process.h>
#include <windows.h>

static unsigned __stdcall enter_thread(void *state) {
    const lzg_thread *thread = state;
    thread->run(thread->argument);
    return 0;
}

bool lzg_thread_start(lzg_thread *thread) {
    const uintptr_t handle = _beginthreadex(NULL, STACK_SIZE, enter_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    memcpy(&thread->handle, &handle, sizeof handle);
    return handle != 0;
}

void lzg_thread_join(lzg_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void lzg_lock(lzg_mutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void lzg_unlock(lzg_mutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void lzg_wait(lzg_condition *condition, lzg_mutex *mutex) {
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}

void lzg_wake(lzg_condition *condition, bool wakes_all) {
    (wakes_all ? WakeAllConditionVariable : WakeConditionVariable)((CONDITION_VARIABLE *)condition);
}
#elif defined(__wasm__)
bool lzg_thread_start(lzg_thread *thread) {
    (void)thread;
    return false;
}

void lzg_thread_join(lzg_thread *thread) {
    (void)thread;
}

void lzg_lock(lzg_mutex *mutex) {
    (void)mutex;
}

void lzg_unlock(lzg_mutex *mutex) {
    (void)mutex;
}

/* One thread does the tasks in order, so none has anything to wait for. */
void lzg_wait(lzg_condition *condition, lzg_mutex *mutex) {
    (void)condition;
    (void)mutex;
    __builtin_trap();
}

void lzg_wake(lzg_condition *condition, bool wakes_all) {
    (void)condition;
    (void)wakes_all;
}
#else
static void *enter_thread(void *state) {
    const lzg_thread *thread = state;
    thread->run(thread->argument);
    return NULL;
}

bool lzg_thread_start(lzg_thread *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    const bool is_started = pthread_create(&thread->handle, &attributes, enter_thread, thread) == 0;
    pthread_attr_destroy(&attributes);
    return is_started;
}

void lzg_thread_join(lzg_thread *thread) {
    pthread_join(thread->handle, NULL);
}

void lzg_lock(lzg_mutex *mutex) {
    pthread_mutex_lock(mutex);
}

void lzg_unlock(lzg_mutex *mutex) {
    pthread_mutex_unlock(mutex);
}

void lzg_wait(lzg_condition *condition, lzg_mutex *mutex) {
    pthread_cond_wait(condition, mutex);
}

void lzg_wake(lzg_condition *condition, bool wakes_all) {
    (wakes_all ? pthread_cond_broadcast : pthread_cond_signal)(condition);
}

void lzg_mutex_free(lzg_mutex *mutex) {
    pthread_mutex_destroy(mutex);
}

void lzg_condition_free(lzg_condition *condition) {
    pthread_cond_destroy(condition);
}
#endif

#if defined(_WIN32) || defined(__wasm__)
void lzg_mutex_free(lzg_mutex *mutex) {
    (void)mutex;
}

void lzg_condition_free(lzg_condition *condition) {
    (void)condition;
}
#endif

#if defined(__x86_64__)
#include <cpuid.h>
#include <stdatomic.h>

/* The system has to save the wide registers too. __builtin_cpu_supports would need a runtime that
 * not every toolchain links. */
static bool ask_for_avx2(void) {
    enum { SAVES_XMM_AND_YMM = 6 };
    const unsigned basic = bit_OSXSAVE | bit_AVX | bit_POPCNT;
    const unsigned extended = bit_AVX2 | bit_BMI | bit_BMI2;
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) {
        return false;
    }
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & SAVES_XMM_AND_YMM) == SAVES_XMM_AND_YMM &&
           __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & extended) == extended;
}

/* In a virtual machine, asking takes longer than decoding a small GIF. */
bool lzg_has_avx2(void) {
    enum { UNKNOWN, ABSENT, PRESENT };
    static atomic_int answer;
    if (atomic_load(&answer) == UNKNOWN) {
        atomic_store(&answer, ask_for_avx2() ? PRESENT : ABSENT);
    }
    return atomic_load(&answer) == PRESENT;
}
#endif
