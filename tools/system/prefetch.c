#include "system/prefetch.h"

#include "system/input_file.h"
#include "system/paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct slot {
    background_task task;
    const prefetch_plan *plan;
    const char *path;
    byte_list file;
    void *result;
    bool has_reported;
} slot;

struct prefetch {
    prefetch_plan plan;
    size_t started;
    slot slots[];
};

/* Only a regular file can be read twice. */
static void work_on(void *argument) {
    slot *work = argument;
    const uint64_t size = regular_size(work->path);
    input_file input = {0};
    divert_messages(&work->has_reported);
    if (size > 0 && size <= work->plan->largest && input_open(&input, work->path) &&
        input_read_all(&input, &work->file)) {
        work->result = work->plan->work(work->plan->context, &work->file);
    }
    input_close(&input);
}

static void vacate(slot *work) {
    finish_task(&work->task);
    if (work->result != NULL) {
        work->plan->discard(work->result);
    }
    free(work->file.bytes);
    *work = (slot){0};
}

prefetch *prefetch_create(prefetch_plan plan) {
    prefetch *files = allocate_zeroed(1, sizeof *files + plan.slots * sizeof(slot));
    files->plan = plan;
    return files;
}

static void start_from(prefetch *files, size_t number) {
    const prefetch_plan *plan = &files->plan;
    files->started = files->started > number ? files->started : number;
    for (const char *path = NULL; files->started < number + plan->slots &&
                                  (path = plan->path_of(plan->context, files->started)) != NULL;) {
        slot *work = &files->slots[files->started++ % plan->slots];
        vacate(work);
        work->plan = plan;
        work->path = path;
        start_task(&work->task, work_on, work);
    }
}

void *prefetch_take(prefetch *files, size_t number, const byte_list *file) {
    if (files->plan.slots == 0) {
        return NULL;
    }
    slot *work = &files->slots[number % files->plan.slots];
    void *result = NULL;
    start_from(files, number);
    finish_task(&work->task);
    if (work->result != NULL && !work->has_reported && work->file.size == file->size &&
        memcmp(work->file.bytes, file->bytes, file->size) == 0) {
        result = work->result;
        work->result = NULL;
    }
    start_from(files, number + 1);
    return result;
}

void prefetch_destroy(prefetch *files) {
    for (size_t i = 0; i < files->plan.slots; i++) {
        vacate(&files->slots[i]);
    }
    free(files);
}
