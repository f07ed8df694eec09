# These also run under ThreadSanitizer.

test_threads_and_simd_change_nothing() {
    LZGIF_SIMD=0 lzgif encode "$SAMPLES/orbit" --threads 1 -o a.gif
    lzgif encode "$SAMPLES/orbit" --threads 5 -o - | cmp - a.gif
    LZGIF_SIMD=0 lzgif decode a.gif --threads 1 -o a.png
    lzgif decode a.gif --threads 5 -o - | cmp - a.png
}
