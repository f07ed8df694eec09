# The edits, against ffmpeg, ImageMagick or known pixels.

test_edits_in_time() {
    mkdir d
    for red in 1 2 3 4 5 6; do dot d/$red.ppm $red; done
    lzgif encode d -o six.gif
    while IFS=: read -r options reds times; do
        lzgif encode six.gif $options -o a.gif
        [ "$(reds a.gif)" = "$reds" ]
        fact a.gif '*[f["delay"] for f in g["frames"]]' "$times"
    done <<'TABLE'
--start 0.15 --duration 0.2:2 3 4:5 10 5
--speed 2 --duration 0.3 --reverse:3 2 1:5 5 5
--duration 0.3 --bounce --final-delay 700:1 2 3 2:10 10 10 70
--start 150ms --duration 0.2s --final-delay 2s:2 3 4:5 10 200
--delay 1s,50ms,30 --duration 1.08:1 2 3:100 5 3
--fps 4:1 3 6:25 25 10
--delay 50,20 --duration 0.09:1 2 3:5 2 2
TABLE
    for rate in 24:10000 30000/1001:8010 30:8000 60:4000; do
        seq 100 339 | tr '\n' '\377' | lzgif encode - --size 1x1 --fps "${rate%:*}" -o a.gif
        fact a.gif 'g["duration_ms"], min(f["delay"] for f in g["frames"]) >= 2' "${rate#*:} True"
    done
}

test_edits_of_the_picture() {
    make_small
    encoded small.png --crop 10x8+3+2 --width 30 --filter nearest |
        cmp - <(convert small.png -crop 10x8+3+2 +repage -sample 300% rgba:-)
    convert -size 64x64 pattern:gray50 -strip PNG24:checks.png
    close_to 1 <(encoded checks.png --height 1) <(printf '\x80\x80\x80\xff')
    close_to 1 <(encoded checks.png --height 1 --filter linear) <(printf '\xbc\xbc\xbc\xff')
    printf '\377\0\0\377\377\0\0\377\377\0\0\377\0\377\0\0' | encoded - --size 4x1 --width 1 \
        | cmp - <(printf '\377\0\0\377')
    printf '\377\0\0\100\1\2\3\0' | encoded - --size 2x1 --matte '#00f' | cmp - \
        <(printf '\100\0\277\377\0\0\0\0')
    lzgif encode "$SAMPLES/terminal.png" "$SAMPLES/star.png" --width 80 --height 40 -o a.gif
    fact a.gif 'g["width"], g["height"], g["frame_count"]' '80 40 2'
    fails 1 'reaches past' lzgif encode small.png --crop 40x2
}

# Grey, so that the GIF is exact. ImageMagick 6 rounds down, which is up to half a level.
test_resizing_agrees_with_ffmpeg_and_imagemagick() {
    convert "$SAMPLES/terminal.png" -crop 240x120+0+0 +repage -colorspace gray -strip PNG24:text.png
    for width in 60 146 400; do
        encoded text.png --width $width >ours.rgba
        close_to 0.55 ours.rgba <(convert text.png -filter Catrom -resize $width -depth 8 rgba:-)
        close_to 0.6 ours.rgba <(ff -i text.png -vf scale=$width:-1 -pix_fmt rgba -f rawvideo -)
        close_to 1 <(encoded text.png --width $width --filter linear) <(convert text.png \
            -colorspace RGB -filter Catrom -resize $width -colorspace sRGB -depth 8 rgba:-)
    done
}

test_an_extension_that_every_frame_repeats_is_kept_once() {
    convert "$SAMPLES/orbit/0[0-3].png" -set gamma 0.5 a.gif
    [ "$(grep -ao ImageMagick a.gif | wc -l)" -eq 4 ]
    lzgif optimize a.gif -o b.gif
    [ "$(grep -ao ImageMagick b.gif | wc -l)" -eq 1 ]
}
