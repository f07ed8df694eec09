/* What this process may use of the machine. */
#ifndef TOOLS_SYSTEM_MACHINE_H
#define TOOLS_SYSTEM_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

/* Those that it may run on, or fewer if a container's quota says so. At least 1. */
uint32_t usable_cores(void);

/* From now on allocations fail beyond this many bytes in all, those of other libraries too. Where
 * the system cannot do that, it does nothing. */
void limit_memory(uint64_t bytes);

/* For while a child process is started, which is not to inherit that limit. */
void suspend_memory_limit(bool is_suspended);

#endif
