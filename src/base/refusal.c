/* Tells a caller which argument is refused, and why. It has its own few lines for numbers, since
 * printf would add a tenth to the WebAssembly module. */
#include "base/numbers.h"
#include "base/resources.h"

enum { MAX_DIGITS = 20 };

/* Returns the place after it. */
static char *put_number(char *text, uint64_t number) {
    size_t digits = 1;
    for (uint64_t rest = number / 10; rest > 0; rest /= 10) {
        digits++;
    }
    for (size_t i = digits; i > 0; i--, number /= 10) {
        text[i - 1] = "0123456789"[number % 10];
    }
    return text + digits;
}

lzgif_status lzg_refuse_frame(lzgif_failure *failure, uint64_t frame, const char *field,
                              const char *reason, const uint64_t *numbers) {
    lzgif_failure whole = {.frame = frame, .status = LZGIF_ERROR_ARGUMENT, .field = field};
    const char *end = whole.reason + sizeof whole.reason - 1;
    for (char *text = whole.reason; *reason != '\0' && text < end; reason++) {
        if (*reason == '#' && numbers != NULL && end - text >= MAX_DIGITS) {
            text = put_number(text, *numbers++);
        } else {
            *text++ = *reason;
        }
    }
    lzg_fill_sized(failure, &whole, sizeof whole);
    return LZGIF_ERROR_ARGUMENT;
}

lzgif_status lzg_check_ranges(lzgif_failure *failure, const lzg_range *ranges, size_t count) {
    for (const lzg_range *range = ranges; range < ranges + count; range++) {
        if (range->value != 0 && (range->value < range->least || range->value > range->most)) {
            return lzg_refuse(failure, range->field, "must be from # to #",
                              NUMBERS(range->least, range->most));
        }
    }
    return LZGIF_OK;
}
