#include "lzgif/reader.h"

#include "base/sized.h"
#include "gif/whole_file.h"

lzgif_status lzgif_probe(const uint8_t *gif, size_t size, const lzgif_resources *resources,
                         lzgif_summary *summary) {
    if (summary == NULL || summary->struct_size < sizeof summary->struct_size) {
        return LZGIF_ERROR_ARGUMENT;
    }
    const lzgif_reader_options options = {
        .struct_size = sizeof options, .resources = resources, .mode = LZGIF_READ_LIST};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    uint64_t duration_ms = 0;
    lzgif_status status = open_whole_file(&options, gif, size, &reader);
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        duration_ms += frame->duration_ms;
    }
    if (status == LZGIF_FINISHED) {
        const lzgif_file_info *info = lzgif_reader_info(reader);
        const lzgif_summary whole = {.frame_count = info->frame_count,
                                     .duration_ms = duration_ms,
                                     .width = info->width,
                                     .height = info->height,
                                     .plays = info->plays,
                                     .oddities = info->oddities};
        lzg_fill_sized(summary, &whole, sizeof whole);
    }
    lzgif_reader_destroy(reader);
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}
