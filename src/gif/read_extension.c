/* The reader's states for an extension, which they take a whole sub-block at a time. */
#include "base/bytes.h"
#include "gif/reader_state.h"

/* Some encoders took the specification's third value for its third bit. */
enum { DISPOSAL_RESTORE_BY_MISTAKE = 4 };

static lzg_read_state read_sub_block_size;

static lzgif_disposal disposal_from(uint32_t stored) {
    static const lzgif_disposal MEANING[] = {LZGIF_DISPOSE_UNSPECIFIED, LZGIF_DISPOSE_KEEP,
                                             LZGIF_DISPOSE_CLEAR, LZGIF_DISPOSE_RESTORE,
                                             LZGIF_DISPOSE_RESTORE};
    return stored <= DISPOSAL_RESTORE_BY_MISTAKE ? MEANING[stored] : LZGIF_DISPOSE_KEEP;
}

static void take_control(lzgif_reader *reader, const uint8_t *bytes, size_t size) {
    note_oddity_if(reader, size != GIF_CONTROL_SIZE, LZGIF_ODD_MALFORMED_EXTENSION);
    if (size < GIF_CONTROL_SIZE) {
        return;
    }
    const uint32_t disposal = (bytes[0] >> GIF_DISPOSAL_SHIFT) & 7U;
    note_oddity_if(reader, disposal > LZGIF_DISPOSE_RESTORE, LZGIF_ODD_RESERVED_DISPOSAL);
    note_oddity_if(reader, reader->has_control, LZGIF_ODD_REPEATED_CONTROL);
    reader->has_control = true;
    reader->control = (lzgif_image){
        .delay = load_le16(bytes + 1),
        .disposal = disposal_from(disposal),
        .has_transparent = (bytes[0] & GIF_FLAG_TRANSPARENT) != 0,
        .transparent_index = bytes[3],
        .waits_for_user = (bytes[0] & GIF_FLAG_USER_INPUT) != 0,
    };
}

static void take_loop(lzgif_reader *reader, const uint8_t *bytes, size_t size) {
    if (size >= 3 && bytes[0] == GIF_LOOP_SUB_BLOCK) {
        const uint32_t repeats = load_le16(bytes + 1);
        reader->info.plays = repeats == 0 ? LZGIF_PLAY_FOREVER : repeats + 1;
    }
}

static bool has_id(const uint8_t *bytes, size_t size, const char *id) {
    return size == GIF_APPLICATION_ID_SIZE && memcmp(bytes, id, size) == 0;
}

static lzg_extension_role role_of_others(const lzgif_reader *reader) {
    return reader->options.on_extension != NULL ? ROLE_FOR_CALLER : ROLE_IGNORED;
}

static lzgif_status keep_for_caller(lzgif_reader *reader, const uint8_t *bytes, size_t size) {
    lzg_extension_state *extension = &reader->extension;
    if (extension->role != ROLE_FOR_CALLER) {
        return LZGIF_OK;
    }
    if (extension->data.size + size > reader->resources.max_metadata_bytes) {
        return LZGIF_ERROR_METADATA_LIMIT;
    }
    /* XMP is raw text that only passes for sub-blocks: its "lengths" are characters of it. */
    const bool keeps_size =
        extension->kind == LZGIF_EXTENSION_OTHER || extension->kind == LZGIF_EXTENSION_XMP;
    if (keeps_size && !lzg_buffer_append(&extension->data, &extension->sub_block_size, 1)) {
        return LZGIF_ERROR_MEMORY;
    }
    return lzg_buffer_append(&extension->data, bytes, size) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

static lzgif_status take_application_id(lzgif_reader *reader, const uint8_t *bytes, size_t size) {
    lzg_extension_state *extension = &reader->extension;
    note_oddity_if(reader, size != GIF_APPLICATION_ID_SIZE, LZGIF_ODD_MALFORMED_EXTENSION);
    extension->role = role_of_others(reader);
    if (has_id(bytes, size, GIF_ID_LOOP) || has_id(bytes, size, GIF_ID_OLD_LOOP)) {
        extension->role = ROLE_LOOP;
        reader->block.kind = LZGIF_BLOCK_LOOP;
    } else if (has_id(bytes, size, GIF_ID_ICC)) {
        extension->kind = LZGIF_EXTENSION_ICC;
        reader->block.kind = LZGIF_BLOCK_ICC;
    } else if (has_id(bytes, size, GIF_ID_XMP)) {
        extension->kind = LZGIF_EXTENSION_XMP;
        reader->block.kind = LZGIF_BLOCK_XMP;
    } else {
        return keep_for_caller(reader, bytes, size);
    }
    return LZGIF_OK;
}

static lzgif_status read_sub_block(lzgif_reader *reader) {
    lzg_extension_state *extension = &reader->extension;
    const size_t size = extension->sub_block_size;
    const uint8_t *bytes = lzg_input_take(&reader->input, size);
    if (bytes == NULL) {
        return LZGIF_NEED_INPUT;
    }
    reader->state = read_sub_block_size;
    switch (extension->role) {
    case ROLE_CONTROL:
        take_control(reader, bytes, size);
        extension->role = ROLE_IGNORED;
        return LZGIF_OK;
    case ROLE_LOOP:
        take_loop(reader, bytes, size);
        return LZGIF_OK;
    case ROLE_APPLICATION:
        return take_application_id(reader, bytes, size);
    default:
        return keep_for_caller(reader, bytes, size);
    }
}

static size_t size_without_xmp_tail(const lzg_buffer *data) {
    if (data->size < GIF_XMP_TAIL_SIZE) {
        return data->size;
    }
    const uint8_t *tail = data->bytes + data->size - GIF_XMP_TAIL_SIZE;
    return tail[0] == 1 && tail[1] == UINT8_MAX ? data->size - GIF_XMP_TAIL_SIZE : data->size;
}

static lzgif_status close_extension(lzgif_reader *reader) {
    const lzg_extension_state *state = &reader->extension;
    end_block(reader);
    note_oddity_if(reader, state->role == ROLE_CONTROL || state->role == ROLE_APPLICATION,
                   LZGIF_ODD_MALFORMED_EXTENSION);
    if (state->role != ROLE_FOR_CALLER) {
        return LZGIF_OK;
    }
    const bool is_xmp = state->kind == LZGIF_EXTENSION_XMP;
    const lzgif_extension extension = {
        .struct_size = sizeof extension,
        .data = state->data.size > 0 ? state->data.bytes : reader->joined,
        .size = is_xmp ? size_without_xmp_tail(&state->data) : state->data.size,
        .kind = state->kind,
        .label = state->label,
    };
    const bool goes_on = reader->options.on_extension(reader->options.context, &extension);
    return goes_on ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
}

static lzgif_status read_sub_block_size(lzgif_reader *reader) {
    const uint8_t *size = lzg_input_take(&reader->input, 1);
    if (size == NULL) {
        return LZGIF_NEED_INPUT;
    }
    reader->input.length_bytes++;
    if (*size == 0) {
        return close_extension(reader);
    }
    reader->extension.sub_block_size = *size;
    reader->state = read_sub_block;
    return LZGIF_OK;
}

lzgif_status lzg_read_extension(lzgif_reader *reader) {
    const uint8_t *label = lzg_input_take(&reader->input, 1);
    if (label == NULL) {
        return LZGIF_NEED_INPUT;
    }
    lzg_extension_state *extension = &reader->extension;
    extension->label = *label;
    extension->kind = LZGIF_EXTENSION_OTHER;
    extension->data.size = 0;
    extension->role = role_of_others(reader);
    if (*label == GIF_LABEL_CONTROL) {
        extension->role = ROLE_CONTROL;
        reader->block.kind = LZGIF_BLOCK_CONTROL;
    } else if (*label == GIF_LABEL_COMMENT) {
        extension->kind = LZGIF_EXTENSION_COMMENT;
        reader->block.kind = LZGIF_BLOCK_COMMENT;
    } else if (*label == GIF_LABEL_APPLICATION) {
        extension->role = ROLE_APPLICATION;
    }
    reader->state = read_sub_block_size;
    return LZGIF_OK;
}
