/* The decompressors on any bytes, and the compressors there and back. */
#include "support/streams.h"
#include "base/bytes.h"
#include "fuzz/targets.h"
#include "stream/container.h"

enum { LONGEST_PIECE = 64, WIDTHS = LZGIF_LZW_MOST_MAX_WIDTH - LZGIF_LZW_LEAST_MAX_WIDTH + 1 };

static bool append_symbols(void *symbols, const lzgif_code_event *event) {
    REQUIRE((event->kind == LZGIF_CODE_INVALID) == (event->code > event->highest));
    bytes_append(symbols, event->symbols, event->length);
    return true;
}

/* Whole, and in pieces with events, which take another path through the LZW decoder. */
static void decode_both_ways(codec settings, size_t piece, const byte_array *input) {
    byte_array whole = {0};
    byte_array pieced = {0};
    byte_array told = {0};
    settings.resources = &FUZZ_LIMITS;
    const lzgif_status status = run_codec(settings, true, input, SIZE_MAX, bytes_write, &whole);
    settings.lzw.on_code = append_symbols;
    settings.lzw.context = &told;
    REQUIRE(run_codec(settings, true, input, piece, bytes_write, &pieced) == status);
    REQUIRE(whole.size <= FUZZ_LIMITS.max_decompressed_bytes);
    if (status != LZGIF_ERROR_OUTPUT_LIMIT) {
        REQUIRE(bytes_equal(&whole, &pieced));
        REQUIRE(settings.kind != CODEC_LZW || bytes_equal(&whole, &told));
    }
    bytes_free(&whole);
    bytes_free(&pieced);
    bytes_free(&told);
}

static codec take_lzw(byte_array *input, lzgif_lzw_form form) {
    codec settings = {.kind = CODEC_LZW, .lzw.form = form};
    if (form == LZGIF_LZW_GIF) {
        settings.lzw.min_code_size = take_choice(input, 12);
    } else if (form == LZGIF_LZW_TIFF) {
        settings.lzw.no_early_change = take_choice(input, 2) == 1;
    } else {
        settings.lzw.max_width = LZGIF_LZW_LEAST_MAX_WIDTH + take_choice(input, WIDTHS);
        settings.lzw.alphabet_size = form == LZGIF_LZW_TEXTBOOK ? take_choice(input, 256) : 0;
    }
    return settings;
}

static void fuzz_lzw(byte_array *input, lzgif_lzw_form form) {
    const codec settings = take_lzw(input, form);
    const size_t piece = 1 + take_choice(input, LONGEST_PIECE);
    decode_both_ways(settings, piece, input);
}

void fuzz_lzw_gif(byte_array *input) {
    fuzz_lzw(input, LZGIF_LZW_GIF);
}

void fuzz_lzw_tiff(byte_array *input) {
    fuzz_lzw(input, LZGIF_LZW_TIFF);
}

void fuzz_lzw_unix(byte_array *input) {
    fuzz_lzw(input, LZGIF_LZW_UNIX);
}

void fuzz_lzw_textbook(byte_array *input) {
    fuzz_lzw(input, LZGIF_LZW_TEXTBOOK);
}

/* Without this, no mutation would get past the first checksum. */
static void mend_checksums(const byte_array *file) {
    static lzg_crc_table table;
    static bool has_table;
    if (!has_table) {
        lzg_crc_table_fill(&table);
        has_table = true;
    }
    uint8_t *part = file->bytes;
    size_t left = file->size;
    for (size_t size = CONTAINER_HEADER_SIZE; size + CONTAINER_FIELD <= left;) {
        store_le32(part + size, lzg_crc32(&table, 0, part, size));
        part += size + CONTAINER_FIELD;
        left -= size + CONTAINER_FIELD;
        size = BLOCK_HEAD_SIZE +
               (left >= BLOCK_HEAD_SIZE ? min_size(load_le32(part + CONTAINER_FIELD), left) : 0);
    }
}

void fuzz_container(byte_array *input) {
    const size_t piece = 1 + take_choice(input, LONGEST_PIECE);
    const bool is_lz78 = input->size >= CONTAINER_MAGIC_SIZE &&
                         memcmp(input->bytes, LZGIF_LZ78_MAGIC, CONTAINER_MAGIC_SIZE) == 0;
    mend_checksums(input);
    decode_both_ways((codec){.kind = is_lz78 ? CODEC_LZ78 : CODEC_LZ77}, piece, input);
}

static uint32_t alphabet_of(const lzgif_lzw_options *options) {
    if (options->min_code_size != 0) {
        return 1U << options->min_code_size;
    }
    return options->alphabet_size != 0 ? options->alphabet_size : 256;
}

void fuzz_round_trip(byte_array *input) {
    codec settings = take_lzw(input, take_choice(input, LZGIF_LZW_TEXTBOOK + 1));
    settings.kind = take_choice(input, CODEC_COUNT);
    settings.lz77.window = take_choice(input, 1024);
    settings.lz77.min_match = take_choice(input, 12);
    settings.lz77.lookahead = settings.lz77.min_match + take_choice(input, 256);
    settings.lz77.depth = take_choice(input, 16);
    settings.lz78.max_phrases = take_choice(input, 1024);
    settings.lz78.freeze = take_choice(input, 2) == 1;
    const size_t piece = 1 + take_choice(input, LONGEST_PIECE);
    for (size_t i = 0; i < input->size; i++) {
        input->bytes[i] = low_u8(input->bytes[i] % alphabet_of(&settings.lzw));
    }
    byte_array packed = {0};
    REQUIRE(round_trips(settings, input, piece, &packed));
    bytes_free(&packed);
}
