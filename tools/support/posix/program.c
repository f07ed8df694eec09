#include "support/posix/posix.h"

#include <signal.h>
#include <time.h>

static void (*last_rites)(void);

char **start_program(char **arguments) {
    return arguments;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): on Windows the count changes. */
char **expand_wildcards(char **paths, size_t *count) {
    (void)count;
    return paths;
}

static void clean_up_and_die(int number) {
    last_rites();
    signal(number, SIG_DFL);
    raise(number);
}

void on_fatal_signal(void (*clean_up)(void)) {
    static const int FATAL_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    last_rites = clean_up;
    /* A limit on file sizes then fails the write, as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < sizeof FATAL_SIGNALS / sizeof *FATAL_SIGNALS; i++) {
        struct sigaction action;
        if (sigaction(FATAL_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action.sa_handler = clean_up_and_die;
            sigaction(FATAL_SIGNALS[i], &action, NULL);
        }
    }
}

void hold_signals(bool holds) {
    static sigset_t before;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, holds ? &all : &before, holds ? &before : NULL);
}

uint64_t own_process_number(void) {
    return (uint64_t)getpid();
}

void sleep_a_millisecond(void) {
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}
