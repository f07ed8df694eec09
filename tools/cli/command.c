#include "cli/command.h"

#include "support/memory.h"

#include <string.h>

option *list_options(const command *chosen) {
    byte_list list = {0};
    for (size_t i = 0; i < MAX_GROUPS && chosen->groups[i].options != NULL; i++) {
        for (const option *known = chosen->groups[i].options; known->name != NULL; known++) {
            option placed = *known;
            placed.offset += chosen->groups[i].offset;
            list_append(&list, &placed, sizeof placed);
        }
    }
    list_append(&list, &(option){0}, sizeof(option));
    return list_items(&list);
}

char short_name(const option *known) {
    if (strcmp(known->name, "output") == 0 || strcmp(known->name, "help") == 0) {
        return known->name[0];
    }
    return '\0';
}
