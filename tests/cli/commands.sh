# The commands, and the rules that hold for all of them.

test_bad_usage_is_explained() {
    fails 2 'did you mean encode?' lzgif encdoe
    fails 2 'did you mean --quality?' lzgif encode a.png --qualty 5
    for pair in --loop:plays --resize=9x9:width --lossy:quality -q:quality -r:fps -O3:effort; do
        fails 2 "did you mean --${pair#*:}?" lzgif encode a.png "${pair%:*}"
    done
    fails 2 'did you mean --quiet?' lzgif info a.gif -q
    fails 2 'a time such as' lzgif encode a.png --start 2px
    fails 2 'from 1 to 100' lzgif encode a.png --quality=101
    fails 2 'needs a value' lzgif encode a.png --fps
    fails 2 'an amount' lzgif encode a.png --max-size lots
    fails 2 'one too many' lzgif decode a.gif b.gif
    fails 2 'no format' lzgif decode a.gif -o a.jpg
    prints --max-size lzgif encode --help
}

test_bad_input_is_named_and_loses_nothing() {
    echo old >out.gif
    head -c 3000 "$SAMPLES/dusk.png" >cut.png
    : >empty.png
    fails 1 'cut.png: damaged PNG' lzgif encode "$SAMPLES/dusk.png" cut.png -o out.gif
    fails 1 'empty.png: the file is empty' lzgif encode empty.png -o out.gif
    fails 1 'no\x0asuch' lzgif encode $'no\nsuch' -o out.gif
    fails 1 'star.png: it is 96x96' lzgif encode "$SAMPLES/dusk.png" "$SAMPLES/star.png" -o out.gif
    fails 1 'this is PNG, not a GIF' lzgif decode cut.png -o frames/
    fails 1 'this is PNG, not a GIF' lzgif optimize - --width 9 -o out.gif <cut.png
    fails 1 '--max-pixels' lzgif encode "$SAMPLES/dusk.png" --max-pixels 1k -o out.gif
    [ "$(cat out.gif)" = old ]
}

test_names_pipes_and_terminals() {
    needs_linux
    cp -- "$SAMPLES/star.png" -star.dat
    [ -z "$(lzgif encode -- -star.dat 2>&1)" ]
    fails 1 'the file exists' lzgif encode ./-star.dat
    cat ./-star.dat | lzgif encode - | cmp - ./-star.gif
    lzgif encode ./-star.dat -o ./-star.dat
    cmp ./-star.dat ./-star.gif
    prints 'this is a terminal' script -qec "! lzgif decode ./-star.gif -o -" /dev/null
    prints '96x96, 1 frame' script -qec "lzgif decode ./-star.gif" /dev/null
}

test_decoded_formats_agree_with_ffmpeg() {
    cp "$SAMPLES/orbit.gif" a.gif
    theirs a.gif >a.rgba
    ours a.gif | cmp - a.rgba
    lzgif decode a.gif -o frames/
    theirs frames/frame%04d.png | cmp - a.rgba
    lzgif decode a.gif -o a.png
    theirs a.png | cmp - a.rgba
    lzgif decode a.gif --frame 15 -o 'last%02d.png'
    cmp last15.png frames/frame0015.png
    lzgif decode a.gif -o a.rgb
    ff -i a.gif $(every_frame) -f rawvideo -pix_fmt rgb24 - | cmp - a.rgb
    [ "$(lzgif decode a.gif --frame 0 --format indexed -o - | wc -c)" -eq $((240 * 160)) ]
    cat a.gif | lzgif decode - --format y4m >a.y4m
    close_to 0.6 <(theirs a.y4m) a.rgba
    fails 1 'no frame 16' lzgif decode a.gif --frame 16 -o b.png
}

test_timing_survives_apng_and_y4m() {
    lzgif encode "$SAMPLES"/orbit/0[0-2].png --delay 30,60,150 --plays 3 -o a.gif
    lzgif decode a.gif -o a.apng
    lzgif encode a.apng -o b.gif
    cmp <(ours a.gif) <(ours b.gif)
    fact b.gif 'g["plays"], [f["delay"] for f in g["frames"]]' '3 [3, 6, 15]'
    lzgif decode a.gif --format y4m -o - | lzgif encode - --keep-duplicates -o c.gif
    fact c.gif 'g["duration_ms"], g["frame_count"]' '240 8'
}

test_damage_warns_unless_strict() {
    head -c 30000 "$SAMPLES/orbit.gif" >cut.gif
    prints 'warning: cut.gif: the file is cut short' lzgif decode cut.gif -o cut.rgba
    [ -z "$(lzgif decode cut.gif --quiet -o cut.rgba 2>&1)" ]
    fails 1 truncated lzgif decode cut.gif --strict -o frames/
    fact cut.gif 'g["oddities"]' "['truncated']"
}

test_comments_stay_text() {
    lzgif encode "$SAMPLES/star.png" --comment $'"</script>\e[2J\xff' -o a.gif
    prints '"</script>\x1b[2J\xff' lzgif info a.gif
    fact a.gif 'ascii(g["comments"])' "['\"</script>\\x1b[2J\\xff']"
}

test_optimize_goes_on_past_a_bad_file() {
    ff -i "$SAMPLES/orbit/%02d.png" a.gif
    echo nonsense >b.gif
    head -c 20000 a.gif >c.gif
    local status=0
    lzgif optimize b.gif a.gif c.gif -o small 2>log || status=$?
    [ $status -eq 1 ]
    grep -q 'small/a.gif: .* saved' log
    cmp <(ours a.gif) <(ours small/a.gif)
    [ "$(wc -c <small/a.gif)" -lt "$(wc -c <a.gif)" ]
    cmp <(ours c.gif) <(ours small/c.gif)
    fails 1 --force lzgif optimize c.gif --in-place --quiet
    lzgif optimize c.gif --in-place --force
    fact c.gif 'g["oddities"]' '[]'
}

# Another tool has cut the packet into sub-blocks, which leaves a zero of its tail inside.
test_optimize_keeps_mangled_xmp_and_the_aspect() {
    convert "$SAMPLES/terminal.gif" -coalesce loose.gif
    poke loose.gif 12 '\x31'
    { head -c -1 loose.gif; printf '!\xff\x0bXMP DataXMP\xff%-255s\3\2\1\0\0;' '<x:xmp/>'; } >a.gif
    for options in '' '--width 60' '--quality 40'; do
        lzgif optimize a.gif $options -o b.gif
        grep -qaF '<x:xmp/>' b.gif
        [ "$(od -An -tx1 -j12 -N1 b.gif)" = ' 31' ]
        fact b.gif 'g["oddities"]' '[]'
        identify b.gif >/dev/null
    done
}

test_low_frames_are_not_interlaced() {
    for pair in 1:None 2:None 4:None 5:GIF; do
        for quality in 50 100; do
            lzgif encode "$SAMPLES/terminal.png" --crop "50x${pair%:*}+10+12" --interlace \
                --quality $quality -o a.gif
            [ "$(identify -format '%[interlace]' a.gif)" = "${pair#*:}" ]
        done
    done
}

test_optimize_keeps_metadata_unless_told() {
    lzgif encode "$SAMPLES/orbit" --comment hello --plays 2 -o a.gif
    for options in '' '--quality 40' '--width 60'; do
        lzgif optimize a.gif $options -o b.gif
        fact b.gif 'g["comments"], g["plays"]' "['hello'] 2"
        lzgif optimize a.gif $options --strip -o b.gif
        fact b.gif 'g["comments"]' '[]'
    done
}
