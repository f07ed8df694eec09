#include "support/posix/posix.h"

bool is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

int next_byte(FILE *stream) {
    return getc_unlocked(stream);
}

void put_byte(FILE *stream, int byte) {
    putc_unlocked(byte, stream);
}

bool seek_stream(FILE *stream, int64_t offset, int origin) {
    return fseeko(stream, offset, origin) == 0;
}

int64_t stream_offset(FILE *stream) {
    return ftello(stream);
}

size_t read_file_at(FILE *stream, uint64_t offset, void *bytes, size_t size) {
    const ssize_t got = offset <= INT64_MAX ? pread(fileno(stream), bytes, size, (off_t)offset) : 0;
    return got > 0 ? (size_t)got : 0;
}

FILE *reopen_stream(FILE *stream) {
    const int descriptor = dup(fileno(stream));
    return descriptor >= 0 && lseek(descriptor, 0, SEEK_SET) == 0 ? fdopen(descriptor, "rb") : NULL;
}

bool open_memory_stream(text_builder *builder) {
    builder->stream = open_memstream(&builder->text, &builder->size);
    return builder->stream != NULL;
}

bool close_memory_stream(text_builder *builder) {
    const bool has_failed = ferror(builder->stream);
    return fclose(builder->stream) == 0 && !has_failed;
}
