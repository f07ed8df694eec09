/* All that a bare Cortex-M needs to decode sample.gif under qemu: a start, the four functions of
 * string.h that the decoder uses, and semihosting to print by. It prints a checksum of each frame's
 * RGB565, and the deepest stack. With COUNTING it only decodes, so that instructions can be
 * counted.
 */
#include "lzgif.h"

#include <string.h>

enum { WIDTH = 240, HEIGHT = 160, PIXEL_SIZE = 2, PIECE = 512, STACK_WORDS = 1024 };
enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, EXITED = 0x20026, FAILED = 0x20023 };

static const uint32_t UNTOUCHED = 0xA5C3E187;

extern const uint8_t sample_start[];
extern const uint8_t sample_end[];
__asm__(".section .rodata\nsample_start: .incbin \"" SAMPLE "\"\nsample_end:\n.text");

static uint32_t stack[STACK_WORDS] __attribute__((aligned(8)));
static uint8_t area[LZGIF_SMALL_AREA_FOR(WIDTH, PIXEL_SIZE)];
static uint8_t display[HEIGHT][WIDTH][PIXEL_SIZE];

void *memmove(void *to, const void *from, size_t size) {
    volatile uint8_t *target = to;
    const uint8_t *source = from;
    for (size_t i = 0; i < size; i++) {
        const size_t at = to < from ? i : size - 1 - i;
        target[at] = source[at];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t size) {
    return memmove(to, from, size);
}

void *memset(void *to, int value, size_t size) {
    for (volatile uint8_t *target = to; size > 0; size--) {
        *target++ = (uint8_t)value;
    }
    return to;
}

int memcmp(const void *left, const void *right, size_t size) {
    const volatile uint8_t *a = left;
    const uint8_t *b = right;
    for (; size > 1 && *a == *b; size--) {
        a++;
        b++;
    }
    return size > 0 ? *a - *b : 0;
}

static void call_host(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static __attribute__((noinline)) void print(uint32_t number) {
    static char text[] = "4294967295\n";
    char *start = text + sizeof text - 2;
    do {
        *--start = "0123456789"[number % 10];
    } while ((number /= 10) > 0);
    call_host(SYS_WRITE0, (uintptr_t)start);
}

static bool draw(void *context, const lzgif_row *row) {
    (void)context;
    for (size_t i = 0; !COUNTING && i < PIXEL_SIZE * row->width; i++) {
        if (row->indexes[i / PIXEL_SIZE] != row->transparent_index) {
            display[row->y][row->x + i / PIXEL_SIZE][i % PIXEL_SIZE] = row->pixels[i];
        }
    }
    return true;
}

/* Adler's. */
static __attribute__((noinline)) uint32_t checksum(void) {
    uint32_t low = 1;
    uint32_t high = 0;
    for (size_t i = 0; i < sizeof display; i++) {
        low = (low + ((const uint8_t *)display)[i]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

static void start(void) {
    static const lzgif_small_options OPTIONS = {sizeof OPTIONS, draw, .format = LZGIF_ROW_RGB565_BE,
                                                .width = WIDTH, .height = HEIGHT};
    uint32_t *top = NULL;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (volatile uint32_t *word = stack; word < top; word++) {
        *word = UNTOUCHED;
    }
    lzgif_small *decoder = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_small_start(&OPTIONS, area, sizeof area, &decoder);
    for (const uint8_t *next = sample_start; status == LZGIF_OK;) {
        status = lzgif_small_next(decoder, &frame);
        if (status == LZGIF_NEED_INPUT) {
            const size_t size = sample_end - next < PIECE ? (size_t)(sample_end - next) : PIECE;
            status = lzgif_small_feed(decoder, next, size, size < PIECE);
            next += size;
        } else if (status == LZGIF_OK && !COUNTING) {
            print(checksum());
        }
    }
    const volatile uint32_t *deepest = stack;
    while (*deepest == UNTOUCHED) {
        deepest++;
    }
    print((uintptr_t)top - (uintptr_t)deepest);
    call_host(SYS_EXIT, status == LZGIF_FINISHED ? EXITED : FAILED);
}

static const struct {
    uint32_t *stack_top;
    void (*reset)(void);
} VECTORS __attribute__((section(".vectors"), used)) = {stack + STACK_WORDS, start};
