/* Another program, found on the PATH and run without a shell. */
#ifndef TOOLS_SYSTEM_PROCESS_H
#define TOOLS_SYSTEM_PROCESS_H

#include "support/platform.h"

/* `command` is words between spaces, with no quoting, so no user's text may be in it. `input` is a
 * file that the process gets from its start. Returns 0, or an errno: ENOENT if there is no such
 * program. Either way process_close follows. */
int process_start(process *child, const char *command, FILE *input);

/* For when its output has ended. Its errors can then be read from their start. */
process_end process_wait(process *child);

void process_kill(process *child);

/* Kills it if it still runs. It may be zeroed, and is so afterwards. */
void process_close(process *child);

#endif
