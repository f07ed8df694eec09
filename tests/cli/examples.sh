# The programs in examples/, which are built beside lzgif.

example() { "$(dirname "$LZGIF")/examples/$1" "${@:2}"; }

test_the_player_loops() {
    convert -delay 2 -loop 2 -size 1x2 xc:red xc:blue a.gif
    shown() { example player a.gif "$@" | grep -aoP '38;2;\K\d+;\d+;\d+' | xargs; }
    [ "$(shown)" = '255;0;0 0;0;255 255;0;0 0;0;255' ]
    [ "$(shown 1)" = '255;0;0 0;0;255' ]
    [ "$(example player "$SAMPLES/orbit.gif" 2 | grep -ac $'\e\\[H')" -eq 32 ]
}

test_the_small_player_draws_only_what_is_opaque() {
    convert -delay 2 -loop 2 -size 7x1 xc:red \( xc:none -fill blue -draw 'point 6,0' \) a.gif
    drawn=$(example small_player a.gif | grep -aoP '\d+H\e\[48;2;\K(?!0;0;0)[\d;]+' | xargs)
    [ "$drawn" = '248;0;0 248;0;0 0;0;248 248;0;0 248;0;0 0;0;248' ]
    fails 1 'not a GIF' example small_player "$SAMPLES/star.png"
}

test_the_thumbnailer_takes_the_middle_frame() {
    example thumbnailer <"$SAMPLES/orbit.gif" >a.gif 2>said
    [ "$(cat said)" = "$(identify -format '%Wx%H' "$SAMPLES/orbit.gif[0]"), 16 frames, 800 ms" ]
    close_to 3 <(ours a.gif) <(convert "$SAMPLES/orbit.gif" -coalesce -delete 0-7,9-15 \
        -filter Catrom -resize "$(identify -format '%wx%h!' a.gif)" -depth 8 rgba:-)
    fails 1 'not a GIF' example thumbnailer <"$SAMPLES/star.png"
}

test_the_recorder_records_its_window() {
    example recorder >a.gif
    fact a.gif 'g["frame_count"], g["duration_ms"]' '20 1000'
    cmp <(lzgif decode a.gif --frame 19 --format rgba -o -) <(convert -size 240x100 xc:'#f5f5f5' \
        -fill '#1e78dc' -draw 'rectangle 20,40 219,59' -depth 8 rgba:-)
}

test_the_shrinker_fits_or_explains() {
    example shrinker 9000 128 <"$SAMPLES/orbit.gif" >a.gif
    [ "$(identify -format %Wx%H 'a.gif[0]')" = 128x128 ]
    fact a.gif '7500 < g["bytes"] <= 9000, g["duration_ms"]' 'True 800'
    noise 4004 |
        lzgif encode - --size 1x1 --keep-duplicates -o long.gif
    fails 1 'more frames than the limit' example shrinker 9000 128 <long.gif
    fails 1 'width must be from 1 to 65535' example shrinker 9000 70000 <a.gif
}
