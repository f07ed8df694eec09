/* All that the program asks of the system beyond standard C. posix/ and windows/ each have the
 * whole of it, and the Makefile compiles one of them. Names are UTF-8 everywhere. A failure sets
 * errno, and reports nothing. */
#ifndef TOOLS_SUPPORT_PLATFORM_H
#define TOOLS_SUPPORT_PLATFORM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* MinGW has a printf of its own, which knows all of C11's formats. */
#ifdef __MINGW_PRINTF_FORMAT
#define PRINTF_FORMAT __MINGW_PRINTF_FORMAT
#else
#define PRINTF_FORMAT printf
#endif

/* The program */

/* Makes the standard streams binary, and returns the arguments, with no ending on the first. */
char **start_program(char **arguments);

/* Does what a shell elsewhere would have done. The result lasts to the program's end. */
char **expand_wildcards(char **paths, size_t *count);

/* It runs when a signal is about to end the program, and may only remove files. */
void on_fatal_signal(void (*clean_up)(void));

/* While they are held, those signals wait. */
void hold_signals(bool holds);

uint64_t own_process_number(void);

/* From some fixed moment. */
double seconds_now(void);

void sleep_a_millisecond(void);

/* Streams */

bool is_terminal(FILE *stream);

/* As getc and putc, for a stream that no other thread uses. */
int next_byte(FILE *stream);
void put_byte(FILE *stream, int byte);

/* As fseek and ftell, past 2 GB too. */
bool seek_stream(FILE *stream, int64_t offset, int origin);
int64_t stream_offset(FILE *stream);

/* Returns how many bytes it has read. It leaves alone the place at which a child writes. */
size_t read_file_at(FILE *stream, uint64_t offset, void *bytes, size_t size);

/* Another stream on the same file, at its start. The two may share their place in it. */
FILE *reopen_stream(FILE *stream);

/* Text that is printed to memory. It must not move while it is open. */
typedef struct text_builder {
    FILE *stream;
    char *text;
    size_t size;
} text_builder;

/* The second leaves the text, for the caller to free. */
bool open_memory_stream(text_builder *builder);
bool close_memory_stream(text_builder *builder);

/* Files */

/* What ends the folder's part of a path. */
extern const char PATH_SEPARATORS[];

typedef struct file_facts {
    bool exists;
    bool is_regular;
    bool is_folder;
    uint64_t size;
    uint64_t device;
    uint64_t number; /* on the device */
    uint64_t names;  /* its hard links */
} file_facts;

file_facts facts_of_path(const char *path);
file_facts facts_of_stream(FILE *stream);

static inline bool are_one_file(file_facts a, file_facts b) {
    return a.exists && b.exists && a.device == b.device && a.number == b.number;
}

/* Even by a link that leads nowhere. */
bool is_name_taken(const char *path);

bool may_write_to(const char *path);

/* Of a file that exists: absolute, and with no link in it. The caller frees it. */
char *resolve_path(const char *path);

FILE *open_file(const char *path, const char *mode);
bool create_folder(const char *path);
bool visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context);

/* A file in that folder, to write and read, which vanishes when it is closed. */
FILE *open_nameless_file(const char *folder);

/* The caller frees it. */
char *scratch_folder(void);

/* Replacing a file */

/* For writing. With EEXIST if the name is taken. It can be removed while it is open. */
FILE *create_new_file(const char *path);

/* Readies a new file to have the old one's owner, permissions and other attributes, as far as it
 * may. Returns whether that will be all of them. */
bool copy_attributes(const char *old_path, FILE *stream);

/* Flushes it to the disk, and makes it end where it stands. */
bool sync_stream(FILE *stream);

/* In one step, over any file of that name. */
bool rename_file(const char *from, const char *to);
void remove_file(const char *path);

/* Other programs */

/* Whether a child can open its standard input as /dev/stdin. */
extern const bool HAS_DEV_STDIN;

typedef enum process_end { PROCESS_SUCCEEDED, PROCESS_FAILED, PROCESS_KILLED } process_end;

typedef struct process {
    intptr_t id;  /* 0 once it has ended */
    FILE *output; /* a pipe from its standard output */
    FILE *errors; /* a file for its standard error, which read_file_at may follow */
} process;

/* Finds the program on the PATH, and runs it without a shell, with `input` from its start. The
 * child gets the three standard streams alone, since a package manager's shim passes on no more. It
 * has its `errors` already, and may get the pipe even on failure. Returns 0, or an errno. */
int spawn_process(process *child, char *const *arguments, FILE *input);

process_end wait_for_process(const process *child);
void stop_process(const process *child);

/* Threads, and the machine */

/* Work that runs beside its owner. It starts zeroed, and stays in place while it runs. */
typedef struct background_task {
    struct thread *thread; /* or null */
    void (*run)(void *argument);
    void *argument;
} background_task;

/* Small, since stacks count against the limit on memory. */
enum { TASK_STACK_SIZE = 1 << 19 };

/* False if there is no thread to be had, and then nothing has been run. */
bool start_task(background_task *task, void (*run)(void *), void *argument);

/* Waits for it, if it was started. */
void finish_task(background_task *task);

/* Those that it may run on, or fewer if a container's quota says so. At least 1. */
uint32_t usable_cores(void);

/* From now on allocations fail beyond this many bytes in all, those of other libraries too, but
 * not a child's. Where the system cannot do that, it does nothing. */
void limit_memory(uint64_t bytes);

#endif
