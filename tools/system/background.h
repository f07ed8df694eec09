/* Work that runs beside its owner, if a thread can be had. */
#ifndef TOOLS_SYSTEM_BACKGROUND_H
#define TOOLS_SYSTEM_BACKGROUND_H

#include <pthread.h>
#include <stdbool.h>

/* It starts zeroed. */
typedef struct background_task {
    pthread_t thread;
    bool has_thread;
} background_task;

/* False if there is no thread, and then nothing has been run. */
bool start_task(background_task *task, void *(*run)(void *), void *argument);

/* Waits for it, if it was started. */
void finish_task(background_task *task);

#endif
