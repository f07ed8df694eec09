#include "support/windows/wide.h"

/* Windows has no streams in memory, so a temporary file stands in, and is kept for the next. */
static _Thread_local FILE *spare_stream;

/* _isatty is also true of NUL. */
bool is_terminal(FILE *stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode);
}

int next_byte(FILE *stream) {
    return getc(stream);
}

void put_byte(FILE *stream, int byte) {
    putc(byte, stream);
}

bool seek_stream(FILE *stream, int64_t offset, int origin) {
    return fseeko64(stream, offset, origin) == 0;
}

int64_t stream_offset(FILE *stream) {
    return ftello64(stream);
}

/* This does move the file's place, but a child's handle can only append. */
size_t read_file_at(FILE *stream, uint64_t offset, void *bytes, size_t size) {
    const ULARGE_INTEGER halves = {.QuadPart = offset};
    OVERLAPPED place = {0};
    place.Offset = halves.LowPart;
    place.OffsetHigh = halves.HighPart;
    DWORD got = 0;
    return ReadFile(handle_of(stream), bytes, size & MAXDWORD, &got, &place) ? got : 0;
}

FILE *reopen_stream(FILE *stream) {
    const int descriptor = _dup(_fileno(stream));
    return descriptor >= 0 && _lseeki64(descriptor, 0, SEEK_SET) == 0 ? _fdopen(descriptor, "rb")
                                                                      : NULL;
}

bool open_memory_stream(text_builder *builder) {
    builder->stream = spare_stream;
    spare_stream = NULL;
    if (builder->stream == NULL) {
        char *folder = scratch_folder();
        builder->stream = open_nameless_file(folder);
        free(folder);
    }
    return builder->stream != NULL;
}

bool close_memory_stream(text_builder *builder) {
    const int64_t size = stream_offset(builder->stream);
    builder->size = (size_t)size;
    builder->text = size >= 0 ? calloc(builder->size + 1, 1) : NULL;
    const bool is_read = builder->text != NULL && !ferror(builder->stream) &&
                         seek_stream(builder->stream, 0, SEEK_SET) &&
                         fread(builder->text, 1, builder->size, builder->stream) == builder->size &&
                         seek_stream(builder->stream, 0, SEEK_SET);
    if (spare_stream != NULL) {
        fclose(spare_stream);
    }
    spare_stream = builder->stream;
    return is_read;
}
