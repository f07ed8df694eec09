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

test_files_that_are_read_ahead_report_in_their_turn() {
    local threads
    cp "$SAMPLES"/orbit/0[0-6].png .
    head -c -12 03.png >cut && mv cut 03.png
    convert 04.png 04.gif && rm 04.png
    printf '%s\n' 06.png 03.png 00.png >list.txt
    for threads in 1 4; do
        lzgif encode 0* list.txt 01.png --threads $threads -o $threads.out 2>$threads.said
    done
    cmp 1.out 4.out
    cmp 1.said 4.said
    [ "$(grep -c 03.png 4.said)" -eq 2 ]
    head -c 3000 05.png >02.png
    lzgif encode 0* --threads 4 -o bad.out 2>said && false
    [ "$(wc -l <said)" -eq 1 ] && grep -q 02.png said && [ ! -e bad.out ]
}

test_large_raw_frames_are_read_ahead_in_order() {
    convert "$SAMPLES/orbit/0[0-3].png" -sample '640x420!' -depth 8 rgba:- >a.raw
    lzgif encode a.raw --size 640x420 --effort 1 --threads 2 -o a.gif
    cat a.raw | lzgif encode - --size 640x420 --effort 1 --threads 1 -o - | cmp - a.gif
    truncate -s -1 a.raw
    lzgif encode a.raw --size 640x420 --effort 1 --threads 2 -o b.gif 2>said && false
    grep -q 'frame 3 is cut short' said
}
