#include "base/pool.h"

#include "base/resources.h"

bool lzg_pool_start(lzg_pool *pool, uint32_t threads, const lzgif_resources *resources) {
    *pool = (lzg_pool){
        .resources = resources,
        .lock = MUTEX_START,
        .has_task = CONDITION_START,
        .task_done = CONDITION_START,
        .threads = threads,
        .started = 1,
        .workers = lzg_allocate(resources, threads, sizeof(lzg_worker)),
    };
    return pool->workers != NULL;
}

/* Called with the lock held, which it lets go of meanwhile. */
static void run_first_task(lzg_pool *pool, uint32_t worker) {
    lzg_task *task = pool->first;
    pool->first = task->next;
    lzg_unlock(&pool->lock);
    task->run(task->subject, worker);
    lzg_lock(&pool->lock);
    task->is_done = true;
    lzg_wake(&pool->task_done, false);
}

static void work(void *argument) {
    const lzg_worker *worker = argument;
    lzg_pool *pool = worker->pool;
    lzg_lock(&pool->lock);
    while (!pool->is_stopping) {
        if (pool->first != NULL) {
            run_first_task(pool, worker->number);
        } else {
            lzg_wait(&pool->has_task, &pool->lock);
        }
    }
    lzg_unlock(&pool->lock);
}

/* If the system refuses a thread, the others do its work. */
static void add_thread(lzg_pool *pool) {
    lzg_worker *worker = &pool->workers[pool->started];
    *worker = (lzg_worker){pool, {work, .argument = worker}, pool->started};
    if (lzg_thread_start(&worker->thread)) {
        pool->started++;
    } else {
        pool->threads = pool->started;
    }
}

void lzg_pool_submit(lzg_pool *pool, lzg_task *task) {
    task->next = NULL;
    task->is_done = false;
    lzg_lock(&pool->lock);
    const bool is_alone = pool->first == NULL;
    if (is_alone) {
        pool->first = task;
    } else {
        pool->last->next = task;
    }
    pool->last = task;
    lzg_wake(&pool->has_task, false);
    lzg_unlock(&pool->lock);
    if (!is_alone && pool->started < pool->threads) {
        add_thread(pool);
    }
}

bool lzg_pool_wait(lzg_pool *pool, const lzg_task *task) {
    lzg_lock(&pool->lock);
    while (!task->is_done && !pool->is_owner_woken) {
        if (pool->first != NULL) {
            run_first_task(pool, 0);
        } else {
            lzg_wait(&pool->task_done, &pool->lock);
        }
    }
    const bool is_done = task->is_done;
    pool->is_owner_woken = false;
    lzg_unlock(&pool->lock);
    return is_done;
}

void lzg_pool_wake_owner(lzg_pool *pool) {
    lzg_lock(&pool->lock);
    pool->is_owner_woken = true;
    lzg_wake(&pool->task_done, false);
    lzg_unlock(&pool->lock);
}

void lzg_pool_stop(lzg_pool *pool) {
    if (pool->workers == NULL) {
        return;
    }
    lzg_lock(&pool->lock);
    pool->is_stopping = true;
    lzg_wake(&pool->has_task, true);
    lzg_unlock(&pool->lock);
    for (uint32_t i = 1; i < pool->started; i++) {
        lzg_thread_join(&pool->workers[i].thread);
    }
    lzg_condition_free(&pool->has_task);
    lzg_condition_free(&pool->task_done);
    lzg_mutex_free(&pool->lock);
    lzg_release(pool->resources, pool->workers);
    pool->workers = NULL;
}
