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

test_frames_are_picked_with_their_time() {
    mkdir d
    for red in 1 2 3 4 5 6; do dot d/$red.ppm $red; done
    lzgif encode d --delay 100,200,300,400,500,600 -o six.gif
    while IFS=: read -r options reds times; do
        lzgif optimize six.gif $options -o a.gif
        [ "$(reds a.gif)" = "$reds" ]
        fact a.gif '*[f["delay"] for f in g["frames"]]' "$times"
    done <<'TABLE'
--frames 0,2-3,5-:1 3 4 6:10 30 40 60
--frames 4,0-1,1:1 2 5:10 20 50
--frames last:6:60
--frames 3-last --drop LAST:4 5:40 50
--drop 0-1,last:3 4 5:30 40 50
--frames 3- --delay 20,30 --reverse:6 5 4:3 3 2
TABLE
    lzgif encode d --frames '1, 3 - 4' -o a.gif
    [ "$(reds a.gif)" = '2 4 5' ]
    rm a.gif
    fails 1 'names frame 6; the frames are 0 to 5' lzgif encode d --frames 1,6 -o a.gif
    fails 1 'names frame 9; the frames are 0 to 5' lzgif optimize six.gif --frames 0 --drop 2-9
    fails 1 'no frame; the frames are 0 to 5' lzgif optimize six.gif --frames 1 --drop 0-2
    fails 1 'there is only frame 0' lzgif encode d/1.ppm --frames 1-
    for list in 3-1 1, -2 last-2 1.5 '1 2' ''; do
        fails 2 'such as 0,3-5' lzgif encode d --frames "$list"
    done
}

test_a_wrong_list_leaves_nothing_in_a_pipe() {
    noise 800000 | lzgif encode - --size 40x40 --frames 0-500 --effort 1 -o - >a.gif && false
    [ ! -s a.gif ]
}

test_a_video_counts_every_frame_for_a_list() {
    for red in 1 2 3 4 5 6; do dot $red.ppm $((40 * red)); done
    ff -framerate 50 -i %d.ppm -vf scale=2:2 -c:v png a.mov
    lzgif encode a.mov --drop 0,2-3 --fps 25 --quality 100 --width 1 -o a.gif
    [ "$(reds a.gif)" = '80 240' ]
}

test_turning_agrees_with_imagemagick() {
    make_small
    while IFS=: read -r ours theirs; do
        encoded small.png $ours | cmp - <(convert small.png $theirs rgba:-)
    done <<'TABLE'
--rotate 90:-rotate 90
--rotate 180:-rotate 180
--rotate 270 --flip vertical:-rotate 270 -flip
--rotate 90 --flip horizontal:-rotate 90 -flop
--flip horizontal:-flop
--crop 10x8+3+2 --rotate 90 --width 16 --filter nearest:-crop 10x8+3+2 -rotate 90 -sample 200%
--scale 300% --filter nearest:-sample 300%
--width 100 --no-enlarge:
TABLE
    ff -f lavfi -i testsrc=duration=0.1:size=160x90 a.mp4
    lzgif encode a.mp4 --rotate 270 --width 45 --no-enlarge -o a.gif
    fact a.gif 'g["width"], g["height"]' '45 80'
    lzgif encode a.mp4 --scale 1/4 -o b.gif
    fact b.gif 'g["width"], g["height"]' '40 23'
    fails 2 'both set the size' lzgif encode small.png --scale 2 --height 4
    lzgif encode small.png -o c.gif
    poke c.gif 12 '\161'
    [ "$(lzgif optimize c.gif --rotate 90 -o - | od -An -tu1 -j12 -N1)" -eq 17 ]
}

test_layers_agree_with_imagemagick() {
    convert "$SAMPLES/star.png" -resize 14x14 -strip PNG32:star.png
    convert -size 6x4 'xc:rgba(255,255,0,0.5)' -strip PNG32:logo.png
    under() { convert star.png "$@" -background '#102030' -flatten -depth 8 rgba:-; }
    close_to 0.5 <(encoded star.png --background '#102030') <(under)
    for place in NorthWest:+1+2 SouthEast:-1-2 NorthEast:-11+12 SouthWest:+0-0; do
        close_to 0.5 \
            <(encoded star.png --background '#102030' --overlay logo.png --at ${place#*:}) \
            <(under logo.png -gravity ${place%:*} -geometry "$(tr - + <<<${place#*:})" -composite)
    done
    dot red.ppm 200
    encoded red.ppm red.ppm --width 2 --height 2 --overlay - --at -0-0 \
        < <(printf 'P6 1 1 255\n\1\2\3') | tail -c 8 | cmp - <(printf '\310\0\0\377\1\2\3\377')
    fails 1 'which is 14x14' lzgif encode star.png --overlay logo.png --at +14+0
    fails 1 'nope.png' lzgif encode star.png --overlay nope.png
    fails 2 'which --overlay has to name' lzgif encode star.png --at +1+1
    warns 'first frame' lzgif encode star.png --overlay "$SAMPLES/orbit.gif"
}

# Two far corners change, each to all four colours, so no index is spare for what lies between.
test_a_full_small_palette_still_gets_transparency() {
    python3 - <<'PYTHON'
import random
random.seed(1)
COLORS = [b"\0\0\0", b"\xff\0\0", b"\0\xff\0", b"\0\0\xff"]
pixels = [random.randrange(4) for _ in range(64 * 64)]
for frame in range(8):
    for start in (0, len(pixels) - 32):
        pixels[start:start + 32] = [random.randrange(4) for _ in range(32)]
    with open(f"{frame}.ppm", "wb") as file:
        file.write(b"P6 64 64 255\n" + b"".join(COLORS[index] for index in pixels))
PYTHON
    convert -delay 10 ?.ppm a.gif
    lzgif optimize a.gif -o ours.gif
    cmp <(theirs ours.gif) <(theirs a.gif)
    # gifsicle takes an index past the palette, and we add four colours to it.
    [ "$(wc -c <ours.gif)" -le $(($(gifsicle -O3 a.gif | wc -c) + 4 * 3)) ]
}

test_no_web_gif_is_larger_than_gifsicles() {
    needs_corpus
    for gif in "$CORPUS"/web-gifs/*.gif; do
        [ "$(lzgif optimize "$gif" -o - | wc -c)" -le "$(gifsicle -O3 "$gif" | wc -c)" ]
    done
}

# A lossy encoder's codes are kept, and no parse of our own would come near them.
test_an_edit_of_a_gif_is_exact_and_no_larger_than_gifsicles() {
    ff -i "$SAMPLES/orbit/%02d.png" -frames:v 6 -vf 'scale=120:-1,noise=alls=20:allf=t' plain.gif
    gifsicle -O3 --lossy=80 plain.gif -o lossy.gif
    for gif in plain.gif lossy.gif; do
        while IFS=: read -r ours before after; do
            is_silent lzgif optimize $gif $ours --quiet -o ours.gif
            gifsicle -O3 $before $gif $after -o theirs.gif
            cmp <(theirs ours.gif) <(theirs theirs.gif)
            [ "$(wc -c <ours.gif)" -le "$(wc -c <theirs.gif)" ]
        done <<'TABLE'
--delay 70:-d7:
--frames 2-4:-U:#2-4
--rotate 90:--rotate-90:
--crop 50x40+3+4:--crop 3,4+50x40:
TABLE
    done
}

test_an_edit_that_cannot_be_exact_says_so() {
    warns 'not exact' lzgif encode "$SAMPLES/orbit.gif" --frames last -o a.gif
    close_to 1 <(ours a.gif) <(lzgif decode "$SAMPLES/orbit.gif" --frame 15 --format rgba -o -)
}

test_whole_frames_need_none_before_them() {
    convert -dispose background "$SAMPLES/star.png" -resize 20x20 \( +clone -flip \) \
        \( +clone -background red -flatten \) \( +clone -draw 'point 3,3' \) +dither -colors 9 a.gif
    lzgif optimize a.gif --whole-frames -o b.gif
    cmp <(ours a.gif) <(ours b.gif)
    for number in 0 1 2 3; do
        gifsicle b.gif "#$number" | ours - |
            cmp - <(lzgif decode a.gif --frame $number --format rgba -o -)
    done
}

test_an_exact_size_agrees_with_imagemagick() {
    convert "$SAMPLES/dusk.png" -resize 32x20! +dither -colors 60 -strip PNG24:small.png
    while IFS='|' read -r ours theirs; do
        encoded small.png --filter nearest $ours | cmp - <(convert small.png $theirs rgba:-)
    done <<'TABLE'
--width 40 --height 40 --fit cover|-gravity center -crop 20x20+0+0 +repage -sample 200%
--crop 1:1|-gravity center -crop 20x20+0+0
--crop 3.2:1|-gravity center -crop 32x10+0+0
--width 32 --height 40 --fit stretch|-sample 32x40!
--width 64 --height 64 --fit pad --background red|-sample 200% -bordercolor red -border 0x12
TABLE
    lzgif encode "$SAMPLES"/{terminal,star}.png --width 50 --height 50 --fit pad -o a.gif
    [ "$(convert 'a.gif[0]' -format '%Wx%H %[opaque]' info: | tr F f)" = '50x50 false' ]
    fails 2 'needs both' lzgif encode small.png --width 9 --fit cover
    for shape in 0:1 1:0 1: 16:9+1+1 2000:1; do
        fails 2 'such as 16:9' lzgif encode small.png --crop $shape
    done
}

test_the_frame_of_another_size_is_named() {
    for name in a c d; do dot $name.ppm 1; done
    printf 'P6 2 1 255\n123456' >b.ppm
    fails 1 'b.ppm: it is 2x1 and the first frame is 1x1' \
        lzgif encode ?.ppm --fps 5 --drop last -o a.gif
}

test_an_option_that_asks_for_nothing_changes_nothing() {
    lzgif encode "$SAMPLES/dusk.png" -o dusk.gif
    for quality in '' '--quality 95' '--quality 60'; do
        lzgif optimize dusk.gif $quality -o plain.gif
        for idle in '--width 999 --no-enlarge' '--frames 0-' '--background red' '--max-size 9M'; do
            lzgif optimize dusk.gif $quality $idle -o - | cmp - plain.gif
        done
        lzgif encode dusk.gif $quality -o - | cmp - plain.gif
    done
    lzgif optimize dusk.gif --width 99 -o small.gif
    lzgif optimize dusk.gif --width 99 --max-size 9MB --shrink --quiet -o - | cmp - small.gif
}

test_a_loss_is_told_and_exact_refuses_it() {
    cp "$SAMPLES/orbit.gif" a.gif
    warns 'not exact' lzgif gifsicle -U a.gif -o b.gif
    lzgif optimize a.gif --whole-frames --json -o b.gif |
        holds 'not g["exact"] and g["quality"] == 100 and g["frames"] == 16 and g["damage"] is None'
    lzgif optimize a.gif --exact --json -o b.gif | holds 'g["exact"] and g["width"] == 240'
    fails 1 'over 256 colours' lzgif optimize a.gif --whole-frames --exact --in-place
    cmp a.gif "$SAMPLES/orbit.gif"
    fails 1 'over 256 colours' lzgif encode "$SAMPLES/dusk.png" --exact -o c.gif
    fails 1 'half-transparent' lzgif encode - --size 1x1 --exact -o c.gif <<<abc
    fails 1 '20 ms' lzgif optimize a.gif --delay 50,4,50 --exact -o c.gif
    fails 1 'the exact GIF takes' lzgif optimize a.gif --exact --max-size 9kB -o c.gif
    fails 2 'forbids' lzgif optimize a.gif --exact --quality 90
    head -c 9000 a.gif | lzgif encode - --json -o c.gif | holds '"truncated" in g["damage"]'
    lzgif encode "$SAMPLES/dusk.png" --json -o c.gif | holds 'not g["exact"] and g["quality"] == 80'
}

test_decode_takes_the_edits() {
    convert "$SAMPLES/orbit.gif" -coalesce -delete 0-2,4-15 PNG24:third.png
    lzgif decode "$SAMPLES/orbit.gif" --frame 3 --width 80 -o a.png
    close_to 1 <(convert a.png rgba:-) <(convert third.png -filter Catrom -resize 80 rgba:-)
    lzgif decode "$SAMPLES/orbit.gif" --start 0.16 --frame 0 --rotate 90 --format rgba -o - |
        cmp - <(convert third.png -rotate 90 rgba:-)
    lzgif decode - --frames 2-5 --bounce --speed 4 -o a.apng <"$SAMPLES/orbit.gif"
    theirs a.apng | cmp - <(convert "$SAMPLES/orbit.gif" -coalesce \
        \( -clone 2-5,4,3 \) -delete 0-15 rgba:-)
    lzgif decode "$SAMPLES/orbit.gif" --fps 30 --width 16 -o a.y4m
    [ "$(ffprobe -v error -count_frames -show_entries stream=r_frame_rate,nb_read_frames \
        -of csv=p=0 a.y4m)" = 30/1,24 ]
    lzgif decode "$SAMPLES/orbit.gif" --fps 5 -o frames/
    [ "$(ls frames | wc -l)" -eq 4 ]
    fails 1 'names frame 16' lzgif decode "$SAMPLES/orbit.gif" --frames 16 -o b.png
    fails 1 'it has 2 frames' lzgif decode "$SAMPLES/orbit.gif" --frames 0-1 --frame 2 -o b.png
    fails 2 'with no edit' lzgif decode "$SAMPLES/orbit.gif" --width 9 --format indexed -o b
}

test_decode_keeps_the_soft_edges_of_a_resized_gif() {
    convert -size 8x8 xc:none -fill red -draw 'rectangle 0,0 2,7' a.gif
    lzgif decode a.gif --width 4 -o a.png
    close_to 1 <(convert a.png -alpha extract -depth 8 gray:-) \
        <(convert a.gif -filter Catrom -resize 4 -alpha extract -depth 8 gray:-)
    close_to 1 <(lzgif decode a.gif --width 4 --matte white --format rgb -o -) \
        <(convert a.png -background white -flatten -depth 8 rgb:-)
}

test_a_stored_delay_of_nothing_stays() {
    convert -delay 0 "$SAMPLES/orbit/0[0-1].png" -delay 1 "$SAMPLES/orbit/02.png" a.gif
    for options in '' '--quality 50' '--flip vertical'; do
        lzgif optimize a.gif $options --quiet -o b.gif
        [ "$(identify -format '%T ' b.gif)" = '0 0 1 ' ]
    done
    lzgif optimize a.gif --delay 100 -o b.gif
    [ "$(identify -format '%T ' b.gif)" = '10 10 10 ' ]
}
