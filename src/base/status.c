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

const char *lzgif_status_name(lzgif_status status) {
    switch (status) {
#define NAME_CASE(name, value, message)                                                            \
    case name:                                                                                     \
        return &#name[sizeof "LZGIF" + ((value) < 0 ? sizeof "ERROR" : 0)];
        LZGIF_STATUS_LIST(NAME_CASE)
#undef NAME_CASE
    }
    return "UNKNOWN";
}

const char *lzgif_version(void) {
    return LZGIF_VERSION;
}
