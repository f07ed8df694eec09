/* The states for an extension, which they take a whole sub-block at a time. */
#include "base/bytes.h"
#include "gif/blocks/states.h"

/* Some encoders took the specification's third value for its third bit. */
enum { DISPOSAL_RESTORE_BY_MISTAKE = 4 };

static lzg_parse_state read_sub_block_size;

static lzgif_disposal disposal_from(uint32_t stored) {
    static const lzgif_disposal MEANING[] = {LZGIF_DISPOSE_UNSPECIFIED, LZGIF_DISPOSE_KEEP,
                                             LZGIF_DISPOSE_CLEAR, LZGIF_DISPOSE_RESTORE,
                                             LZGIF_DISPOSE_RESTORE};
    return stored <= DISPOSAL_RESTORE_BY_MISTAKE ? MEANING[stored] : LZGIF_DISPOSE_KEEP;
}

static void take_control(lzg_block_parser *parser, const uint8_t *bytes, size_t size) {
    note_oddity_if(parser, size != GIF_CONTROL_SIZE, LZGIF_ODD_MALFORMED_EXTENSION);
    if (size < GIF_CONTROL_SIZE) {
        return;
    }
    const uint32_t disposal = (bytes[0] >> GIF_DISPOSAL_SHIFT) & 7U;
    note_oddity_if(parser, disposal > LZGIF_DISPOSE_RESTORE, LZGIF_ODD_RESERVED_DISPOSAL);
    note_oddity_if(parser, parser->has_control, LZGIF_ODD_REPEATED_CONTROL);
    parser->has_control = true;
    parser->control = (lzgif_image){
        .delay = load_le16(bytes + 1),
        .disposal = disposal_from(disposal),
        .has_transparent = (bytes[0] & GIF_FLAG_TRANSPARENT) != 0,
        .transparent_index = bytes[3],
        .waits_for_user = (bytes[0] & GIF_FLAG_USER_INPUT) != 0,
    };
}

static void take_loop(lzg_block_parser *parser, const uint8_t *bytes, size_t size) {
    if (size >= 3 && bytes[0] == GIF_LOOP_SUB_BLOCK) {
        const uint32_t repeats = load_le16(bytes + 1);
        parser->info.plays = repeats == 0 ? LZGIF_PLAY_FOREVER : repeats + 1;
    }
}

static bool has_id(const uint8_t *bytes, size_t size, const char *id) {
    return size == GIF_APPLICATION_ID_SIZE && memcmp(bytes, id, size) == 0;
}

static lzg_extension_role role_of_others(const lzg_block_parser *parser) {
    return parser->keeps_extensions ? ROLE_FOR_OWNER : ROLE_IGNORED;
}

static lzgif_status keep_for_owner(lzg_block_parser *parser, const uint8_t *bytes) {
    return parser->extension.role == ROLE_FOR_OWNER ? parser->hooks->keep_sub_block(parser, bytes)
                                                    : LZGIF_OK;
}

static lzgif_status take_application_id(lzg_block_parser *parser, const uint8_t *bytes,
                                        size_t size) {
    lzg_extension_state *extension = &parser->extension;
    note_oddity_if(parser, size != GIF_APPLICATION_ID_SIZE, LZGIF_ODD_MALFORMED_EXTENSION);
    extension->role = role_of_others(parser);
    if (has_id(bytes, size, GIF_ID_LOOP) || has_id(bytes, size, GIF_ID_OLD_LOOP)) {
        extension->role = ROLE_LOOP;
        parser->block.kind = LZGIF_BLOCK_LOOP;
    } else if (has_id(bytes, size, GIF_ID_ICC)) {
        extension->kind = LZGIF_EXTENSION_ICC;
        parser->block.kind = LZGIF_BLOCK_ICC;
    } else if (has_id(bytes, size, GIF_ID_XMP)) {
        extension->kind = LZGIF_EXTENSION_XMP;
        parser->block.kind = LZGIF_BLOCK_XMP;
    } else {
        return keep_for_owner(parser, bytes);
    }
    return LZGIF_OK;
}

static lzgif_status read_sub_block(lzg_block_parser *parser) {
    lzg_extension_state *extension = &parser->extension;
    const size_t size = extension->sub_block_size;
    const uint8_t *bytes = take_input(&parser->input, size);
    if (bytes == NULL) {
        return LZGIF_NEED_INPUT;
    }
    parser->state = read_sub_block_size;
    switch (extension->role) {
    case ROLE_CONTROL:
        take_control(parser, bytes, size);
        extension->role = ROLE_IGNORED;
        return LZGIF_OK;
    case ROLE_LOOP:
        take_loop(parser, bytes, size);
        return LZGIF_OK;
    case ROLE_APPLICATION:
        return take_application_id(parser, bytes, size);
    default:
        return keep_for_owner(parser, bytes);
    }
}

static lzgif_status close_extension(lzg_block_parser *parser) {
    const lzg_extension_state *state = &parser->extension;
    end_block(parser);
    note_oddity_if(parser, state->role == ROLE_CONTROL || state->role == ROLE_APPLICATION,
                   LZGIF_ODD_MALFORMED_EXTENSION);
    return state->role == ROLE_FOR_OWNER ? parser->hooks->close_extension(parser) : LZGIF_OK;
}

static lzgif_status read_sub_block_size(lzg_block_parser *parser) {
    const uint8_t *size = take_input(&parser->input, 1);
    if (size == NULL) {
        return LZGIF_NEED_INPUT;
    }
    parser->input.length_bytes++;
    if (*size == 0) {
        return close_extension(parser);
    }
    parser->extension.sub_block_size = *size;
    parser->state = read_sub_block;
    return LZGIF_OK;
}

lzgif_status lzg_read_extension(lzg_block_parser *parser) {
    const uint8_t *label = take_input(&parser->input, 1);
    if (label == NULL) {
        return LZGIF_NEED_INPUT;
    }
    lzg_extension_state *extension = &parser->extension;
    extension->label = *label;
    extension->kind = LZGIF_EXTENSION_OTHER;
    extension->role = role_of_others(parser);
    if (*label == GIF_LABEL_CONTROL) {
        extension->role = ROLE_CONTROL;
        parser->block.kind = LZGIF_BLOCK_CONTROL;
    } else if (*label == GIF_LABEL_COMMENT) {
        extension->kind = LZGIF_EXTENSION_COMMENT;
        parser->block.kind = LZGIF_BLOCK_COMMENT;
    } else if (*label == GIF_LABEL_APPLICATION) {
        extension->role = ROLE_APPLICATION;
    }
    parser->state = read_sub_block_size;
    return LZGIF_OK;
}
