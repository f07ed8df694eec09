#include "system/input_file.h"

#include "system/output_file.h"
#include "system/paths.h"

#include <string.h>

enum { PIECE_SIZE = 64 * 1024 };

/* The copy of a pipe, which stands for its path. */
typedef struct held_input {
    struct held_input *next;
    FILE *copy;      /* or null, since there may be more of them than files can be open */
    byte_list bytes; /* in that case */
    char path[];
} held_input;

static held_input *held_inputs;

static FILE *open_bytes(const byte_list *bytes) {
    FILE *copy = open_scratch_file();
    if (copy != NULL && (fwrite(bytes->bytes, 1, bytes->size, copy) < bytes->size ||
                         !seek_stream(copy, 0, SEEK_SET))) {
        fclose(copy);
        return NULL;
    }
    return copy;
}

static FILE *open_stream(const char *path) {
    for (const held_input *held = held_inputs; held != NULL; held = held->next) {
        if (strcmp(held->path, path) == 0) {
            return held->copy != NULL ? reopen_stream(held->copy) : open_bytes(&held->bytes);
        }
    }
    return is_dash(path) ? stdin : open_file(path, "rb");
}

bool input_open_even_empty(input_file *input, const char *path) {
    *input = (input_file){.name = input_name(path)};
    if (is_dash(path) && is_terminal(stdin)) {
        return FAIL(input->name, "this is a terminal; name a file, or pipe one in");
    }
    input->stream = open_stream(path);
    if (input->stream == NULL) {
        return fail_with_errno(path);
    }
    input_look_ahead(input);
    if (input->has_failed) {
        input_close(input);
    }
    return !input->has_failed;
}

bool input_open(input_file *input, const char *path) {
    if (!input_open_even_empty(input, path)) {
        return false;
    }
    if (input->head_size == 0) {
        input_close(input);
    }
    return input->head_size > 0 || FAIL(input->name, "the file is empty");
}

uint64_t input_size(const input_file *input) {
    const file_facts file = facts_of_stream(input->stream);
    return file.is_regular ? file.size : 0;
}

static void note_failure(input_file *input) {
    if (ferror(input->stream) && !input->has_failed) {
        input->has_failed = !fail_with_errno(input->name);
    }
}

size_t input_read(input_file *input, void *bytes, size_t size) {
    const size_t from_head = smaller(size, input->head_size - input->head_read);
    uint8_t *target = memmove(bytes, input->head + input->head_read, from_head);
    input->head_read += from_head;
    const size_t got = fread(target + from_head, 1, size - from_head, input->stream);
    note_failure(input);
    return from_head + got;
}

bool input_has_more(input_file *input) {
    return input->head_read < input->head_size || ungetc(getc(input->stream), input->stream) != EOF;
}

int input_byte(input_file *input) {
    if (input->head_read < input->head_size) {
        return input->head[input->head_read++];
    }
    const int byte = next_byte(input->stream);
    if (byte == EOF) {
        note_failure(input);
    }
    return byte;
}

bool input_append(input_file *input, byte_list *list, uint64_t size) {
    while (size > 0) {
        const size_t wanted = size < PIECE_SIZE ? size & UINT32_MAX : PIECE_SIZE;
        const size_t got = input_read(input, list_extend(list, wanted), wanted);
        list->size -= wanted - got;
        if (got < wanted) {
            return false;
        }
        size -= got;
    }
    return true;
}

bool input_read_all(input_file *input, byte_list *list) {
    input_append(input, list, UINT64_MAX);
    return !input->has_failed;
}

void input_look_ahead(input_file *input) {
    input->head_size = input_read(input, input->head, sizeof input->head);
    input->head_read = 0;
    memset(input->head + input->head_size, 0, sizeof input->head - input->head_size);
}

void input_skip_rest(input_file *input) {
    input->head_read = input->head_size;
    seek_stream(input->stream, 0, SEEK_END);
}

static bool copy_aside(input_file *input) {
    FILE *copy = open_scratch_file();
    if (copy == NULL) {
        return false;
    }
    uint8_t piece[BUFSIZ];
    size_t got = 0;
    do {
        got = input_read(input, piece, sizeof piece);
    } while (fwrite(piece, 1, got, copy) == sizeof piece);
    input_close(input);
    input->stream = copy;
    return !input->has_failed &&
           ((fflush(copy) == 0 && !ferror(copy)) || fail_with_errno("temporary file"));
}

static bool is_own_file(const input_file *input) {
    return input->stream != stdin && facts_of_stream(input->stream).is_regular;
}

static held_input *add_held(const char *path) {
    held_input *held = allocate_zeroed(1, sizeof *held + strlen(path) + 1);
    held->next = held_inputs;
    memcpy(held->path, path, strlen(path) + 1);
    held_inputs = held;
    return held;
}

char *hold_bytes(const char *name, const uint8_t *bytes, size_t size) {
    static size_t count;
    char *path = format_text("%s (part %zu)", name, ++count);
    list_append(&add_held(path)->bytes, bytes, size);
    return path;
}

bool input_hold(input_file *input, const char *path) {
    if (is_own_file(input)) {
        return true;
    }
    if (!copy_aside(input)) {
        return false;
    }
    add_held(path)->copy = input->stream;
    return input_open(input, path);
}

bool input_rewind(input_file *input) {
    if (!is_own_file(input) && !copy_aside(input)) {
        return false;
    }
    input->head_read = input->head_size;
    return seek_stream(input->stream, 0, SEEK_SET) || fail_with_errno(input->name);
}

bool input_starts_with(const input_file *input, const char *bytes, size_t size) {
    return input->head_size >= size && memcmp(input->head, bytes, size) == 0;
}

void input_close(input_file *input) {
    if (input->stream != NULL && input->stream != stdin) {
        fclose(input->stream);
    }
    input->stream = NULL;
}
