# Size limits, and the size of a resized GIF.

bytes() { wc -c <"$1"; }

# A picture that drifts, and has too much detail to be small.
make_film() {
    ff -loop 1 -r 25 -i "$SAMPLES/dusk.png" -frames:v 50 \
        -vf 'crop=320:180:n:n/2,noise=alls=12:allf=t' -c:v ffv1 film.mkv
}

test_a_size_limit_holds_from_a_pipe() {
    theirs "$SAMPLES/orbit/%02d.png" | lzgif encode - --size 240x160 --max-size 40kB -o a.gif
    fact a.gif '36000 <= g["bytes"] <= 40000' True
    fails 1 'try --width' lzgif encode "$SAMPLES/orbit" --max-size 6kB -o b.gif
    grep -qF -- --shrink "$work/error"
    lzgif encode "$SAMPLES/orbit" --max-size 6kB -o b.gif \
        $(grep -o -- '--width [0-9]*' "$work/error")
}

test_a_limit_that_takes_a_low_quality_names_shrink() {
    lzgif encode "$SAMPLES/orbit" --quality 12 -o low.gif
    warns --shrink lzgif encode "$SAMPLES/orbit" --max-size "$(bytes low.gif)" -o a.gif
    is_silent lzgif encode "$SAMPLES/orbit" --max-size 1MB --quality 12 -o a.gif
    is_silent lzgif encode "$SAMPLES/orbit" --max-size 40kB -o a.gif
    lzgif optimize a.gif --quality 12 -o low.gif
    prints --shrink lzgif optimize a.gif --max-size "$(bytes low.gif)" -o b.gif
    fails 2 'needs a size' lzgif encode "$SAMPLES/orbit" --shrink -o c.gif
}

test_shrink_fits_keeps_the_time_and_says_what_it_chose() {
    make_film
    lzgif encode film.mkv --max-size 60kB --shrink --json -o a.gif >report 2>said
    holds '51000 <= g["bytes"] <= 60000 and 80 < g["width"] < 320 and g["frames"] >= 12' <report
    holds "g['frames'] == $(identify a.gif | wc -l)" <report
    grep -qE "it is $(identify -format %Wx%H 'a.gif[0]').*quality [3-9][0-9]" said
    [ "$(identify -format '%T\n' a.gif | awk '{ sum += $1 } END { print sum }')" -eq 200 ]
    lzgif encode - --max-size 60kB --shrink --quiet --threads 1 -o - <film.mkv | cmp - a.gif
    lzgif optimize a.gif --max-size 20kB --shrink --quiet -o b.gif
    fact b.gif '17000 <= g["bytes"] <= 20000' True
}

test_shrink_leaves_what_fits() {
    lzgif encode "$SAMPLES/orbit" --max-size 40kB -o plain.gif
    lzgif encode "$SAMPLES/orbit" --max-size 40kB --shrink --quiet -o - | cmp - plain.gif
    lzgif optimize plain.gif --max-size 40kB --shrink --quiet -o - | ours - |
        cmp - <(ours plain.gif)
}

test_shrink_takes_a_still_and_knows_when_to_stop() {
    lzgif encode "$SAMPLES/dusk.png" --max-size 3kB --shrink --quiet -o a.gif
    fact a.gif '2500 <= g["bytes"] <= 3000 and g["width"] > 60' True
    fails 1 'even the lowest' lzgif encode "$SAMPLES/orbit" --max-size 30 --shrink -o b.gif
}

test_shrink_gives_up_frames_before_the_width_of_text() {
    ff -loop 1 -r 50 -i "$SAMPLES/terminal.png" -frames:v 100 -vf scroll=v=0.003 -c:v ffv1 a.mkv
    lzgif encode a.mkv -o plain.gif
    lzgif encode a.mkv --max-size $(($(bytes plain.gif) / 3)) --shrink --quiet --json -o a.gif |
        holds "g['width'] == $(identify -format %W "$SAMPLES/terminal.png") and g['frames'] < 60"
}

test_a_resized_gif_is_smaller_than_its_source() {
    ff -i "$SAMPLES/orbit/%02d.png" ordered.gif
    convert "$SAMPLES/orbit/*.png" -colors 16 diffused.gif
    convert "$SAMPLES/terminal.png" +dither -colors 4 -resize 100% text.gif
    local name width
    for name in ordered.gif diffused.gif text.gif "$SAMPLES/orbit.gif"; do
        for width in 9 5; do
            width=$(($(identify -format %W "$name[0]") * width / 10))
            prints saved lzgif optimize "$name" --width $width -o a.gif
            [ "$(bytes a.gif)" -lt "$(bytes "$name")" ]
            lzgif encode - --width $width -o - <"$name" | ours - | cmp - <(ours a.gif)
        done
    done
    prints 'grew by' lzgif optimize text.gif --width 900 -o a.gif
}

test_a_resized_gif_loses_its_dither_and_not_its_picture() {
    convert "$SAMPLES/dusk.png" -ordered-dither o4x4,6 dithered.gif
    convert "$SAMPLES/dusk.png" -resize 300 -depth 8 rgba:clean.rgba
    lzgif optimize dithered.gif --width 300 -o a.gif
    close_to 3 <(ours a.gif) clean.rgba
    lzgif optimize dithered.gif --width 300 --quality 100 -o b.gif
    if close_to 4 <(ours b.gif) clean.rgba; then false; fi
}
