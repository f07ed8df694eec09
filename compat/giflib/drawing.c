/* Boxes and text on a saved image. What would lie outside it is left out. */
#include "file.h"

#include <string.h>

enum { GLYPHS = 128, LEFT_BIT = 0x80 };

void GifDrawRectangle(SavedImage *Image, const int x, const int y, const int w, const int d,
                      const int color) {
    const size_t width = as_size(Image->ImageDesc.Width);
    const size_t left = smaller(as_size(x), width);
    const size_t right = smaller(as_size((int64_t)x + w), width);
    const size_t bottom = smaller(as_size((int64_t)y + d), as_size(Image->ImageDesc.Height));
    for (size_t row = as_size(y); row < bottom && left < right; row++) {
        memset(Image->RasterBits + row * width + left, color, right - left);
    }
}

/* As in giflib, the last corner stays open. */
void GifDrawBox(SavedImage *Image, const int x, const int y, const int w, const int d,
                const int color) {
    GifDrawRectangle(Image, x, y, w, 1, color);
    GifDrawRectangle(Image, x, y + d, w, 1, color);
    GifDrawRectangle(Image, x, y, 1, d, color);
    GifDrawRectangle(Image, x + w, y, 1, d, color);
}

static void draw_text(SavedImage *image, int x, int y, const char *text, int length, int color) {
    for (int i = 0; i < length; i++) {
        const unsigned char *glyph = GifAsciiTable8x8[text[i] & (GLYPHS - 1)];
        for (int dot = 0; dot < GIF_FONT_WIDTH * GIF_FONT_HEIGHT; dot++) {
            const int column = dot % GIF_FONT_WIDTH;
            const int row = dot / GIF_FONT_WIDTH;
            if ((glyph[row] << column & LEFT_BIT) != 0) {
                GifDrawRectangle(image, x + i * GIF_FONT_WIDTH + column, y + row, 1, 1, color);
            }
        }
    }
}

/* No image is wider. */
static int length_before(const char *text, const char *ends) {
    const uint16_t length = smaller(strcspn(text, ends), LZGIF_MAX_SIDE) & LZGIF_MAX_SIDE;
    return length;
}

void GifDrawText8x8(SavedImage *Image, const int x, const int y, const char *legend,
                    const int color) {
    draw_text(Image, x, y, legend, length_before(legend, ""), color);
}

/* A carriage return ends a line, and a tab centres one. */
void GifDrawBoxedText8x8(SavedImage *Image, const int x, const int y, const char *legend,
                         const int border, const int bg, const int fg) {
    int columns = 0;
    int lines = 1;
    for (int i = 0, column = 0; legend[i] != '\0'; i++) {
        lines += legend[i] == '\r';
        column = legend[i] == '\r' ? 0 : column + (legend[i] != '\t');
        columns = column > columns ? column : columns;
    }
    const int width = 2 * border + columns * GIF_FONT_WIDTH;
    const int height = 2 * border + lines * GIF_FONT_HEIGHT;
    GifDrawRectangle(Image, x + 1, y + 1, width - 1, height - 1, bg);
    const char *line = legend + strspn(legend, "\r\n");
    for (int top = y + border; *line != '\0'; top += GIF_FONT_HEIGHT) {
        const bool is_centered = *line == '\t';
        line += is_centered;
        const int length = length_before(line, "\r\n");
        const int indent = is_centered ? (columns - length) / 2 : 0;
        draw_text(Image, x + border + indent * GIF_FONT_WIDTH, top, line, length, fg);
        line += length;
        line += strspn(line, "\r\n");
    }
    GifDrawBox(Image, x, y, width, height, fg);
}
