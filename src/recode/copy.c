#include "recode/copy.h"

#include "gif/format.h"
#include "gif/whole_file.h"
#include "lzgif/writer.h"

/* The place of the digit that tells GIF87a, which has no extensions, from GIF89a. */
enum { VERSION_DIGIT = 4 };

typedef struct copier {
    const lzg_gif_source *source;
    lzg_buffer *copy;
    size_t done; /* bytes of the source */
    bool has_added;
    lzgif_status status;
} copier;

/* The writer makes a file of them alone, from which its header and its trailer are cut. */
static lzgif_status append_added_extensions(const lzg_gif_source *source, lzg_buffer *copy) {
    const lzg_extensions *extensions = source->extensions;
    const lzgif_writer_options options = {sizeof options, source->resources, .width = 1,
                                          .height = 1};
    const size_t start = copy->size;
    lzgif_writer *writer = NULL;
    lzgif_extension extension;
    lzgif_status status = lzgif_writer_create(&options, lzg_buffer_write, copy, &writer);
    for (size_t offset = 0;
         status == LZGIF_OK &&
         lzg_next_extension(extensions, &offset, extensions->added_size, &extension);) {
        status = lzgif_writer_add_extension(writer, &extension);
    }
    status = status == LZGIF_OK ? lzgif_writer_finish(writer) : status;
    lzgif_writer_destroy(writer);
    if (status == LZGIF_OK) {
        copy->size -= GIF_HEADER_SIZE + 1;
        memmove(copy->bytes + start, copy->bytes + start + GIF_HEADER_SIZE, copy->size - start);
        copy->bytes[VERSION_DIGIT] = '9';
    }
    return status == LZGIF_ERROR_WRITE ? LZGIF_ERROR_MEMORY : status;
}

/* Some decoders want the loop count right after the palette, so what is added follows that. */
static bool copy_block(void *context, const lzgif_block *block) {
    copier *job = context;
    const lzg_gif_source *source = job->source;
    const lzgif_block_kind kind = block->kind;
    const size_t size = low_size(block->size);
    const bool is_opening = kind == LZGIF_BLOCK_HEADER || kind == LZGIF_BLOCK_GLOBAL_PALETTE ||
                            kind == LZGIF_BLOCK_LOOP;
    const bool is_extension = kind >= LZGIF_BLOCK_COMMENT && kind <= LZGIF_BLOCK_OTHER_EXTENSION;
    if (!is_opening && !job->has_added && source->extensions->added_size > 0) {
        job->has_added = true;
        job->status = append_added_extensions(source, job->copy);
    }
    if (job->status == LZGIF_OK && !(source->strips && is_extension) &&
        !lzg_buffer_append(job->copy, source->bytes + job->done, size)) {
        job->status = LZGIF_ERROR_MEMORY;
    }
    job->done += size;
    return job->status == LZGIF_OK;
}

lzgif_status lzg_copy_gif(const lzg_gif_source *source, lzg_buffer *copy) {
    copier job = {source, .copy = copy};
    const lzgif_reader_options options = {sizeof options, source->resources, .on_block = copy_block,
                                          .context = &job, .mode = LZGIF_READ_LIST};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzg_buffer_reserve(copy, source->size)
                              ? open_whole_file(&options, source->bytes, source->size, &reader)
                              : LZGIF_ERROR_MEMORY;
    while (status == LZGIF_OK) {
        status = lzgif_reader_next(reader, &frame);
    }
    lzgif_reader_destroy(reader);
    if (status != LZGIF_FINISHED) {
        return job.status != LZGIF_OK ? job.status : status;
    }
    /* What follows the trailer is metadata too. */
    return source->strips ||
                   lzg_buffer_append(copy, source->bytes + job.done, source->size - job.done)
               ? LZGIF_OK
               : LZGIF_ERROR_MEMORY;
}
