/* Memory: how much is used, and what happens when there is none. */
#include "suites.h"
#include "support/animation.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_HEADER = 16 };

typedef struct meter {
    size_t live;
    size_t peak;
    size_t calls;
    size_t failing_call; /* from 1, or 0 */
} meter;

static void *allocate(void *context, size_t size) {
    meter *use = context;
    uint8_t *block = ++use->calls == use->failing_call ? NULL : malloc(BLOCK_HEADER + size);
    if (block == NULL) {
        return NULL;
    }
    use->live += size;
    use->peak = max_size(use->peak, use->live);
    memcpy(block, &size, sizeof size);
    return block + BLOCK_HEADER;
}

static void release(void *context, void *memory) {
    meter *use = context;
    uint8_t *block = memory;
    size_t size = 0;
    memcpy(&size, block - BLOCK_HEADER, sizeof size);
    use->live -= size;
    free(block - BLOCK_HEADER);
}

static lzgif_resources metered(meter *use) {
    return (lzgif_resources){.struct_size = sizeof(lzgif_resources),
                             .allocate = allocate,
                             .release = release,
                             .allocator_context = use};
}

static void measure_peaks(size_t count, uint32_t quality, size_t peaks[2]) {
    meter uses[2] = {0};
    const lzgif_resources resources[2] = {metered(&uses[0]), metered(&uses[1])};
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .resources = &resources[0],
                                           .width = 16,
                                           .height = 16,
                                           .quality = quality};
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    ASSERT_OK(lzgif_encoder_create(&options, bytes_write, &gif, &encoder));
    for (size_t i = 0; i < count; i++) {
        uint8_t rgba[4 * 16 * 16];
        random_source random = seeded(i % 2 == 0);
        random_symbols(&random, rgba, sizeof rgba, 256, 4);
        lzgif_encoder_add_frame(encoder,
                                &(lzgif_rgba_frame){sizeof(lzgif_rgba_frame), rgba, 0, 40000});
    }
    ASSERT_OK(lzgif_encoder_finish(encoder));
    lzgif_encoder_destroy(encoder);
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ASSERT_OK(
        lzgif_reader_create(&(lzgif_reader_options){.struct_size = sizeof(lzgif_reader_options),
                                                    .resources = &resources[1]},
                            &reader));
    lzgif_status status = lzgif_reader_feed(reader, gif.bytes, gif.size, true);
    while (status == LZGIF_OK) {
        status = lzgif_reader_next(reader, &frame);
    }
    ck_assert_uint_eq(lzgif_reader_info(reader)->frame_count, count);
    lzgif_reader_destroy(reader);
    bytes_free(&gif);
    peaks[0] = uses[0].peak;
    peaks[1] = uses[1].peak;
}

/* A buffer of codes may grow a little with the worst frame so far. */
START_TEST(two_thousand_frames_take_the_memory_of_twenty) {
    size_t few[2];
    size_t many[2];
    measure_peaks(20, _i == 0 ? 100 : 60, few);
    measure_peaks(2000, _i == 0 ? 100 : 60, many);
    ck_assert_uint_le(many[0], few[0] + few[0] / 100);
    ck_assert_uint_eq(many[1], few[1]);
}
END_TEST

/* Optimizing reads, encodes and writes, exactly or not. */
START_TEST(any_allocation_may_fail) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    lzgif_status status = LZGIF_ERROR_MEMORY;
    for (size_t call = 1; status != LZGIF_OK; call++) {
        meter use = {.failing_call = call};
        const lzgif_resources resources = metered(&use);
        const lzgif_encoder_options encoding = {.struct_size = sizeof encoding,
                                                .resources = &resources,
                                                .effort = 1,
                                                .quality = _i % 2 == 0 ? 0 : 50,
                                                .colors = _i % 2 == 0 ? 0 : 8};
        byte_array output = {0};
        status = lzgif_optimize(
            gif.bytes, gif.size,
            &(lzgif_optimize_options){sizeof(lzgif_optimize_options), &encoding, 0, false},
            bytes_write, &output, NULL);
        ck_assert_int_eq(status, use.calls < call ? LZGIF_OK : LZGIF_ERROR_MEMORY);
        ck_assert_uint_eq(use.live, 0);
        bytes_free(&output);
    }
    bytes_free(&gif);
}
END_TEST

TCase *resource_tests(void) {
    TCase *tests = tcase_create("resources");
    tcase_add_loop_test(tests, two_thousand_frames_take_the_memory_of_twenty, 0, 2);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 4);
    return tests;
}
