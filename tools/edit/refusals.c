#include "edit/refusals.h"

#include "support/messages.h"
#include "support/text.h"

#include <string.h>

/* The option that sets a field, where that is not the field's own name. */
static const char *const OPTIONS[][2] = {
    {"keep", "frames"}, {"start_us", "start"}, {"overlay_x", "at"}, {"overlay_y", "at"}};

static bool fail_with_refusal(const char *name, const lzgif_failure *failure) {
    const char *field = failure->field;
    if (strcmp(field, "picture") == 0) {
        return FAIL(name, "it %s; --width and --height together fit all into one box",
                    failure->reason);
    }
    if (strcmp(field, "source") == 0) {
        return FAIL(name, "it %s", failure->reason);
    }
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
        field = strcmp(field, OPTIONS[i][0]) == 0 ? OPTIONS[i][1] : field;
    }
    return FAIL(name, "--%s %s", field, failure->reason);
}

bool fail_with_failure(const char *name, lzgif_status status, const lzgif_failure *failure) {
    if (status == LZGIF_ERROR_ARGUMENT && failure->field != NULL) {
        return fail_with_refusal(name, failure);
    }
    return status != LZGIF_ERROR_CANCELLED && status != LZGIF_ERROR_WRITE &&
           fail_with_status(name, status);
}
