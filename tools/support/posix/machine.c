#include "support/posix/posix.h"

#include "support/memory.h"
#include "support/text.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

/* A sanitizer maps terabytes for itself. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define IS_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) ||                         \
    __has_feature(memory_sanitizer)
#define IS_SANITIZED
#endif
#endif

enum { MAX_LINE = 4096 };

struct thread {
    pthread_t handle;
};

static void *enter_task(void *state) {
    const background_task *task = state;
    task->run(task->argument);
    return NULL;
}

bool start_task(background_task *task, void (*run)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    *task = (background_task){allocate_zeroed(1, sizeof *task->thread), run, argument};
    pthread_attr_setstacksize(&attributes, TASK_STACK_SIZE);
    if (pthread_create(&task->thread->handle, &attributes, enter_task, task) != 0) {
        free(task->thread);
        task->thread = NULL;
    }
    pthread_attr_destroy(&attributes);
    return task->thread != NULL;
}

void finish_task(background_task *task) {
    if (task->thread != NULL) {
        pthread_join(task->thread->handle, NULL);
    }
    free(task->thread);
    task->thread = NULL;
}

static double allowed_cores(void) {
#ifdef __linux__
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0) {
        return CPU_COUNT(&set);
    }
#endif
    return (double)sysconf(_SC_NPROCESSORS_ONLN);
}

/* The first two numbers of one of Linux's cgroup files, or zeros. */
static void read_numbers(const char *group, const char *name, double numbers[2]) {
    char *path = format_text("/sys/fs/cgroup%s/%s", group, name);
    FILE *file = fopen(path, "r");
    char line[MAX_LINE] = "";
    if (file != NULL) {
        line[fread(line, 1, sizeof line - 1, file)] = '\0';
        fclose(file);
    }
    char *rest = NULL;
    numbers[0] = strtod(line, &rest);
    numbers[1] = strtod(rest, NULL);
    free(path);
}

/* Version 2 has the quota and its period in one file, and version 1 in two. */
static double quota_of(const char *group) {
    double numbers[2];
    read_numbers(group, "cpu.max", numbers);
    if (numbers[1] <= 0) {
        char *old_group = format_text("/cpu%s", group);
        double period[2];
        read_numbers(old_group, "cpu.cfs_quota_us", numbers);
        read_numbers(old_group, "cpu.cfs_period_us", period);
        numbers[1] = period[0];
        free(old_group);
    }
    return numbers[0] > 0 && numbers[1] > 0 ? ceil(numbers[0] / numbers[1]) : INFINITY;
}

/* Each group above the process's own binds it too. In a container, the top one is its own. */
static double cores_by_quota(void) {
    FILE *groups = fopen("/proc/self/cgroup", "r");
    double cores = quota_of("");
    for (char line[MAX_LINE]; groups != NULL && fgets(line, sizeof line, groups) != NULL;) {
        char *group = strchr(line, '/');
        line[strcspn(line, "\n")] = '\0';
        const bool is_of_cpu = starts_with(line, "0::") || strstr(line, ":cpu,") != NULL ||
                               strstr(line, ":cpu:") != NULL;
        for (; is_of_cpu && group != NULL && strlen(group) > 1; *strrchr(group, '/') = '\0') {
            cores = fmin(cores, quota_of(group));
        }
    }
    if (groups != NULL) {
        fclose(groups);
    }
    return cores;
}

uint32_t usable_cores(void) {
    return (uint32_t)fmax(fmin(allowed_cores(), cores_by_quota()), 1);
}

static struct rlimit inherited;
static struct rlimit lowered;

void limit_memory(uint64_t bytes) {
#ifdef IS_SANITIZED
    bytes = UINT64_MAX;
#endif
    if (getrlimit(RLIMIT_DATA, &inherited) == 0 && bytes < (uint64_t)inherited.rlim_cur) {
        lowered = (struct rlimit){(rlim_t)bytes, inherited.rlim_max};
        suspend_memory_limit(false);
    }
}

void suspend_memory_limit(bool is_suspended) {
    if (lowered.rlim_cur > 0) {
        setrlimit(RLIMIT_DATA, is_suspended ? &inherited : &lowered);
    }
}
