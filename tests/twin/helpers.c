#include "support/random.h"
#include "twin/log.h"

#include <stdlib.h>

enum { SIDE = 100 };

static int roll(random_source *random, uint32_t bound) {
    const uint16_t value = random_below(random, bound) & UINT16_MAX;
    return value;
}

/* Of few levels, so that two maps share some colours, black among them. */
static ColorMapObject *random_map(random_source *random) {
    ColorMapObject *map = GifMakeMapObject(2 << roll(random, 8), NULL);
    const uint32_t levels = 2 + random_below(random, 6);
    random_symbols(random, (uint8_t *)map->Colors, 3 * (size_t)giflib_unsigned(map->ColorCount),
                   levels, 3);
    map->Colors[0].Red = 9;
    return map;
}

static void use_maps(random_source *random, byte_array *log) {
    const int count = roll(random, 600);
    ColorMapObject *any = GifMakeMapObject(count, NULL);
    ColorMapObject *first = random_map(random);
    ColorMapObject *second = random_map(random);
    GifPixelType translation[LZGIF_MAX_COLORS] = {0};
    ColorMapObject *both = GifUnionColorMap(first, second, translation);
    const int bits = GifBitSize(count);
    NOTE(log, bits);
    note_map(log, any);
    if (both != NULL) {
        NOTE(log, both->ColorCount, both->BitsPerPixel);
        bytes_append(log, both->Colors, 3 * (size_t)giflib_unsigned(both->ColorCount));
        bytes_append(log, translation, sizeof translation);
    }
    GifFreeMapObject(any);
    GifFreeMapObject(first);
    GifFreeMapObject(second);
    GifFreeMapObject(both);
}

static void use_control_blocks(random_source *random, GifFileType *file, byte_array *log) {
    for (int i = 0; i < 4; i++) {
        GraphicsControlBlock control = {roll(random, 9), roll(random, 2), roll(random, 65536),
                                        roll(random, 3) - 1};
        const int put = i > 0 && EGifGCBToSavedExtension(&control, file, i - 2 + (i == 3));
        const int got = DGifSavedExtensionToGCB(file, i == 1 ? 5 : 0, &control);
        NOTE(log, put, got, control.DisposalMode, control.UserInputFlag, control.DelayTime,
             control.TransparentColor, EGifGetGifVersion(file)[4]);
    }
}

/* The text is blank, since the fonts differ. */
static void use_images(random_source *random, GifFileType *file, byte_array *log) {
    static GifPixelType pixels[SIDE * SIDE];
    GifPixelType translation[LZGIF_MAX_COLORS];
    const SavedImage original = {{1, 2, SIDE, SIDE, true, random_map(random)}, pixels, 0, NULL};
    SavedImage *image = GifMakeSavedImage(file, &original);
    GifDrawRectangle(image, roll(random, 50), roll(random, 50), roll(random, 50), 7, 1);
    GifDrawBox(image, roll(random, 50), roll(random, 50), roll(random, 49), roll(random, 49), 2);
    GifDrawBoxedText8x8(image, roll(random, 20), 3, "  \r\t \r     ", roll(random, 9), 3, 4);
    random_symbols(random, translation, sizeof translation, LZGIF_MAX_COLORS, 1);
    GifApplyTranslation(image, translation);
    GifAddExtensionBlock(&image->ExtensionBlockCount, &image->ExtensionBlocks, 7, 3, translation);
    use_control_blocks(random, file, log);
    note_image(log, image);
    note_image(log, GifMakeSavedImage(file, NULL));
    GifFreeSavedImages(file);
    file->ImageCount = 0;
    GifFreeMapObject(original.ImageDesc.ColorMap);
}

static void call_out_of_order(GifFileType *file, byte_array *log) {
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    int error = -1;
    noted(log, file, DGifGetRecordType(file, &type));
    noted(log, file, EGifPutScreenDesc(file, 1, 1, 8, 0, NULL));
    noted(log, file, EGifPutScreenDesc(file, 1, 1, 8, 0, NULL));
    noted(log, file, EGifPutImageDesc(file, 0, 0, 1, 1, false, NULL));
    const bool has_read = DGifOpenFileName("", &error) != NULL;
    NOTE(log, has_read, error);
    const bool has_written = EGifOpenFileName(".", true, &error) != NULL;
    NOTE(log, has_written, error);
    for (int code = -1; code < 2 * D_GIF_ERR_EOF_TOO_SOON; code++) {
        const char *text = GifErrorString(code);
        bytes_append(log, text, text != NULL ? strlen(text) + 1 : 0);
    }
}

void client_uses_helpers(int seed, byte_array *log) {
    random_source random = seeded(seed);
    channel to = {.output = log, .calls = log};
    GifFileType *file = EGifOpen(&to, write_channel, NULL);
    use_maps(&random, log);
    use_images(&random, file, log);
    call_out_of_order(file, log);
    EGifCloseFile(file, NULL);
}

double client_quantizes(const uint8_t *rgba, uint32_t width, uint32_t height, int colors) {
    const size_t area = (size_t)width * height;
    GifByteType *planes = calloc(4, area);
    GifColorType map[LZGIF_MAX_COLORS];
    int count = colors;
    double squares = 0;
    for (size_t i = 0; i < 3 * area; i++) {
        planes[i] = rgba[4 * (i % area) + i / area];
    }
    const GifByteType *indexes = planes + 3 * area;
    if (GifQuantizeBuffer(width, height, &count, planes, planes + area, planes + 2 * area,
                          planes + 3 * area, map) != GIF_OK ||
        count > colors) {
        abort();
    }
    for (size_t i = 0; i < 3 * area; i++) {
        const GifByteType *color = (const GifByteType *)&map[indexes[i % area]];
        const int error = indexes[i % area] < count ? color[i / area] - planes[i] : UINT8_MAX;
        squares += error * error;
    }
    free(planes);
    return squares / (3.0 * width * height);
}
