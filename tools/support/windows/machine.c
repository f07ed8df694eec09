#include "support/windows/wide.h"

#include "support/memory.h"

#include <process.h>

struct thread {
    uintptr_t handle;
};

static unsigned __stdcall enter_task(void *state) {
    const background_task *task = state;
    task->run(task->argument);
    return 0;
}

bool start_task(background_task *task, void (*run)(void *), void *argument) {
    *task = (background_task){allocate_zeroed(1, sizeof *task->thread), run, argument};
    task->thread->handle = _beginthreadex(NULL, TASK_STACK_SIZE, enter_task, task,
                                          STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (task->thread->handle == 0) {
        free(task->thread);
        task->thread = NULL;
    }
    return task->thread != NULL;
}

void finish_task(background_task *task) {
    if (task->thread != NULL) {
        HANDLE handle = (HANDLE)task->thread->handle; /* NOLINT(performance-no-int-to-ptr) */
        WaitForSingleObject(handle, INFINITE);
        CloseHandle(handle);
    }
    free(task->thread);
    task->thread = NULL;
}

uint32_t usable_cores(void) {
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
    uint32_t cores = 0;
    for (; allowed != 0; allowed &= allowed - 1) {
        cores++;
    }
    return cores > 0 ? cores : 1;
}

/* A job's limit would bind ffmpeg too. */
void limit_memory(uint64_t bytes) {
    (void)bytes;
}
