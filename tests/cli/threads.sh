# These also run under ThreadSanitizer.

test_threads_and_simd_change_nothing() {
    LZGIF_SIMD=0 lzgif encode "$SAMPLES/orbit" --threads 1 -o a.gif
    lzgif encode "$SAMPLES/orbit" --threads 5 -o - | cmp - a.gif
    LZGIF_SIMD=0 lzgif decode a.gif --threads 1 -o a.png
    lzgif decode a.gif --threads 5 -o - | cmp - a.png
}

test_many_files_at_once_come_out_as_one_at_a_time() {
    local n threads
    for n in 1 2 3 4 5 6 7 8 9; do
        convert "$SAMPLES/orbit/0[0-$((n * 7 % 10))].png" -resize $((n * 9))% $n.gif
    done
    head -c 900 9.gif >cut.gif
    echo text >text.gif
    for threads in 1 2; do
        mkdir $threads
        cp ./*.gif $threads
        (cd $threads && ! lzgif optimize 1.gif text.gif 2.gif 1.gif none.gif cut.gif [3-9].gif \
            --in-place --json --threads $threads >printed 2>said)
    done
    diff -r 1 2
    [ "$(wc -l <2/printed)" -eq 10 ]
    cmp <(ours 9.gif) <(ours 2/9.gif)
}
