#include "support/messages.h"

#include "support/text.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MESSAGE = 1024 };

static const int32_t BAR_WIDTH = 24;

/* Short work shows no progress at all. */
static const double SECONDS_BETWEEN_UPDATES = 0.1;

/* An estimate may waver. One that falls by more than this belongs to a new pass. */
static const double NEW_PASS_DROP = 0.2;

static bool is_silent;
static bool has_progress_line;
static _Thread_local bool *diversion;

void silence_messages(void) {
    is_silent = true;
}

void divert_messages(bool *has_reported) {
    diversion = has_reported;
}

static bool has_capable_terminal(void) {
    const char *terminal = getenv("TERM");
    return is_terminal(stderr) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

void erase_progress(void) {
    fputs(has_progress_line ? "\r\033[K" : "", stderr);
    fflush(stderr);
    has_progress_line = false;
}

static void print_line(const char *label, const char *color, const char *subject,
                       const char *format, va_list arguments) {
    if (diversion != NULL) {
        *diversion = true;
        return;
    }
    const char *no_color = getenv("NO_COLOR");
    char message[MAX_MESSAGE];
    vsnprintf(message, sizeof message, format, arguments);
    erase_progress();
    if (color != NULL && has_capable_terminal() && (no_color == NULL || no_color[0] == '\0')) {
        fprintf(stderr, "\033[%sm%s\033[m", color, label);
    } else {
        fputs(label, stderr);
    }
    if (subject != NULL) {
        print_for_terminal(stderr, subject, strlen(subject));
        fputs(": ", stderr);
    }
    print_for_terminal(stderr, message, strlen(message));
    fputc('\n', stderr);
    fflush(stderr);
}

void report_error(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line("lzgif: ", "1;31", subject, format, arguments);
    va_end(arguments);
}

void report_warning(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!is_silent) {
        print_line("lzgif: warning: ", "1;33", subject, format, arguments);
    }
    va_end(arguments);
}

void report_note(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!is_silent) {
        print_line("", NULL, subject, format, arguments);
    }
    va_end(arguments);
}

void show_result(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!is_silent && is_terminal(stderr)) {
        print_line("", NULL, subject, format, arguments);
    }
    va_end(arguments);
}

bool fail_with_errno(const char *subject) {
    return FAIL(subject, "%s", strerror(errno));
}

static const char *remedy_for(lzgif_status status) {
    switch (status) {
    case LZGIF_ERROR_OUTPUT_LIMIT:
        return "; --max-output raises it";
    case LZGIF_ERROR_VERSION:
        return "; a newer lzgif reads it";
    case LZGIF_ERROR_WORK_LIMIT:
        return "; --max-work raises it";
    case LZGIF_ERROR_PIXEL_LIMIT:
        return "; --max-pixels raises it";
    case LZGIF_ERROR_FRAME_LIMIT:
        return "; --max-frames raises it";
    case LZGIF_ERROR_METADATA_LIMIT:
        return "; --max-metadata raises it";
    case LZGIF_ERROR_MEMORY_LIMIT:
        return "; --max-memory raises it";
    case LZGIF_ERROR_MEMORY:
        return "; --max-memory may allow more";
    default:
        return "";
    }
}

bool fail_with_status(const char *subject, lzgif_status status) {
    return FAIL(subject, "%s%s", lzgif_status_message(status), remedy_for(status));
}

static bool is_time_for_progress(void) {
    static double due;
    const double now = seconds_now();
    if (now < due) {
        return false;
    }
    const bool is_first_call = due == 0;
    due = now + SECONDS_BETWEEN_UPDATES;
    return !is_first_call && !is_silent && has_capable_terminal();
}

/* By the pace since the work was first seen, or since it last began again. */
static void print_time_left(double fraction) {
    static double last_fraction = -1;
    static double first_fraction;
    static double first_time;
    const double now = seconds_now();
    if (last_fraction < 0 || fraction < last_fraction - NEW_PASS_DROP) {
        first_fraction = fraction;
        first_time = now;
    }
    last_fraction = fraction;
    if (fraction > first_fraction && fraction < 1) {
        const double left = (now - first_time) * (1 - fraction) / (fraction - first_fraction);
        fprintf(stderr, ", %.0f %s left", left < 100 ? ceil(left) : left / 60,
                left < 100 ? "s" : "min");
    }
}

void show_progress(double fraction, const char *format, ...) {
    if (!is_time_for_progress()) {
        return;
    }
    erase_progress();
    if (fraction >= 0) {
        fputc('[', stderr);
        for (int32_t i = 0; i < BAR_WIDTH; i++) {
            fputc(i < fraction * BAR_WIDTH ? '#' : '-', stderr);
        }
        fprintf(stderr, "] %3.0f%%  ", 100 * (fraction < 1 ? fraction : 1));
    }
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    print_time_left(fraction);
    fflush(stderr);
    has_progress_line = true;
}
