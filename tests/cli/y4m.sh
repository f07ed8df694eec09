# Y4M and raw frames, against ffmpeg.

test_y4m_of_every_layout() {
    for layout in yuv420p:17 yuv422p:17 yuv444p:17 yuvj420p:17 gray:17 yuv420p10le:16; do
        ff -i "$SAMPLES/orbit/%02d.png" -vf "crop=${layout#*:}:15:190:40" -frames:v 3 \
            -pix_fmt "${layout%:*}" -strict -1 a.y4m
        close_to 1.5 <(encoded - <a.y4m) <(theirs a.y4m)
    done
    ff -i "$SAMPLES/dusk.png" -vf crop=16:15:120:90,scale=out_color_matrix=bt709 \
        -pix_fmt yuv444p hd.y4m
    close_to 0.7 <(encoded hd.y4m --matrix bt709) \
        <(convert "$SAMPLES/dusk.png" -crop 16x15+120+90 rgba:-)
}

# greys HEADER BYTES...: a Y4M with a frame for each word, in printf's notation.
greys() {
    echo "YUV4MPEG2 $1 Cmono"
    for frame in "${@:2}"; do printf "FRAME\n$frame"; done
}

test_frames_that_are_cut_short() {
    greys 'W2 H1' '\1\1' '\2\2' '\3' >cut.y4m
    warns 'frame 2 is cut short' lzgif encode cut.y4m --quality 100 -o a.gif
    [ "$(reds a.gif)" = '1 1 2 2' ]
    fails 1 '--strict refuses' lzgif encode cut.y4m --strict
    greys 'W2 H1' '\1' | fails 1 'frame 0 is cut short' lzgif encode - -o b.gif
    head -c 100 /dev/zero | fails 1 'frame 1 is cut short' lzgif encode - --size 4x4 -o raw.gif
}

test_y4m_pixel_shape_and_fields() {
    for shape in 2:1/6 2:3/2 0:0/3; do
        greys "W3 H1 A${shape%/*}" '\7\7\7' | lzgif encode - -o a.gif
        fact a.gif 'g["width"], g["height"]' "${shape#*/} 1"
    done
    greys 'W1 H6 It' '\1\77\1\2\3\77' | lzgif encode - --quality 100 -o a.gif
    [ "$(reds a.gif)" = '1 1 1 2 3 3' ]
}

# An APNG has all its frames converted, so it shows which ones a Y4M must not skip.
test_y4m_skips_only_what_the_edits_drop() {
    greys 'W1 H1 F30:1' $(printf '\\%o ' {1..60}) >a.y4m
    ff -i a.y4m -f apng a.png
    for options in '--fps 7' '--fps 10 --start 0.35' '--start 1 --speed 3 --fps 4' '--fps 29'; do
        cmp <(encoded a.y4m $options) <(encoded a.png $options)
    done
}

test_the_recipe_for_video_works_at_odd_sizes() {
    mkdir samples
    lzgif encode "$SAMPLES"/orbit/0[0-3].png --crop 33x21 -o samples/orbit.gif
    eval "$(sed -n '/^lzgif decode.*y4m/,/orbit.mp4$/p' "$ROOT/docs/recipes.md")"
    [ "$(ffprobe -v error -show_entries stream=width,height -of csv=p=0 orbit.mp4)" = 34,22 ]
}
