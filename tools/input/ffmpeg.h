/* An ffmpeg process that decodes one file. */
#ifndef TOOLS_INPUT_FFMPEG_H
#define TOOLS_INPUT_FFMPEG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

enum { FFMPEG_COMPLAINT_SIZE = 200 };

typedef struct ffmpeg {
    pid_t process;  /* 0 once it has ended */
    FILE *pictures; /* RGBA frames in PAM format */
    FILE *times;    /* before each frame, a line with "pts:" and microseconds */
    FILE *complaints;
} ffmpeg;

/* `file` is seekable, and `matrix` is a request's. Returns 0, or an errno; ENOENT means that
 * ffmpeg is not installed. Either way ffmpeg_stop follows. */
int ffmpeg_start(ffmpeg *child, FILE *file, uint32_t matrix);

/* Waits for it to end. Returns whether all went well, and if not, fills in why. */
bool ffmpeg_finish(ffmpeg *child, char complaint[FFMPEG_COMPLAINT_SIZE]);

void ffmpeg_stop(ffmpeg *child);

#endif
