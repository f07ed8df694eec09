/* What the writer refuses. What it accepts is checked by giflib, in interop/peers.c. */
#include "suites.h"
#include "support/animation.h"

static const uint8_t RGB[9] = {10, 20, 30, 40, 50, 60, 70, 80, 90};

/* On a screen of 2x1 with three colours, which are padded to four. */
static const struct {
    lzgif_image image;
    lzgif_status status;
    uint8_t indexes[2];
    bool gif87a;
} IMAGES[] = {
    {{.rect = {0, 0, 2, 1}}, LZGIF_OK, {0, 3}, true},
    {{.rect = {0, 0, 2, 1}}, LZGIF_ERROR_BAD_SYMBOL, {0, 4}, false},
    {{.rect = {0, 0, 2, 1}, .has_transparent = true, .transparent_index = 9},
     LZGIF_OK,
     {9, 1},
     false},
    {{.rect = {0, 0, 2, 1}, .has_transparent = true, .transparent_index = 9},
     LZGIF_ERROR_BAD_SYMBOL,
     {9, 8},
     false},
    {{.rect = {1, 0, 2, 1}}, LZGIF_ERROR_ARGUMENT, {0}, false},
    {{.rect = {UINT32_MAX, 0, 2, 1}}, LZGIF_ERROR_ARGUMENT, {0}, false},
    {{.rect = {0, 0, 0, 1}}, LZGIF_ERROR_ARGUMENT, {0}, false},
    {{.rect = {0, 0, 2, 1}, .delay = 65536}, LZGIF_ERROR_ARGUMENT, {0}, false},
    {{.rect = {0, 0, 2, 1}, .delay = 5}, LZGIF_ERROR_ARGUMENT, {0}, true},
    {{.rect = {0, 0, 2, 1}, .local_palette = {RGB, 257}}, LZGIF_ERROR_ARGUMENT, {0}, false},
};

START_TEST(only_a_wrong_argument_can_be_tried_again) {
    const lzgif_writer_options options = {.struct_size = sizeof options,
                                          .width = 2,
                                          .height = 1,
                                          .global_palette = {RGB, 3},
                                          .gif87a = IMAGES[_i].gif87a};
    const lzgif_image good = {
        .struct_size = sizeof good, .rect = {0, 0, 2, 1}, .indexes = (const uint8_t[]){2, 1}};
    lzgif_image image = IMAGES[_i].image;
    image.struct_size = sizeof image;
    image.indexes = IMAGES[_i].indexes;
    byte_array gif = {0};
    lzgif_writer *writer = NULL;
    ASSERT_OK(lzgif_writer_create(&options, bytes_write, &gif, &writer));
    ck_assert_int_eq(lzgif_writer_add_image(writer, &image), IMAGES[_i].status);
    const lzgif_status lasting =
        IMAGES[_i].status == LZGIF_ERROR_ARGUMENT ? LZGIF_OK : IMAGES[_i].status;
    ck_assert_int_eq(lzgif_writer_add_image(writer, &good), lasting);
    ck_assert_int_eq(lzgif_writer_finish(writer), lasting);
    lzgif_writer_destroy(writer);
    if (lasting == LZGIF_OK) {
        animation shown = play_with_giflib(&gif);
        ck_assert_uint_eq(shown.count, IMAGES[_i].status == LZGIF_OK ? 2 : 1);
        ck_assert_mem_eq(frame_of(&shown, shown.count - 1), RGB + 6, 3);
        bytes_free(&shown.rgba);
    }
    bytes_free(&gif);
}
END_TEST

TCase *writer_tests(void) {
    TCase *tests = tcase_create("writer");
    ADD_FOR_EACH(tests, only_a_wrong_argument_can_be_tried_again, IMAGES);
    return tests;
}
