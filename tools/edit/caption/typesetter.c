/* libass cuts off what leaves its frame. So it gets a frame of three times the picture's sides,
 * with the picture in the middle, and words that stray from there are set again, smaller. */
#include "edit/caption/typesetter.h"

#include "input/frames.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdlib.h>

#ifdef HAVE_LIBASS

#include <ass/ass.h>
#include <ctype.h>

#define FUNCTIONS(X)                                                                               \
    X(ass_library_init)                                                                            \
    X(ass_library_done)                                                                            \
    X(ass_set_message_cb)                                                                          \
    X(ass_renderer_init)                                                                           \
    X(ass_renderer_done)                                                                           \
    X(ass_set_fonts)                                                                               \
    X(ass_set_frame_size)                                                                          \
    X(ass_new_track)                                                                               \
    X(ass_free_track)                                                                              \
    X(ass_alloc_style)                                                                             \
    X(ass_alloc_event)                                                                             \
    X(ass_render_frame)

static struct { FUNCTIONS(API_FIELD) } api;

shared_library TYPESETTING_LIBRARY = {"libass",
                                      "install it (Debian: libass9)",
                                      {"libass.so.9"},
                                      .functions =
                                          (const library_function[]){FUNCTIONS(API_ENTRY){0}}};

static const char USUAL_FONT[] = "sans-serif";

/* Of the root of the picture's area: about 25 letters to the line of a wide picture. */
static const double SIZE_SHARE = 0.1;
/* Letters below this cannot be read, so only a lack of room goes there. */
static const double READABLE_SIZE = 14;
static const double LEAST_SIZE = 4;
static const double SHRINKING = 0.9;
/* Of the size: an outline that holds on white, and leaves the counters open. */
static const double OUTLINE_SHARE = 0.07;
/* Of the shorter side. */
static const double MARGIN_SHARE = 0.04;
/* Letters that are darker than this sum of red, green and blue get a white outline. */
enum { DARK_SUM = 200 };
/* As an encoding, it lets each paragraph's first letter set its direction. */
enum { ANY_DIRECTION = -1 };

struct typesetter {
    text_style style;
    ASS_Library *library;
    ASS_Renderer *renderer;
    const ASS_Image *layers; /* the renderer's, until it is used again */
    int width;
    int height;
    bool lacks_letter;
    bool has_warned;
    char chosen_font[FILENAME_MAX]; /* libass's words about the first */
};

static void *or_exit(void *made) {
    if (made == NULL) {
        exit_without_memory();
    }
    return made;
}

__attribute__((format(PRINTF_FORMAT, 2, 0))) static void
on_message(int level, const char *format, va_list arguments, void *context) {
    typesetter *setter = context;
    (void)level;
    setter->lacks_letter |= strstr(format, "failed to find any fallback") != NULL;
    if (starts_with(format, "fontselect:") && setter->chosen_font[0] == '\0') {
        vsnprintf(setter->chosen_font, sizeof setter->chosen_font, format, arguments);
    }
}

static ASS_Style style_for(const typesetter *setter, size_t place, double size) {
    static const int ALIGNMENTS[] = {VALIGN_TOP, VALIGN_CENTER, VALIGN_SUB};
    static const uint8_t WHITE[] = {UINT8_MAX, UINT8_MAX, UINT8_MAX};
    const uint8_t *rgb = setter->style.color.is_given ? setter->style.color.rgb : WHITE;
    const int margin = (int)ceil(MARGIN_SHARE * fmin(setter->width, setter->height));
    return (ASS_Style){
        .Name = format_text("%zu", place),
        .FontName = format_text("%s", setter->style.font != NULL ? setter->style.font : USUAL_FONT),
        .FontSize = size,
        .PrimaryColour = load_be32((const uint8_t[]){rgb[0], rgb[1], rgb[2], 0}),
        .OutlineColour = rgb[0] + rgb[1] + rgb[2] < DARK_SUM ? 0xFFFFFF00 : 0,
        .Bold = 1,
        .ScaleX = 1,
        .ScaleY = 1,
        .BorderStyle = 1,
        .Outline = fmax(OUTLINE_SHARE * size, 1),
        .Alignment = HALIGN_CENTER | ALIGNMENTS[place],
        .MarginL = setter->width + margin,
        .MarginR = setter->width + margin,
        .MarginV = setter->height + margin,
        .Encoding = ANY_DIRECTION};
}

/* Kana and the common ideographs, U+3041 to U+9FFF, by their UTF-8. */
static bool is_chinese_or_japanese(const char *text) {
    return strncmp(text, "\xE3\x81", 2) >= 0 && strncmp(text, "\xEA", 1) < 0;
}

/* Many builds of libass end a line only at a space, and these scripts have none. So one of no width
 * comes before each of their letters, unless it follows an opening bracket or lengthens a vowel. */
static char *with_breaks(const char *markup) {
    text_builder broken;
    open_text(&broken);
    for (const char *at = markup; *at != '\0'; at++) {
        if (at >= markup + strlen("「") && is_chinese_or_japanese(at) && !starts_with(at, "ー") &&
            !starts_with(at - strlen("「"), "「") && !starts_with(at - strlen("（"), "（")) {
            fputs("{\\fscx0} {\\fscx100}", broken.stream);
        }
        fputc(*at, broken.stream);
    }
    return close_text(&broken);
}

static void add_block(const typesetter *setter, ASS_Track *track, size_t place, const char *markup,
                      double size) {
    const int style = api.ass_alloc_style(track);
    const int event = api.ass_alloc_event(track);
    if (style < 0 || event < 0) {
        exit_without_memory();
    }
    track->styles[style] = style_for(setter, place, size);
    track->events[event] =
        (ASS_Event){.Duration = 1, .ReadOrder = event, .Style = style, .Text = with_breaks(markup)};
}

static void render(typesetter *setter, char *const blocks[TEXT_BOTTOM], double size) {
    ASS_Track *track = or_exit(api.ass_new_track(setter->library));
    track->PlayResX = 3 * setter->width;
    track->PlayResY = 3 * setter->height;
    track->ScaledBorderAndShadow = track->Kerning = 1;
    for (size_t place = 0; place < TEXT_BOTTOM; place++) {
        add_block(setter, track, place, blocks[place], size);
    }
    api.ass_set_frame_size(setter->renderer, track->PlayResX, track->PlayResY);
    setter->layers = api.ass_render_frame(setter->renderer, track, 0, NULL);
    api.ass_free_track(track);
}

/* Over what is there, as browsers composite. The colour's last byte is its transparency. */
static void ink_pixel(uint32_t color, uint32_t cover, uint8_t *pixel) {
    const uint32_t top = cover * (UINT8_MAX - (color & UINT8_MAX));
    const uint32_t bottom = pixel[ALPHA] * (UINT8_MAX * UINT8_MAX - top) / UINT8_MAX;
    const uint32_t sum = top + bottom;
    for (size_t k = 0; k < ALPHA && sum > 0; k++) {
        const uint32_t ink = (color >> (24 - 8 * k)) & UINT8_MAX;
        pixel[k] = ((ink * top + pixel[k] * bottom + sum / 2) / sum) & UINT8_MAX;
    }
    pixel[ALPHA] = ((sum + UINT8_MAX / 2) / UINT8_MAX) & UINT8_MAX;
}

/* Returns whether all of it is on the picture. With no pixels it only looks. */
static bool ink_layers(const typesetter *setter, uint8_t *rgba) {
    bool is_inside = true;
    for (const ASS_Image *layer = setter->layers; layer != NULL; layer = layer->next) {
        for (ptrdiff_t i = 0; i < (ptrdiff_t)layer->w * layer->h; i++) {
            const uint8_t cover = layer->bitmap[i / layer->w * layer->stride + i % layer->w];
            const ptrdiff_t x = layer->dst_x + i % layer->w - setter->width;
            const ptrdiff_t y = layer->dst_y + i / layer->w - setter->height;
            const bool is_on = x >= 0 && x < setter->width && y >= 0 && y < setter->height;
            is_inside &= is_on || cover == 0;
            if (is_on && cover > 0 && rgba != NULL) {
                ink_pixel(layer->color, cover, rgba + (y * setter->width + x) * RGBA_SIZE);
            }
        }
    }
    return is_inside;
}

void typeset(typesetter *setter, char *const blocks[TEXT_BOTTOM], uint32_t width, uint32_t height) {
    setter->width = (int)smaller(width, LZGIF_MAX_SIDE);
    setter->height = (int)smaller(height, LZGIF_MAX_SIDE);
    const double usual = fmax(round(SIZE_SHARE * sqrt((double)width * height)), READABLE_SIZE);
    double size = fmin(setter->style.size > 0 ? setter->style.size : usual, height);
    render(setter, blocks, size);
    while (size > LEAST_SIZE && !ink_layers(setter, NULL)) {
        size = floor(SHRINKING * size);
        render(setter, blocks, size);
    }
    if (!setter->has_warned && (setter->lacks_letter || !ink_layers(setter, NULL))) {
        setter->has_warned = true;
        report_warning(NULL, "%s",
                       setter->lacks_letter ? "no font here has all of the caption's letters; "
                                              "install one (Debian: fonts-noto)"
                                            : "the caption is too long for the picture");
    }
}

void print_on(const typesetter *setter, uint8_t *rgba) {
    ink_layers(setter, rgba);
}

static void keep_small_letters(char *text) {
    char *kept = text;
    for (; *text != '\0'; text++) {
        *kept = (char)tolower((unsigned char)*text);
        kept += isalnum((unsigned char)*text) != 0;
    }
    *kept = '\0';
}

/* The system quietly gives another font for one that it lacks. A font's file or its PostScript name
 * has its family's first word, unless that was a generic name. */
static void warn_of_other_font(typesetter *setter) {
    const char *font = setter->style.font;
    char *chosen = strstr(setter->chosen_font, "->");
    char *word = format_text("%.*s", (int)strcspn(font, " -"), font);
    keep_small_letters(word);
    if (chosen != NULL && strstr("sans serif monospace cursive fantasy", word) == NULL) {
        keep_small_letters(chosen);
        if (strstr(chosen, word) == NULL) {
            report_warning(NULL, "there is no font '%s' here, so another stands in", font);
        }
    }
    free(word);
}

static bool has_a_font(typesetter *setter) {
    enum { SIDE = 100 };
    char letter[] = "x";
    setter->width = setter->height = SIDE;
    render(setter, (char *const[]){letter, letter, letter}, READABLE_SIZE);
    return setter->layers != NULL && !setter->lacks_letter;
}

typesetter *typesetter_create(const text_style *style) {
    if (!load_library(&TYPESETTING_LIBRARY)) {
        report_error(NULL, "a caption needs libass; %s", TYPESETTING_LIBRARY.remedy);
        return NULL;
    }
    typesetter *setter = allocate_zeroed(1, sizeof *setter);
    setter->style = *style;
    setter->library = or_exit(api.ass_library_init());
    api.ass_set_message_cb(setter->library, on_message, setter);
    setter->renderer = or_exit(api.ass_renderer_init(setter->library));
    api.ass_set_fonts(setter->renderer, NULL, USUAL_FONT, ASS_FONTPROVIDER_AUTODETECT, NULL, 1);
    if (!has_a_font(setter)) {
        report_error(NULL, "a caption needs a font; install one (Debian: fonts-dejavu-core)");
        typesetter_destroy(setter);
        return NULL;
    }
    if (style->font != NULL) {
        warn_of_other_font(setter);
    }
    return setter;
}

void typesetter_destroy(typesetter *setter) {
    if (setter != NULL) {
        api.ass_renderer_done(setter->renderer);
        api.ass_library_done(setter->library);
        free(setter);
    }
}

#else

shared_library TYPESETTING_LIBRARY = {.name = "libass",
                                      .remedy = "build lzgif with it (Debian: libass-dev)"};

typesetter *typesetter_create(const text_style *style) {
    (void)style;
    report_error(NULL, "a caption needs libass; %s", TYPESETTING_LIBRARY.remedy);
    return NULL;
}

/* With no typesetter, nothing comes to these. */
void typeset(typesetter *setter, char *const blocks[TEXT_BOTTOM], uint32_t width, uint32_t height) {
    (void)setter, (void)blocks, (void)width, (void)height;
}

void print_on(const typesetter *setter, uint8_t *rgba) {
    (void)setter, (void)rgba;
}

void typesetter_destroy(typesetter *setter) {
    (void)setter;
}

#endif
