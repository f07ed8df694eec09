/* The block parser's fields, which its states and its owner's hooks share. */
#ifndef LZG_GIF_BLOCKS_PARSER_STATE_H
#define LZG_GIF_BLOCKS_PARSER_STATE_H

#include "gif/blocks/input.h"
#include "lzgif/reader.h"

typedef struct lzg_block_parser lzg_block_parser;

/* Reads one part of the file and names the next state. Returns LZGIF_OK to go on, LZGIF_NEED_INPUT
 * to be called again with more, or an error. */
typedef lzgif_status lzg_parse_state(lzg_block_parser *parser);

/* Each gets the parser's address, which is its owner's too. */
typedef struct lzg_block_hooks {
    lzgif_status (*open_image)(void *owner);
    /* After a possible code size. It sets `joined`, if it wants the codes. */
    void (*start_codes)(void *owner);
    /* It clears `joined`, if it wants no more. */
    lzgif_status (*decode)(void *owner, size_t size);
    /* With as much of the image as has been read. */
    lzgif_status (*close_image)(void *owner);
    /* These two get the extensions that are not the parser's own, if `keeps_extensions`. */
    lzgif_status (*keep_sub_block)(void *owner, const uint8_t *bytes);
    lzgif_status (*close_extension)(void *owner);
} lzg_block_hooks;

typedef enum lzg_extension_role {
    ROLE_IGNORED,
    ROLE_CONTROL,
    ROLE_APPLICATION, /* until its identifier has been read */
    ROLE_LOOP,
    ROLE_FOR_OWNER
} lzg_extension_role;

typedef struct lzg_extension_state {
    lzg_extension_role role;
    lzgif_extension_kind kind;
    uint8_t label;
    uint8_t sub_block_size;
} lzg_extension_state;

struct lzg_block_parser {
    /* The owner sets these, in a parser that is zeroed up to its `input`. */
    const lzg_block_hooks *hooks;
    lzgif_block_fn *on_block;
    void *context;
    uint8_t *joined; /* where the codes' sub-blocks go */
    size_t joined_capacity;
    bool keeps_extensions;
    bool strict;

    bool is_cancelled; /* by on_block */
    bool has_ended;
    bool has_control;
    bool is_image_open;     /* its descriptor has been read, and it has not been yielded */
    bool has_codes;         /* of a possible size, in that image */
    bool has_frame;         /* ready to be yielded */
    lzg_parse_state *state; /* null between blocks */
    lzg_extension_state extension;
    lzgif_block block; /* that is being read */
    lzgif_file_info info;
    lzgif_image control; /* the fields of the control block that waits for an image */
    lzgif_image image;
    lzgif_frame frame;
    lzg_input input;
    uint8_t global_palette[GIF_MAX_PALETTE_SIZE];
    uint8_t local_palette[GIF_MAX_PALETTE_SIZE];
};

static inline void note_oddity_if(lzg_block_parser *parser, bool condition, uint32_t oddity) {
    if (condition) {
        parser->info.oddities |= oddity;
        parser->frame.oddities |= oddity;
    }
}

/* For close_image, once the frame's `decoded_pixels` are known. Returns whether some are missing.
 */
static inline bool note_missing_pixels(lzg_block_parser *parser, bool met_bad_code) {
    const lzgif_rect rect = parser->image.rect;
    const bool is_short = parser->frame.decoded_pixels < rect.width * rect.height;
    note_oddity_if(parser, is_short && met_bad_code, LZGIF_ODD_BAD_CODE);
    note_oddity_if(parser, is_short && !met_bad_code && !parser->has_ended,
                   LZGIF_ODD_MISSING_PIXELS);
    return is_short;
}

#endif
