/* ffmpeg has no status for "some pictures were lost", and logs errors for much that costs none:
 * sound, chapters, side data, its own seeking. So a line counts by who speaks and what it says. A
 * wrong guess here gives or withholds a warning, and never changes the frames. */
#include "input/video/log.h"

#include "support/platform.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LOG_LINE = 4096 };

/* A time is written before its frame, but a shim that relays both may let the frame overtake it. */
static const double PATIENCE = 5;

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

/* Another thread's message may have begun before it on the line. Returns where it starts, or null.
 */
static char *read_clock(char *line, double *seconds) {
    char *start = strstr(line, "frame:");
    const char *field = start != NULL ? strstr(start, " pts:") : NULL;
    if (field == NULL || strstr(field, " pts_time:") == NULL) {
        return NULL;
    }
    *seconds = (double)strtoll(field + strlen(" pts:"), NULL, 10) / 1e6;
    return start;
}

/* As much as fits of a line that has been written whole. */
static bool read_line_at(FILE *log, uint64_t *offset, char text[MAX_LOG_LINE]) {
    const size_t size = read_file_at(log, *offset, text, MAX_LOG_LINE - 1);
    const char *end = memchr(text, '\n', size);
    const size_t length = end != NULL ? (size_t)(end - text) : size;
    text[length] = '\0';
    const bool is_read = end != NULL || size == MAX_LOG_LINE - 1;
    *offset += is_read ? length + (end != NULL) : 0;
    return is_read;
}

bool next_shown_time(FILE *log, uint64_t *offset, double *seconds) {
    char text[MAX_LOG_LINE];
    for (const double deadline = seconds_now() + PATIENCE;; sleep_a_millisecond()) {
        while (read_line_at(log, offset, text)) {
            if (read_clock(text, seconds) == NULL && strstr(text, SHOWN_KEY) != NULL) {
                return true;
            }
        }
        if (seconds_now() > deadline) {
            return false;
        }
    }
}

/* As much of it as fits. */
static bool read_line(FILE *log, char *text, ptrdiff_t room) {
    if (fgets(text, (int)room, log) == NULL) {
        return false;
    }
    for (int byte = strchr(text, '\n') != NULL ? '\n' : 0; byte != '\n' && byte != EOF;) {
        byte = getc(log);
    }
    return true;
}

/* Returns where a clock's line starts in the text, or null. `times` are the last clock's and the
 * last picked frame's. */
static char *take_clock(char *text, double times[2], log_summary *summary) {
    char *picked = strstr(text, PICKED_KEY);
    if (picked != NULL) {
        summary->end = times[0] + (times[0] - times[1]);
        times[1] = times[0];
        return picked;
    }
    char *shown = strstr(text, SHOWN_KEY);
    return shown != NULL ? shown : read_clock(text, &times[0]);
}

/* The rest of a message that a clock has cut in two is read over the clock. */
log_summary read_log(FILE *log, const video_facts *facts, bool has_sought) {
    log_summary summary = {0};
    char text[MAX_LOG_LINE];
    double times[2] = {0};
    for (char *rest = text; read_line(log, rest, text + MAX_LOG_LINE - rest);) {
        char *clock = take_clock(rest, times, &summary);
        rest = clock != NULL ? clock : text;
        if (clock != NULL) {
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
