/* What every part of lzgif shares: statuses, resources and the output callback.
 *
 * Conventions of the whole library:
 *
 * - A struct that the caller fills starts with `struct_size`. Set it to the struct's sizeof and
 *   leave the other fields zero for their defaults; later releases only append fields. A null
 *   options pointer means all defaults. Options are copied, except where a field says otherwise.
 * - A struct that the library fills is handed out by const pointer, and may grow too. Enums may
 *   gain values. The structs that go both ways, lzgif_image and lzgif_extension, never grow.
 * - An object is used by one thread at a time. Objects share nothing with each other, and
 *   callbacks run on the thread that called the library.
 * - After an error, an object returns that error from every call until it is destroyed. The one
 *   exception is LZGIF_ERROR_ARGUMENT, which leaves the object as it was.
 * - Destroying a null pointer does nothing.
 */
#ifndef LZGIF_COMMON_H
#define LZGIF_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LZGIF_VERSION "0.1.0"

/* LZGIF_EXPORTS is for building the DLL. Its users need no macro. */
#if defined(_WIN32) && defined(LZGIF_EXPORTS)
#define LZGIF_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define LZGIF_API __attribute__((visibility("default")))
#else
#define LZGIF_API
#endif

#ifdef __cplusplus
#define LZGIF_BEGIN_DECLARATIONS extern "C" {
#define LZGIF_END_DECLARATIONS }
#else
#define LZGIF_BEGIN_DECLARATIONS
#define LZGIF_END_DECLARATIONS
#endif

LZGIF_BEGIN_DECLARATIONS

/* X(name, value, message). Errors are negative. */
#define LZGIF_STATUS_LIST(X)                                                                       \
    X(LZGIF_OK, 0, "success")                                                                      \
    X(LZGIF_NEED_INPUT, 1, "more input is needed")                                                 \
    X(LZGIF_FINISHED, 2, "the stream has ended")                                                   \
    X(LZGIF_ERROR_ARGUMENT, -1, "an argument is out of range, or a call is out of order")          \
    X(LZGIF_ERROR_MEMORY, -2, "out of memory")                                                     \
    X(LZGIF_ERROR_WRITE, -3, "the output could not be written")                                    \
    X(LZGIF_ERROR_CANCELLED, -4, "cancelled")                                                      \
    X(LZGIF_ERROR_TRUNCATED, -5, "the data is cut short")                                          \
    X(LZGIF_ERROR_BAD_CODE, -6, "a code refers to a string that is not there")                     \
    X(LZGIF_ERROR_BAD_SYMBOL, -7, "a symbol is not in the alphabet")                               \
    X(LZGIF_ERROR_NOT_GIF, -8, "not a GIF file")                                                   \
    X(LZGIF_ERROR_NO_PICTURE, -9, "there is no picture to show")                                   \
    X(LZGIF_ERROR_ODDITY, -10, "the file departs from the GIF specification")                      \
    X(LZGIF_ERROR_PIXEL_LIMIT, -11, "the picture has more pixels than the limit allows")           \
    X(LZGIF_ERROR_FRAME_LIMIT, -12, "there are more frames than the limit allows")                 \
    X(LZGIF_ERROR_METADATA_LIMIT, -13, "there is more metadata than the limit allows")             \
    X(LZGIF_ERROR_DOES_NOT_FIT, -14, "even the lowest quality is over the size limit")             \
    X(LZGIF_ERROR_OUTPUT_LIMIT, -15, "it expands to more bytes than the limit allows")             \
    X(LZGIF_ERROR_WRONG_FORMAT, -16, "the data is not in this format")                             \
    X(LZGIF_ERROR_VERSION, -17, "it is in a later version of the format")                          \
    X(LZGIF_ERROR_CORRUPT, -18, "a header holds an impossible value")                              \
    X(LZGIF_ERROR_CHECKSUM, -19, "the data does not match its checksum")                           \
    X(LZGIF_ERROR_WORK_LIMIT, -20, "it asks for more work than the limit allows")                  \
    X(LZGIF_ERROR_MEMORY_LIMIT, -21, "it needs more memory than the limit allows")                 \
    X(LZGIF_ERROR_INEXACT, -22, "a GIF cannot show it exactly")

#define LZGIF_STATUS_ENUMERATOR(name, value, message) name = (value),
typedef enum lzgif_status { LZGIF_STATUS_LIST(LZGIF_STATUS_ENUMERATOR) } lzgif_status;
#undef LZGIF_STATUS_ENUMERATOR

/* A static lower-case phrase, for any value. */
LZGIF_API const char *lzgif_status_message(lzgif_status status);

/* Its name without LZGIF_ERROR_ or LZGIF_, such as NOT_GIF, as a static string. */
LZGIF_API const char *lzgif_status_name(lzgif_status status);

/* The LZGIF_VERSION of the library that is running. */
LZGIF_API const char *lzgif_version(void);

/* Takes all of `bytes` and returns true, or returns false to fail with LZGIF_ERROR_WRITE. */
typedef bool lzgif_write_fn(void *context, const uint8_t *bytes, size_t size);

/* Output in memory. It starts zeroed, and never grows a field. */
typedef struct lzgif_memory {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
} lzgif_memory;

/* A lzgif_write_fn whose context is a lzgif_memory. It uses realloc, outside any object's limit. */
LZGIF_API bool lzgif_memory_write(void *memory, const uint8_t *bytes, size_t size);

/* Leaves it zeroed. */
LZGIF_API void lzgif_memory_free(lzgif_memory *memory);

/* More about an error than its status. The caller sets struct_size, and gets the fields that fit.
 */
typedef struct lzgif_failure {
    size_t struct_size;
    uint64_t frame;         /* from 0: the one that was being read or written */
    uint64_t offset;        /* about where in the input, for a GIF or a stream; or 0 */
    uint64_t limit;         /* the value of the limit that was reached, or 0 */
    const char *limit_name; /* its field of lzgif_resources, as a static string; or null */
    lzgif_status status;
    /* For an argument that a call of edit.h or convert.h has refused: its field, as a static string
     * such as "quality", and the rest of a sentence, such as "must be from 1 to 100". */
    const char *field;
    char reason[128];
} lzgif_failure;

#define LZGIF_DEFAULT_MAX_PIXELS (UINT64_C(1) << 27)
#define LZGIF_DEFAULT_MAX_FRAMES UINT64_C(1000000)
#define LZGIF_DEFAULT_MAX_METADATA_BYTES (UINT64_C(1) << 26)
#define LZGIF_DEFAULT_MAX_DECOMPRESSED_BYTES (UINT64_C(1) << 38)
#define LZGIF_DEFAULT_MAX_WORK_PIXELS (UINT64_C(1) << 30)

/* By default an object may hold this many bytes for each of max_pixels, and at least 4 GiB. */
#define LZGIF_MEMORY_PER_PIXEL 32U

/* Encoding a GIF anew counts this much work for each pixel of its canvas that it does not hold. */
#define LZGIF_WORK_PER_UNHELD_PIXEL 64U

/* How much work on whole canvases each byte of a file pays for. */
#define LZGIF_WORK_PIXELS_PER_BYTE (UINT64_C(1) << 16)

/* The pixels of such work that a file of that size does not pay for. They count against
 * max_work_pixels. A decoder of another animated format can hold itself to the same limit. */
LZGIF_API uint64_t lzgif_unpaid_work(uint64_t canvas_pixels, uint64_t file_size);

/* What one object, or one call that makes none, may use. */
typedef struct lzgif_resources {
    size_t struct_size;
    /* Both or neither; the default is malloc and free. An encoder with several threads calls
     * them from all of its threads. */
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    void *allocator_context;
    uint64_t max_pixels;         /* in a canvas or a frame; 2^31 is the most that takes effect */
    uint64_t max_frames;         /* read from one file */
    uint64_t max_metadata_bytes; /* in one extension that is handed to the caller */
    uint64_t max_decompressed_bytes; /* from one stream, or one list of tokens */
    /* Pixels that one file may make its reader touch without holding them. It stops a small file of
     * huge empty frames. */
    uint64_t max_work_pixels;
    bool no_simd;        /* run the portable kernels, which give the same results */
    uint64_t max_memory; /* bytes that it holds at once */
    /* If not null, it is filled in at each error; at LZGIF_ERROR_ARGUMENT only by the calls of
     * edit.h and convert.h. It must outlive the object, and each thread needs its own. */
    lzgif_failure *failure;
} lzgif_resources;

LZGIF_END_DECLARATIONS

#endif
