# The inspector.

replay() { python3 "$ROOT/tests/cli/replay.py" "$@"; }

test_codes_rebuild_the_samples() {
    lzgif encode "$SAMPLES/orbit" --interlace --colors 16 -o interlaced.gif
    ff -i "$SAMPLES/dusk.png" clears.gif
    head -c 9000 "$SAMPLES/orbit.gif" >cut.gif
    cat "$SAMPLES/terminal.gif" "$ROOT/LICENSE" >trailing.gif
    replay "$SAMPLES"/*.gif *.gif
}

test_codes_rebuild_the_corpus() {
    needs_corpus
    find "$CORPUS" -name '*.gif' | while read -r gif; do
        ! ours "$gif" >/dev/null || echo "$gif"
    done >readable
    [ "$(wc -l <readable)" -gt 100 ]
    xargs -d '\n' -P 2 -n 4 python3 "$ROOT/tests/cli/replay.py" <readable
}

test_codes_rebuild_z_files_and_tiff_strips() {
    cat "$ROOT"/src/lzw/*.c "$SAMPLES/dusk.png" >mixed
    compress -b 11 -c mixed >a.Z
    replay a.Z | cmp - mixed
    convert "$SAMPLES/terminal.png" -alpha off -type TrueColor -depth 8 -compress none plain.tif
    convert plain.tif rgb:a.rgb
    for layout in '-r 7' '-B -r 500' '-f lsb2msb' '-t -w 320 -l 16'; do
        tiffcp -c lzw:1 $layout plain.tif a.tif
        replay a.tif >replayed
        cmp -n $((320 * 120 * 3)) replayed a.rgb
    done
    lzgif inspect a.tif --pixel 7,100 --json | holds 'len(rows) == 1 and g["frame"] == 6'
    fails 1 'no image in this TIFF is compressed with LZW' lzgif inspect plain.tif
    fails 1 'GIFs only' lzgif inspect a.Z --html a.html
    fails 1 'no LZW codes' lzgif inspect mixed
}

# Four by two pixels, 0 1 0 1 and 0 1 0 2, in the codes clear 0 1 6 8 2 end.
make_tiny() {
    printf 'GIF89a\4\0\2\0\201\0\0\0\0\0\377\0\0\0\377\0\0\0\377,\0\0\0\0\4\0\2\0\0' >tiny.gif
    printf '\2\3\104\214\122\0;' >>tiny.gif
}

test_a_worked_example_in_every_table() {
    make_tiny
    [ "$(lzgif inspect tiny.gif --codes --csv | cut -d, -f3-5 | xargs)" = \
        'width,code,kind 3,4,clear 3,0,literal 3,1,literal 3,6,string '\
'4,8,kwkwk 4,2,literal 4,5,end' ]
    lzgif inspect tiny.gif --pixel 2,1 --json |
        holds '[(r["code"], r["x"], r["y"], r["indexes"]) for r in rows] == [(8, 0, 1, [0, 1, 0])]'
    lzgif inspect tiny.gif --range 2-3 --json | holds '[r["code"] for r in rows] == [1, 6]'
    lzgif inspect tiny.gif --dictionary --range 3 --json |
        holds '[(r["code"], r["uses"], r["indexes"]) for r in rows] ==
            [(0, 1, [0]), (1, 1, [1]), (6, 1, [0, 1]), (7, 0, [1, 0])]'
    lzgif inspect tiny.gif --json | holds 'list(g["parts"].values()) == [25, 12, 0, 2, 3, 0]'
    fails 1 'no code draws that pixel' lzgif inspect tiny.gif --pixel 4,0
    fails 1 'no frame 1' lzgif inspect tiny.gif --frame 1 --codes
    fails 2 'give one' lzgif inspect tiny.gif --codes --blocks
}

test_a_fault_has_its_byte_and_bit() {
    make_tiny
    poke tiny.gif 38 '\234'
    prints 'at byte 38, bit 4: found code 9 of 4 bits, where one up to 8 was expected' \
        lzgif inspect tiny.gif
    lzgif inspect tiny.gif --codes --json | holds '[r["code"] for r in rows] == [4, 0, 1, 6]'
    fails 1 'bad-code' lzgif inspect tiny.gif --strict
    printf '\37\235\220a\304\20\4' >a.Z
    prints 'at byte 5, bit 2: found code 260 of 9 bits, where one up to 258' lzgif inspect a.Z
}

# Its second clear code is the last of three bits.
test_a_late_clear_is_not_kept_for_old_decoders() {
    printf 'GIF87a\3\0\1\0\x80\0\0\0\0\0\xFF\xFF\xFF,\0\0\0\0\3\0\1\0\0' >a.gif
    printf '\2\3\x44\x88\2\0;' >>a.gif
    codes() { lzgif inspect - --codes --json | holds '[r["code"] for r in rows] == '"$1"; }
    codes '[4, 0, 1, 4, 0, 5]' <a.gif
    lzgif optimize a.gif --compatible -o - | codes '[4, 0, 1, 0, 5]'
}

test_findings_name_the_waste() {
    convert "$SAMPLES"/terminal.gif{,,} -set comment "$(cat "$ROOT/LICENSE")" a.gif
    python3 - <<'PYTHON'
gif = open("a.gif", "rb").read()
descriptor = b",\0\0\0\0\x40\1\x78\0"
open("b.gif", "wb").write(gif.replace(descriptor + b"\0", descriptor + b"\x87" + bytes(768)))
PYTHON
    prints '2 frames redraw the whole canvas' lzgif inspect a.gif
    prints "'optimize --strip' drops" lzgif inspect a.gif
    lzgif inspect b.gif --json |
        holds '[f["bytes"] for f in g["findings"] if f["name"] == "repeated-palette"] >= [1536]'
}

test_the_heatmap_shows_where_bits_go() {
    convert -size 300x100 xc:gray \( -size 300x100 xc: -seed 1 +noise Random \) -append half.gif
    lzgif inspect half.gif --heatmap a.png
    light() { convert a.png -crop "$1" -colorspace gray -format '%[fx:int(100*mean)]' info:; }
    [ "$(light 300x90+0+0)" -lt 25 ]
    [ "$(light 300x90+0+110)" -gt 70 ]
    [ "$(identify -format %h a.png)" -gt 200 ]
    lzgif inspect "$SAMPLES/orbit.gif" --heatmap all.png
    lzgif inspect "$SAMPLES/orbit.gif" --frame 3 --heatmap one.png
    [ "$(cksum <all.png)" != "$(cksum <one.png)" ]
}

make_hostile() {
    hostile=$'=<!--<script>"\',\e[2J\n\xff.gif'
    lzgif encode "$SAMPLES/orbit" -o "$hostile" \
        --comment $'=1+1</script><img src=x onerror="window.hit=1">,"\e[2J\n\xff\xe2\x80\xae'
}

test_names_and_comments_stay_text() {
    make_hostile
    for report in '' --blocks '--blocks --csv' --json; do
        lzgif inspect "$hostile" $report >printed
        [ -z "$(tr -d ' -~\n' <printed)" ]
    done
    lzgif inspect "$hostile" --json | holds 'g["file"].endswith("\x1b[2J\n\xff.gif") and
        g["comments"][0].endswith(">,\"\x1b[2J\n\xff\u202e")'
    lzgif inspect "$hostile" --blocks --csv | python3 -c 'import csv, sys
[text] = [row["text"] for row in csv.DictReader(sys.stdin) if row["text"]]
assert text.startswith("\x27=1+1</script>") and text.endswith(r"\x0a\xff\xe2\x80\xae"), text'
}

test_a_listing_ends_with_its_reader() {
    head -c 20M /dev/zero | lzgif compress - --method lzw -o a.Z
    lzgif inspect a.Z --codes --json | head -1 >first || [ "${PIPESTATUS[0]}" -eq 141 ]
    holds 'g["code"] == 0' <first
    (trap '' PIPE; lzgif inspect a.Z --codes --json || echo $? >status) | head -1 >first
    [ "$(cat status)" -eq 1 ]
}

test_a_page_keeps_its_first_frame_and_the_costliest() {
    kept() { lzgif inspect large.gif --html - "$@" | grep -o 'e":[0-9]*,"tr' | tr -dc '0-9\n'; }
    noise $((400 * 300 * 4 * 30)) |
        ff -f rawvideo -pix_fmt rgb0 -s 400x300 -i - -vf "drawbox=t=fill:h=99:enable='lt(n,25)'" \
            large.gif
    [ "$(lzgif inspect large.gif --html - | wc -c)" -lt 20000000 ]
    [ "$(kept | wc -l)" -lt 30 ]
    [ "$(kept | sed -n 1,6p | sort -n | xargs)" = '0 25 26 27 28 29' ]
    [ "$(kept --frame 7 | sed -n 1p)" = 7 ]
}

test_a_cut_is_blamed_on_the_frame_that_it_is_in() {
    make_tiny
    for size in $(seq 26 $(($(wc -c <tiny.gif) - 2))); do
        head -c "$size" tiny.gif | lzgif inspect - --json 2>/dev/null |
            holds '[f["frame"] for f in g["faults"]] == [0]'
    done
}
