#include "edit/spool.h"

#include "support/messages.h"
#include "system/output_file.h"

static const char SCRATCH_NAME[] = "temporary file (TMPDIR says where)";

static bool store(void *context, const uint8_t *bytes, size_t size) {
    spool *frames = context;
    if (frames->file == NULL && (frames->file = open_scratch_file()) == NULL) {
        return false;
    }
    return (fwrite(bytes, size, 1, frames->file) == 1 && fflush(frames->file) == 0) ||
           fail_with_errno(SCRATCH_NAME);
}

static bool load(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    const spool *frames = context;
    return (seek_stream(frames->file, (int64_t)offset, SEEK_SET) &&
            fread(bytes, size, 1, frames->file) == 1) ||
           fail_with_errno(SCRATCH_NAME);
}

void attach_spool(spool *frames, lzgif_source *source) {
    source->store = store;
    source->load = load;
    source->store_context = frames;
}

void close_spool(spool *frames) {
    if (frames->file != NULL) {
        fclose(frames->file);
    }
}
