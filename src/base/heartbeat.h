/* Lets long work say that it is alive, and be stopped. It counts work and not time, so it needs no
 * clock. */
#ifndef LZG_BASE_HEARTBEAT_H
#define LZG_BASE_HEARTBEAT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* In symbols parsed, which makes a few hundredths of a second. */
enum { WORK_PER_BEAT = 1 << 21 };

/* One thread's. */
typedef struct lzg_heartbeat {
    void (*beat)(void *context); /* it may set the flag */
    void *context;
    const atomic_bool *must_stop;
    size_t work; /* since the last beat */
} lzg_heartbeat;

/* Counts work that has been done. With a null heartbeat, work always goes on. */
static inline bool goes_on_after(lzg_heartbeat *heartbeat, size_t work) {
    if (heartbeat == NULL) {
        return true;
    }
    heartbeat->work += work;
    if (heartbeat->work >= WORK_PER_BEAT) {
        heartbeat->work = 0;
        heartbeat->beat(heartbeat->context);
    }
    return !atomic_load(heartbeat->must_stop);
}

#endif
