/* Binary PGM, PPM and PAM: words of text, then rows of samples. */
#include "input/picture/netpbm.h"

#include "support/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WORD = 32, MAX_CHANNELS = 5 };

/* A comment counts as the line break that ends it. */
static int next_character(input_file *input) {
    int character = input_byte(input);
    if (character == '#') {
        while (character != '\n' && character != '\r' && character != EOF) {
            character = input_byte(input);
        }
    }
    return character;
}

/* It takes the one space after the word too. */
static bool read_word(input_file *input, char word[MAX_WORD]) {
    int character = next_character(input);
    while (isspace(character)) {
        character = next_character(input);
    }
    size_t length = 0;
    for (; isgraph(character) && length + 1 < MAX_WORD; character = next_character(input)) {
        word[length++] = (char)character;
    }
    word[length] = '\0';
    return isspace(character);
}

static bool read_number(input_file *input, uint32_t *number) {
    static const value_form ANY = {.most = UINT32_MAX};
    char word[MAX_WORD];
    return read_word(input, word) && parse_count(&ANY, word, number);
}

static bool read_pam_fields(input_file *input, netpbm_header *header) {
    sample_layout *layout = &header->layout;
    char word[MAX_WORD];
    bool has_inks = false;
    bool is_read = true;
    while ((is_read = is_read && read_word(input, word)) && strcmp(word, "ENDHDR") != 0) {
        uint32_t *field = strcmp(word, "WIDTH") == 0    ? &header->width
                          : strcmp(word, "HEIGHT") == 0 ? &header->height
                          : strcmp(word, "DEPTH") == 0  ? &layout->channels
                          : strcmp(word, "MAXVAL") == 0 ? &layout->highest
                                                        : NULL;
        is_read = field == NULL || read_number(input, field);
        has_inks |= strncmp(word, "CMYK", 4) == 0;
    }
    layout->colors = has_inks ? CMYK : layout->channels < RGB ? GREY : RGB;
    layout->has_alpha = layout->channels > layout->colors;
    return is_read;
}

bool read_netpbm_header(input_file *input, netpbm_header *header) {
    char kind[MAX_WORD];
    *header = (netpbm_header){.layout.is_big_endian = true};
    sample_layout *layout = &header->layout;
    bool is_read = read_word(input, kind);
    if (strcmp(kind, "P7") == 0) {
        is_read = is_read && read_pam_fields(input, header);
    } else {
        layout->colors = layout->channels = strcmp(kind, "P5") == 0 ? GREY : RGB;
        is_read = is_read && read_number(input, &header->width) &&
                  read_number(input, &header->height) && read_number(input, &layout->highest);
    }
    return is_read && layout->channels >= layout->colors && layout->channels <= MAX_CHANNELS &&
           layout->highest > 0 && layout->highest <= UINT16_MAX;
}

static bool read_rows(input_file *input, const netpbm_header *header, raster *stored) {
    uint8_t *pixels = start_raster(stored, header->width, header->height, form_of(&header->layout));
    uint8_t *row = reallocate(NULL, header->width, pixel_size(&header->layout));
    const size_t row_size = header->width * pixel_size(&header->layout);
    size_t y = 0;
    for (; y < header->height && input_read(input, row, row_size) == row_size; y++) {
        unpack_samples(&header->layout, row, header->width, pixels + y * header->width * RGBA_SIZE);
    }
    free(row);
    return y == header->height;
}

static bool open_netpbm(input_file *input, source_context *context, frame_stream *stream) {
    netpbm_header header;
    if (!read_netpbm_header(input, &header)) {
        return input_has_more(input)
                   ? FAIL(input->name, "cannot read the picture: its header is corrupt")
                   : report_cut_picture(input, context);
    }
    raster stored = {0};
    const bool fits = is_within_limits(context, input->name, header.width, header.height);
    return open_still(fits && read_rows(input, &header, &stored), &stored, &(raster_tags){0},
                      input->name, context, stream) ||
           (fits && report_cut_picture(input, context));
}

static bool probe_netpbm(const input_file *input) {
    const uint8_t *head = input->head;
    return head[0] == 'P' && head[1] >= '5' && head[1] <= '7' && isspace(head[2]);
}

const source_format NETPBM_SOURCE = {probe_netpbm, open_netpbm, .is_picture = true,
                                     .can_be_followed = true};
