/* ffmpeg never sees the file's name. It gets the open file as its standard input, so no name can
 * pass for an option, a protocol or a pattern, and it may open nothing but local files. */
#include "input/ffmpeg.h"

#include "support/memory.h"
#include "support/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The child's descriptors: the usual three, and one for the times. */
enum { CHILD_DESCRIPTORS = 4 };

/* Returns the end to write to, or -1. */
static int open_pipe(FILE **reader) {
    int ends[2];
    if (pipe(ends) != 0) {
        return -1;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    *reader = fdopen(ends[0], "rb");
    return *reader != NULL ? ends[1] : -1;
}

static int spawn(ffmpeg *child, const int descriptors[CHILD_DESCRIPTORS], char *filters) {
    char *arguments[] = {"ffmpeg",
                         "-nostdin",
                         "-v",
                         "error",
                         "-xerror",
                         "-protocol_whitelist",
                         "file",
                         "-i",
                         "file:/dev/stdin",
                         "-map",
                         "0:V:0",
                         "-vf",
                         filters,
                         "-vsync",
                         "passthrough",
                         "-enc_time_base",
                         "1/1000000",
                         "-c:v",
                         "pam",
                         "-f",
                         "image2pipe",
                         "-flush_packets",
                         "1",
                         "pipe:1",
                         NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0) {
        return error;
    }
    for (int i = 0; i < CHILD_DESCRIPTORS && error == 0; i++) {
        error = posix_spawn_file_actions_adddup2(&actions, descriptors[i], i);
    }
    if (error == 0) {
        error = posix_spawnp(&child->process, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

int ffmpeg_start(ffmpeg *child, FILE *file, uint32_t matrix) {
    static const char *const MATRICES[] = {"auto", "bt601", "bt709", "bt2020"};
    *child = (ffmpeg){.complaints = open_scratch_file()};
    const int pictures = open_pipe(&child->pictures);
    const int times = open_pipe(&child->times);
    int error = EMFILE;
    if (child->complaints != NULL && pictures >= 0 && times >= 0) {
        char *filters = format_text("scale=w=round(iw*sar):h=ih:in_color_matrix=%s:"
                                    "flags=bicubic+accurate_rnd+full_chroma_int,"
                                    "format=rgba,settb=AVTB,metadata=add:key=lzgif:value=1,"
                                    "metadata=print:key=lzgif:direct=1:file='pipe\\:3'",
                                    MATRICES[matrix]);
        error = spawn(child, (int[]){fileno(file), pictures, fileno(child->complaints), times},
                      filters);
        free(filters);
    }
    close(pictures);
    close(times);
    child->process = error == 0 ? child->process : 0;
    return error;
}

/* The first line, without the name of the part of ffmpeg that speaks or of its input. */
static void read_complaint(FILE *complaints, char complaint[FFMPEG_COMPLAINT_SIZE]) {
    char line[FFMPEG_COMPLAINT_SIZE] = "";
    rewind(complaints);
    const char *text = fgets(line, sizeof line, complaints) != NULL ? line : "";
    const char *prefixes[] = {"] ", "/dev/stdin: "};
    for (size_t i = 0; i < 2; i++) {
        const char *found = strstr(text, prefixes[i]);
        text = found != NULL ? found + strlen(prefixes[i]) : text;
    }
    snprintf(complaint, FFMPEG_COMPLAINT_SIZE, "%.*s", (int)strcspn(text, "\r\n"), text);
}

bool ffmpeg_finish(ffmpeg *child, char complaint[FFMPEG_COMPLAINT_SIZE]) {
    int status = 0;
    fclose(child->pictures);
    child->pictures = NULL;
    waitpid(child->process, &status, 0);
    child->process = 0;
    read_complaint(child->complaints, complaint);
    if (complaint[0] == '\0' && status != 0) {
        snprintf(complaint, FFMPEG_COMPLAINT_SIZE, "it stopped without saying why");
    }
    return complaint[0] == '\0';
}

void ffmpeg_stop(ffmpeg *child) {
    FILE *streams[] = {child->pictures, child->times, child->complaints};
    if (child->process != 0) {
        kill(child->process, SIGKILL);
        waitpid(child->process, NULL, 0);
    }
    for (size_t i = 0; i < 3; i++) {
        if (streams[i] != NULL) {
            fclose(streams[i]);
        }
    }
}
