/* All that goes to standard error: one-line errors and warnings, and progress on a terminal. */
#ifndef TOOLS_SUPPORT_MESSAGES_H
#define TOOLS_SUPPORT_MESSAGES_H

#include "lzgif/common.h"
#include "support/platform.h"

#define PRINTS(format_at) __attribute__((format(PRINTF_FORMAT, format_at, (format_at) + 1)))

enum { EXIT_USAGE = 2 };

/* Leaves only the errors. */
void silence_messages(void);

/* From now on this thread's messages only set the flag. Null ends that. */
void divert_messages(bool *has_reported);

/* `subject` is a file's name, or null. */
void report_error(const char *subject, const char *format, ...) PRINTS(2);
void report_warning(const char *subject, const char *format, ...) PRINTS(2);
void report_note(const char *subject, const char *format, ...) PRINTS(2);

/* Reports an error and is false, for `return FAIL(...)`. */
#define FAIL(...) (report_error(__VA_ARGS__), false)

/* Reports errno, or a library status with its remedy. Both return false. */
bool fail_with_errno(const char *subject);
bool fail_with_status(const char *subject, lzgif_status status);

/* These two show on a terminal only. `fraction` is negative if the end is unknown. */
void show_progress(double fraction, const char *format, ...) PRINTS(2);
void show_result(const char *subject, const char *format, ...) PRINTS(2);

/* For use before printing to standard output; messages do it themselves. */
void erase_progress(void);

#endif
