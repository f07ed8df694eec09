/* A file is a tree of boxes, each a size, a name and a body. The first track has the colours. */
#include "input/video/avif.h"

#include "input/source_kit.h"

#include <string.h>

/* No real file has nearly so many side by side, and each costs a read. */
enum { MOST_BOXES = 4096 };

enum { BOX_HEADER = 8, SAMPLE_ENTRY_FIELDS = 78, SAMPLE_TABLE_FIELDS = 8 };

/* A body in the file. It is empty if the box is not there. */
typedef struct box {
    FILE *file;
    uint64_t start;
    uint64_t end;
    bool is_there;
} box;

/* Of so many bytes, the high one first. 0 if they are not in the box. */
static uint64_t field_of(box body, uint64_t offset, size_t size) {
    uint8_t bytes[sizeof(uint64_t)];
    uint64_t value = 0;
    const bool is_read = body.start + offset + size <= body.end &&
                         read_file_at(body.file, body.start + offset, bytes, size) == size;
    for (size_t i = 0; is_read && i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/* A size of 1 means that a longer one follows the name, and 0 means up to the parent's end. */
static box child_of(box parent, const char *name) {
    const void *letters = name;
    for (size_t i = 0; i < MOST_BOXES && parent.start + BOX_HEADER <= parent.end; i++) {
        const uint64_t room = parent.end - parent.start;
        const uint64_t stated = field_of(parent, 0, 4);
        const uint64_t size = stated == 1 ? field_of(parent, BOX_HEADER, 8) : stated;
        const uint64_t end = size == 0 || size > room ? parent.end : parent.start + size;
        if (field_of(parent, 4, 4) == load_be32(letters)) {
            const uint64_t header = stated == 1 ? 2 * BOX_HEADER : BOX_HEADER;
            return (box){parent.file, parent.start + header, end, true};
        }
        parent.start = end;
    }
    return (box){0};
}

/* `path` is names of four letters, with a slash after each. */
static box find(box from, const char *path) {
    for (; *path != '\0'; path += strlen("moov/")) {
        from = child_of(from, path);
    }
    return from;
}

static box past(box body, uint64_t fields) {
    body.start += fields;
    return body;
}

/* A turn is anticlockwise, and comes before the mirror. */
static void read_orientation(box properties, video_facts *facts) {
    const uint64_t turns = field_of(find(properties, "irot/"), 0, 1) % 4;
    const box mirror = find(properties, "imir/");
    const bool swaps_sides = field_of(mirror, 0, 1) % 2 == 1;
    facts->transposes = turns % 2 == 1;
    facts->mirrors_columns = (turns >= 2) != (mirror.is_there && swaps_sides);
    facts->mirrors_rows = (turns == 1 || turns == 2) != (mirror.is_there && !swaps_sides);
}

/* The edit list is repeated, if its flag says so, for as long as the track lasts. Version 1 of each
 * box has times of 8 bytes. */
static uint32_t read_plays(box track) {
    const box edits = find(track, "edts/elst/");
    const box header = find(track, "tkhd/");
    const uint64_t once = field_of(edits, 8, field_of(edits, 0, 1) == 1 ? 8 : 4);
    const bool is_wide = field_of(header, 0, 1) == 1;
    const uint64_t all = is_wide ? field_of(header, 28, 8) : field_of(header, 20, 4);
    if (once == 0 || all == 0) {
        return 0;
    }
    const uint64_t count = field_of(edits, 3, 1) % 2 == 1 ? (all - 1) / once + 1 : 1;
    const bool is_endless = count > UINT32_MAX || (count > 1 && !is_wide && all == UINT32_MAX);
    return plays_of(is_endless ? 0 : count & UINT32_MAX);
}

void read_avif_facts(const input_file *input, video_facts *facts) {
    if (memcmp(input->head + 4, "ftypavis", 8) != 0) {
        return;
    }
    const box track = find((box){input->stream, 0, input_size(input), true}, "moov/trak/");
    const box entries = past(find(track, "mdia/minf/stbl/stsd/"), SAMPLE_TABLE_FIELDS);
    if (!is_turned(facts)) {
        read_orientation(past(find(entries, "av01/"), SAMPLE_ENTRY_FIELDS), facts);
    }
    facts->is_premultiplied = facts->alpha_stream > 0 && find(track, "tref/prem/").is_there;
    facts->plays = read_plays(track);
}
