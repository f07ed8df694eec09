#include "system/background.h"

/* Small, since stacks count against the limit on memory. */
enum { STACK_SIZE = 1 << 19 };

bool start_task(background_task *task, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    task->has_thread = pthread_create(&task->thread, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return task->has_thread;
}

void finish_task(background_task *task) {
    if (task->has_thread) {
        pthread_join(task->thread, NULL);
    }
    task->has_thread = false;
}
