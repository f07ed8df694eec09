#include "base/pool.h"

#include "base/resources.h"

/* Ample for a task and a caller's allocator. The usual 8 MB would count against a process's limit
 * on memory. */
enum { STACK_SIZE = 1 << 19 };

bool lzg_pool_start(lzg_pool *pool, uint32_t threads, const lzgif_resources *resources) {
    *pool = (lzg_pool){
        .resources = resources,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_task = PTHREAD_COND_INITIALIZER,
        .task_done = PTHREAD_COND_INITIALIZER,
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
    pthread_mutex_unlock(&pool->lock);
    task->run(task->subject, worker);
    pthread_mutex_lock(&pool->lock);
    task->is_done = true;
    pthread_cond_signal(&pool->task_done);
}

static void *work(void *argument) {
    const lzg_worker *worker = argument;
    lzg_pool *pool = worker->pool;
    pthread_mutex_lock(&pool->lock);
    while (!pool->is_stopping) {
        if (pool->first != NULL) {
            run_first_task(pool, worker->number);
        } else {
            pthread_cond_wait(&pool->has_task, &pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static bool start_thread(lzg_worker *worker) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    const bool is_started = pthread_create(&worker->thread, &attributes, work, worker) == 0;
    pthread_attr_destroy(&attributes);
    return is_started;
}

/* If the system refuses a thread, the others do its work. */
static void add_thread(lzg_pool *pool) {
    lzg_worker *worker = &pool->workers[pool->started];
    *worker = (lzg_worker){.pool = pool, .number = pool->started};
    if (start_thread(worker)) {
        pool->started++;
    } else {
        pool->threads = pool->started;
    }
}

void lzg_pool_submit(lzg_pool *pool, lzg_task *task) {
    task->next = NULL;
    task->is_done = false;
    pthread_mutex_lock(&pool->lock);
    const bool is_alone = pool->first == NULL;
    if (is_alone) {
        pool->first = task;
    } else {
        pool->last->next = task;
    }
    pool->last = task;
    pthread_cond_signal(&pool->has_task);
    pthread_mutex_unlock(&pool->lock);
    if (!is_alone && pool->started < pool->threads) {
        add_thread(pool);
    }
}

bool lzg_pool_wait(lzg_pool *pool, const lzg_task *task) {
    pthread_mutex_lock(&pool->lock);
    while (!task->is_done && !pool->is_owner_woken) {
        if (pool->first != NULL) {
            run_first_task(pool, 0);
        } else {
            pthread_cond_wait(&pool->task_done, &pool->lock);
        }
    }
    const bool is_done = task->is_done;
    pool->is_owner_woken = false;
    pthread_mutex_unlock(&pool->lock);
    return is_done;
}

void lzg_pool_wake_owner(lzg_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->is_owner_woken = true;
    pthread_cond_signal(&pool->task_done);
    pthread_mutex_unlock(&pool->lock);
}

void lzg_pool_stop(lzg_pool *pool) {
    if (pool->workers == NULL) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->has_task);
    pthread_mutex_unlock(&pool->lock);
    for (uint32_t i = 1; i < pool->started; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->has_task);
    pthread_cond_destroy(&pool->task_done);
    pthread_mutex_destroy(&pool->lock);
    lzg_release(pool->resources, pool->workers);
    pool->workers = NULL;
}
