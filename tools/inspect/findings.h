/* Plain sentences on what makes a file as large as it is. */
#ifndef TOOLS_INSPECT_FINDINGS_H
#define TOOLS_INSPECT_FINDINGS_H

#include "inspect/walks.h"

enum { MAX_FINDINGS = 48 };

typedef struct finding {
    const char *name;
    uint64_t bytes; /* that it is about, or 0 */
    char text[160];
} finding;

typedef struct finding_list {
    finding items[MAX_FINDINGS];
    size_t count;
} finding_list;

/* Of a walk that has been run. */
void gather_findings(const file_walk *walk, finding_list *found);

#endif
