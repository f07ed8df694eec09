#include "inspect/lettering.h"

#include <string.h>

enum { COLUMNS = 3, ROWS = 5, ADVANCE = COLUMNS + 1 };

/* Only those that the legend needs. A glyph has an octal digit for each row, from the top. */
static const char LETTERS[] = "0123456789/,ABEFILMPRSTX";
static const uint16_t GLYPHS[] = {075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122,
                                  075757, 075717, 011244, 000024, 025755, 065656, 074647, 074644,
                                  072227, 044447, 057755, 065644, 065655, 034216, 072222, 055255};

void fill_rect(const sheet *page, lzgif_rect rect, const uint8_t color[RGBA_SIZE]) {
    for (size_t y = rect.y; y < rect.y + rect.height && y < page->height; y++) {
        for (size_t x = rect.x; x < rect.x + rect.width && x < page->width; x++) {
            memcpy(page->rgba + (y * page->width + x) * RGBA_SIZE, color, RGBA_SIZE);
        }
    }
}

void draw_text(const sheet *page, uint32_t x, uint32_t y, const char *text,
               const uint8_t color[RGBA_SIZE]) {
    const uint32_t dot = page->dot;
    for (; *text != '\0'; text++, x += ADVANCE * dot) {
        const char *known = strchr(LETTERS, *text);
        const uint32_t glyph = known != NULL ? GLYPHS[known - LETTERS] : 0;
        for (uint32_t i = 0; i < ROWS * COLUMNS; i++) {
            if ((glyph >> (ROWS * COLUMNS - 1 - i)) % 2 == 1) {
                fill_rect(page,
                          (lzgif_rect){x + i % COLUMNS * dot, y + i / COLUMNS * dot, dot, dot},
                          color);
            }
        }
    }
}

uint32_t text_width(const sheet *page, const char *text) {
    return ((strlen(text) * ADVANCE - 1) * page->dot) & UINT32_MAX;
}
