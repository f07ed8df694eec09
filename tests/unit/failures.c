/* Every allocation and every write of each kind of job fails in turn. The job must end with the
 * status that says so, write nothing more, and leave no memory behind. */
#include "suites.h"
#include "support/animation.h"
#include "support/data.h"
#include "support/meter.h"
#include "support/streams.h"

typedef struct trial {
    lzgif_resources resources;
    meter use;
    size_t writes;
    size_t failing_write; /* from 1, or 0 */
    byte_array output;
} trial;

static bool write_or_fail(void *context, const uint8_t *bytes, size_t size) {
    trial *run = context;
    return ++run->writes != run->failing_write && bytes_write(&run->output, bytes, size);
}

typedef lzgif_status job_fn(trial *run, uint32_t variant);

static const lzgif_extension COMMENT = {sizeof COMMENT, (const uint8_t *)"note", 4,
                                        LZGIF_EXTENSION_COMMENT, 0};

/* None of them fits GIF. */
static animation noisy_frames(void) {
    random_source random = seeded(1);
    animation frames = {.width = 32, .height = 24};
    for (size_t i = 0; i < 3; i++) {
        random_symbols(&random, add_frame(&frames, 50000), frame_bytes(&frames), 256, 1);
    }
    return frames;
}

static lzgif_status replay_with_comments(void *frames, lzgif_encoder *encoder) {
    lzgif_status status = lzgif_encoder_add_extension(encoder, &COMMENT);
    status = status == LZGIF_OK ? replay_animation(frames, encoder) : status;
    return status == LZGIF_OK ? lzgif_encoder_add_extension(encoder, &COMMENT) : status;
}

static lzgif_status encode(trial *run, uint32_t variant) {
    static const lzgif_encoder_options WAYS[] = {
        {.effort = 1}, {.effort = 5}, {.interlace = true}, {.threads = 3}, {.one_palette = true}};
    random_source random = seeded(2);
    animation frames = variant % 2 == 0 ? noisy_frames() : random_drawing(&random);
    lzgif_encoder_options options = WAYS[variant / 2];
    options.resources = &run->resources;
    const lzgif_status status = try_encoding(&frames, options, write_or_fail, run);
    bytes_free(&frames.rgba);
    return status;
}

static lzgif_status encode_to_fit(trial *run, uint32_t variant) {
    animation frames = noisy_frames();
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .resources = &run->resources,
                                           .width = frames.width,
                                           .height = frames.height,
                                           .effort = 1,
                                           .one_palette = variant == 0};
    const lzgif_status status =
        lzgif_encode_to_fit(&options, variant == 0 ? 100000 : 2500, replay_with_comments, &frames,
                            write_or_fail, run, NULL);
    bytes_free(&frames.rgba);
    return status;
}

static lzgif_status optimize(trial *run, uint32_t variant) {
    random_source random = seeded(saturate_i32(variant));
    byte_array gif = random_gif(&random);
    gif.size--;
    bytes_append(&gif, "!\xFE\2hi\0;", 7);
    const lzgif_encoder_options encoding = {.struct_size = sizeof encoding,
                                            .resources = &run->resources,
                                            .effort = 1 + variant,
                                            .quality = variant % 2 == 0 ? 0 : 50,
                                            .colors = variant % 2 == 0 ? 0 : 8};
    const lzgif_optimize_options options = {.struct_size = sizeof options, .encoding = &encoding};
    const lzgif_status status =
        lzgif_optimize(gif.bytes, gif.size, &options, write_or_fail, run, NULL);
    bytes_free(&gif);
    return status;
}

/* Large enough to be written in several parts. */
static lzgif_status write_images(trial *run, uint32_t variant) {
    enum { SIDE = 300 };
    random_source random = seeded(3);
    byte_array noise = random_data(&random, DATA_NOISE, (size_t)SIDE * SIDE);
    const lzgif_writer_options options = {.struct_size = sizeof options,
                                          .resources = &run->resources,
                                          .width = SIDE,
                                          .height = SIDE,
                                          .global_palette = {noise.bytes, LZGIF_MAX_COLORS},
                                          .effort = variant == 2 ? 3 : 0};
    const lzgif_image image = {.struct_size = sizeof image,
                               .rect = {0, 0, SIDE, SIDE},
                               .indexes = noise.bytes,
                               .disposal = LZGIF_DISPOSE_RESTORE,
                               .interlaced = variant == 1};
    lzgif_writer *writer = NULL;
    lzgif_status status = lzgif_writer_create(&options, write_or_fail, run, &writer);
    if (status == LZGIF_OK) {
        /* An error sticks, so the last call tells of it. */
        lzgif_writer_add_image(writer, &image);
        lzgif_writer_add_extension(writer, &COMMENT);
        lzgif_writer_add_image(writer, &image);
        status = lzgif_writer_finish(writer);
    }
    lzgif_writer_destroy(writer);
    bytes_free(&noise);
    return status;
}

static bool keep_extension(void *output, const lzgif_extension *extension) {
    return bytes_write(output, extension->data, extension->size);
}

static lzgif_status read_images(trial *run, uint32_t mode) {
    trial making = {.resources.struct_size = sizeof(lzgif_resources)};
    ASSERT_OK(write_images(&making, 1));
    const lzgif_status status =
        read_to_end(&making.output, (lzgif_reader_options){.resources = &run->resources,
                                                           .on_extension = keep_extension,
                                                           .context = &run->output,
                                                           .mode = mode});
    bytes_free(&making.output);
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

static const codec CODECS[] = {{.kind = CODEC_LZ77},         {.kind = CODEC_LZ78},
                               {.lzw.form = LZGIF_LZW_GIF},  {.lzw.form = LZGIF_LZW_TIFF},
                               {.lzw.form = LZGIF_LZW_UNIX}, {.lzw.form = LZGIF_LZW_TEXTBOOK}};

/* An odd variant decompresses. */
static lzgif_status run_stream(trial *run, uint32_t variant) {
    enum { SIZE = 300000, PIECE = 50000 };
    random_source random = seeded(4);
    byte_array data = random_data(&random, DATA_TEXT, SIZE);
    byte_array packed = {0};
    codec settings = CODECS[variant / 2];
    const bool decodes = variant % 2 == 1;
    ck_assert(!decodes ||
              run_codec(settings, false, &data, SIZE, bytes_write, &packed) == LZGIF_OK);
    settings.resources = &run->resources;
    const lzgif_status status =
        run_codec(settings, decodes, decodes ? &packed : &data, PIECE, write_or_fail, run);
    bytes_free(&packed);
    bytes_free(&data);
    return status;
}

static bool keep_lz77_token(void *output, const lzgif_lz77_token *token) {
    return bytes_write(output, &token->next, 1);
}

static bool keep_lz78_token(void *output, const lzgif_lz78_token *token) {
    return bytes_write(output, &token->next, 1);
}

static lzgif_status run_tokens(trial *run, uint32_t variant) {
    static const uint8_t TEXT[] = "abracadabra";
    static const lzgif_lz77_token LZ77[] = {{0, 0, 'a', true}, {1, 5, 'b', true}};
    static const lzgif_lz78_token LZ78[] = {{0, 'a', true}, {1, 'b', true}};
    const lzgif_lz77_options lz77 = {.struct_size = sizeof lz77, .resources = &run->resources};
    const lzgif_lz78_options lz78 = {.struct_size = sizeof lz78, .resources = &run->resources};
    switch (variant) {
    case 0:
        return lzgif_lz77_tokenize(&lz77, TEXT, sizeof TEXT, keep_lz77_token, &run->output);
    case 1:
        return lzgif_lz78_tokenize(&lz78, TEXT, sizeof TEXT, keep_lz78_token, &run->output);
    case 2:
        return lzgif_lz77_expand(&lz77, LZ77, COUNT_OF(LZ77), write_or_fail, run);
    default:
        return lzgif_lz78_expand(&lz78, LZ78, COUNT_OF(LZ78), write_or_fail, run);
    }
}

static lzgif_status resize(trial *run, uint32_t filter) {
    static const uint8_t SOURCE[4 * 6] = {1, 2, 3, 4};
    const lzgif_resize_options options = {sizeof options, &run->resources, 0, 3, 2, 1, 1, filter};
    uint8_t result[4];
    const lzgif_status status = lzgif_resize(&options, SOURCE, result);
    bytes_append(&run->output, result, status == LZGIF_OK ? sizeof result : 0);
    return status;
}

static const struct {
    job_fn *run;
    uint32_t variants;
} JOBS[] = {{encode, 10},
            {encode_to_fit, 2},
            {optimize, 4},
            {write_images, 3},
            {read_images, LZGIF_READ_LIST + 1},
            {run_stream, 2 * COUNT_OF(CODECS)},
            {run_tokens, 4},
            {resize, 1}};

/* Returns whether the job got as far as the call that was to fail. */
static bool try_failing(job_fn *job, uint32_t variant, size_t allocation, size_t write) {
    trial run = {.use.failing_call = allocation, .failing_write = write};
    run.resources = metered(&run.use);
    const lzgif_status status = job(&run, variant);
    const bool has_failed = allocation > 0 ? run.use.calls >= allocation : run.writes >= write;
    const lzgif_status error = allocation > 0 ? LZGIF_ERROR_MEMORY : LZGIF_ERROR_WRITE;
    ck_assert_msg(status == (has_failed ? error : LZGIF_OK), "variant %u, call %zu: %s", variant,
                  allocation + write, lzgif_status_message(status));
    ck_assert(write == 0 || run.writes <= write);
    ck_assert(has_failed || (run.use.calls > 0 && run.output.size > 0));
    ck_assert_uint_eq(run.use.live, 0);
    bytes_free(&run.output);
    return has_failed;
}

START_TEST(any_allocation_may_fail) {
    for (uint32_t variant = 0; variant < JOBS[_i].variants; variant++) {
        for (size_t call = 1; try_failing(JOBS[_i].run, variant, call, 0);) {
            call++;
        }
    }
}
END_TEST

START_TEST(any_write_may_fail) {
    for (uint32_t variant = 0; variant < JOBS[_i].variants; variant++) {
        for (size_t call = 1; try_failing(JOBS[_i].run, variant, 0, call);) {
            call++;
        }
    }
}
END_TEST

TCase *failure_tests(void) {
    TCase *tests = tcase_create("failures");
    ADD_FOR_EACH(tests, any_allocation_may_fail, JOBS);
    ADD_FOR_EACH(tests, any_write_may_fail, JOBS);
    return tests;
}
