/* ffmpeg has no status for "some pictures were lost", and logs errors for much that costs none:
 * sound, chapters, side data, its own seeking. So a line counts by who speaks and what it says. A
 * wrong guess here gives or withholds a warning, and never changes the frames. */
#include "input/video/log.h"

#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LOG_LINE = 4096 };

/* A line is "[speaker @ address] [level] message", with any number of speakers. */
typedef struct log_line {
    const char *speakers;
    const char *message;
    bool is_error;
} log_line;

static bool holds_any(const char *text, const char *const *words) {
    while (*words != NULL && strstr(text, *words) == NULL) {
        words++;
    }
    return *words != NULL;
}

static log_line split_line(char *text) {
    static const char *const LEVELS[] = {"[warning] ", "[error] ", "[fatal] "};
    static const char INPUT_NAME[] = "/dev/stdin: ";
    text[strcspn(text, "\r\n")] = '\0';
    for (size_t i = 0; i < COUNT_OF(LEVELS); i++) {
        char *level = strstr(text, LEVELS[i]);
        if (level != NULL) {
            const char *message = level + strlen(LEVELS[i]);
            const char *name = strstr(message, INPUT_NAME);
            *level = '\0';
            return (log_line){text, name != NULL ? name + strlen(INPUT_NAME) : message, i > 0};
        }
    }
    /* Such as the loader's complaint, or that of an ffmpeg that has not read its options yet. */
    return (log_line){"", text, true};
}

static bool tells_of_loss(log_line line, const video_facts *facts, bool has_sought) {
    static const char *const OF_SIDE_DATA[] = {"SEI", "APP fields", "overread", "EOI", NULL};
    static const char *const OF_SPOILT_DATA[] = {"corrupt", "Corrupt", "Truncating packet", NULL};
    static const char *const OF_LOST_DATA[] = {
        "premature",          "partial file",   "EBML",           "exceeds",    "mismatch",
        "Invalid data found", "rror while dec", "Decoding error", "to decoder", NULL};
    const bool is_decoder = facts->codec[0] != '\0' && strstr(line.speakers, facts->codec) != NULL;
    const bool is_of_video = is_decoder || line.speakers[0] == '\0' ||
                             strstr(line.speakers, facts->container) != NULL ||
                             strstr(line.speakers, "dav1d") != NULL;
    if (!is_of_video || holds_any(line.message, OF_SIDE_DATA)) {
        return false;
    }
    if (holds_any(line.message, OF_SPOILT_DATA)) {
        return true;
    }
    /* After a seek, the decoder misses the frames that came before. */
    if (has_sought && (is_decoder || strstr(line.message, "decod") != NULL)) {
        return false;
    }
    return line.is_error && (is_decoder || holds_any(line.message, OF_LOST_DATA));
}

bool read_clock(const char *line, double *seconds) {
    const char *field = starts_with(line, "frame:") ? strstr(line, " pts:") : NULL;
    if (field != NULL) {
        *seconds = (double)strtoll(field + strlen(" pts:"), NULL, 10) / 1e6;
    }
    return field != NULL;
}

/* As much of it as fits. */
static bool read_line(FILE *log, char text[MAX_LOG_LINE]) {
    if (fgets(text, MAX_LOG_LINE, log) == NULL) {
        return false;
    }
    for (int byte = strchr(text, '\n') != NULL ? '\n' : 0; byte != '\n' && byte != EOF;) {
        byte = getc(log);
    }
    return true;
}

log_summary read_log(FILE *log, const video_facts *facts, bool has_sought) {
    log_summary summary = {0};
    char text[MAX_LOG_LINE];
    double last = 0;
    for (double time = 0; read_line(log, text); last = time) {
        if (read_clock(text, &time)) {
            summary.end = time + (time - last);
            continue;
        }
        if (starts_with(text, CLOCK_KEY)) {
            continue;
        }
        const log_line line = split_line(text);
        if (summary.error[0] == '\0' && line.is_error) {
            snprintf(summary.error, sizeof summary.error, "%.*s", (int)sizeof summary.error - 1,
                     line.message);
        }
        if (summary.loss[0] == '\0' && tells_of_loss(line, facts, has_sought)) {
            snprintf(summary.loss, sizeof summary.loss, "%.*s", (int)sizeof summary.loss - 1,
                     line.message);
        }
    }
    return summary;
}
