/* Colour maps. Clients free and reallocate their parts, so each is a block of malloc's. */
#include "file.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BITS = 8, MOST_COLORS = 1 << MOST_BITS };

int GifBitSize(int n) {
    int bits = 1;
    while (bits <= MOST_BITS && 1 << bits < n) {
        bits++;
    }
    return bits;
}

/* Clients such as gif2rgb look up indexes past the count, so there is black for each. */
ColorMapObject *GifMakeMapObject(int ColorCount, const GifColorType *ColorMap) {
    const int bits = GifBitSize(ColorCount);
    if (ColorCount != 1 << bits) {
        return NULL;
    }
    ColorMapObject *made = malloc(sizeof *made);
    const size_t count = as_size(ColorCount);
    GifColorType *colors = calloc(count > MOST_COLORS ? count : MOST_COLORS, sizeof *colors);
    if (made == NULL || colors == NULL) {
        free(made);
        free(colors);
        return NULL;
    }
    if (ColorMap != NULL) {
        memcpy(colors, ColorMap, sizeof *colors << bits);
    }
    *made = (ColorMapObject){ColorCount, bits, false, colors};
    return made;
}

void GifFreeMapObject(ColorMapObject *Object) {
    if (Object != NULL) {
        free(Object->Colors);
        free(Object);
    }
}

static bool are_alike(const GifColorType *a, const GifColorType *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* The black at the first map's end is taken for padding. */
ColorMapObject *GifUnionColorMap(const ColorMapObject *ColorIn1, const ColorMapObject *ColorIn2,
                                 GifPixelType ColorTransIn2[]) {
    static const GifColorType BLACK = {0};
    GifColorType colors[2 * MOST_COLORS] = {0};
    int count = ColorIn1->ColorCount;
    if (count > MOST_COLORS || ColorIn2->ColorCount > MOST_COLORS) {
        return NULL;
    }
    memcpy(colors, ColorIn1->Colors, as_size(count) * sizeof *colors);
    while (count > 0 && are_alike(&colors[count - 1], &BLACK)) {
        count--;
    }
    for (int i = 0; i < ColorIn2->ColorCount; i++) {
        int found = 0;
        while (found < ColorIn1->ColorCount &&
               !are_alike(&ColorIn1->Colors[found], &ColorIn2->Colors[i])) {
            found++;
        }
        if (found == ColorIn1->ColorCount) {
            found = count++;
            colors[found] = ColorIn2->Colors[i];
        }
        ColorTransIn2[i] = low_byte(found);
    }
    return count <= MOST_COLORS ? GifMakeMapObject(1 << GifBitSize(count), colors) : NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): giflib's header declares it so. */
void GifApplyTranslation(SavedImage *Image, GifPixelType Translation[]) {
    const size_t area = as_size(Image->ImageDesc.Width) * as_size(Image->ImageDesc.Height);
    for (size_t i = 0; i < area; i++) {
        Image->RasterBits[i] = Translation[Image->RasterBits[i]];
    }
}
