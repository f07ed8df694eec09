#include "lzgif/common.h"

const char *lzgif_status_message(lzgif_status status) {
    switch (status) {
#define MESSAGE_CASE(name, value, message)                                                         \
    case name:                                                                                     \
        return message;
        LZGIF_STATUS_LIST(MESSAGE_CASE)
#undef MESSAGE_CASE
    }
    return "unknown status";
}

const char *lzgif_version(void) {
    return LZGIF_VERSION;
}
