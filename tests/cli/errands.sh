# Sheets, named places, and the warnings about what was typed but hardly meant.

test_a_sheet_goes_out_and_comes_back() {
    lzgif encode "$SAMPLES"/orbit/0[0-4].png --width 20 --height 10 --fit stretch --one-palette \
        --colors 99 --keep-duplicates -o a.gif
    lzgif decode a.gif --columns 3 -o sheet.png
    montage a.gif -coalesce -tile 3x -geometry +0+0 -background none PNG32:theirs.png
    cmp <(convert sheet.png rgba:-) <(convert theirs.png rgba:-)
    lzgif encode sheet.png --cells 20x10 --fps 4 -o b.gif
    cmp <(ours b.gif) <(ours a.gif)
    fact b.gif 'g["duration_ms"]' 1250
    lzgif encode sheet.png -o sheet.gif
    cmp <(encoded sheet.gif --cells 20x10) <(ours a.gif)
    lzgif decode a.gif --columns 9 --frames 1-2 --scale 50% -o row.png
    [ "$(identify -format %wx%h row.png)" = 20x5 ]
    warns 'no whole number' lzgif encode sheet.png --cells 25x10 -o b.gif
    fails 1 'holds no cell' lzgif encode sheet.png --cells 61x10 -o c.gif
    fails 2 'one PNG' lzgif decode a.gif --columns 3 -o frames/
    fails 1 max-pixels lzgif decode a.gif --columns 3 --max-pixels 1000 -o c.png
}

test_only_a_sheets_last_cells_can_be_empty() {
    sheet() { convert "${@/#/xc:}" +append PNG32:a.png; }
    sheet red none red none none
    lzgif encode a.png --cells 1x1 -o a.gif
    [ "$(reds a.gif)" = '255 0 255' ]
    sheet white red white white white red white white
    lzgif encode a.png --cells 2x1 -o a.gif
    fact a.gif 'g["frame_count"]' 3
    sheet red black red
    lzgif encode a.png --cells 1x1 -o a.gif
    [ "$(reds a.gif)" = '255 0 255' ]
}

test_named_places_are_imagemagicks() {
    convert -size 21x11 xc:blue a.png
    convert -size 3x3 xc:red logo.png
    for pair in top-left:NorthWest top:North top-right:NorthEast left:West center:Center \
        right:East bottom-left:SouthWest bottom:South bottom-right:SouthEast; do
        cmp <(encoded a.png --overlay logo.png --at ${pair%:*}) \
            <(convert a.png logo.png -gravity ${pair#*:} -composite -depth 8 rgba:-)
    done
    cmp <(encoded logo.png --overlay a.png --at center) <(convert -size 3x3 xc:blue -depth 8 rgba:-)
    fails 2 bottom-right lzgif encode a.png --overlay logo.png --at middle
}

test_an_option_given_twice_is_warned_of() {
    make_small
    warns "--width is given twice; '9' holds" lzgif encode --width 8 small.png --width=9 -o a.gif
    fact a.gif 'g["width"]' 9
    warns --output lzgif decode a.gif -o a.png -o b.png
    is_silent lzgif encode small.png --delay 500 --delay 500 --start 0.1 --start 100ms -o a.gif
    is_silent lzgif encode small.png --width 8 --width 9 -o a.gif --quiet
}

test_a_gif_under_another_name_is_warned_of() {
    make_small
    warns "'lzgif decode'" lzgif encode small.png -o a.WebP
    prints "'lzgif decode'" lzgif optimize a.WebP -o a.mp4
    is_silent lzgif encode small.png -o a.tmp
    is_silent lzgif optimize a.WebP --in-place --quiet
}

test_blurring_pixel_art_is_warned_of() {
    make_small
    lzgif encode small.png -o a.gif
    warns '--filter nearest' lzgif encode small.png --scale 4 -o b.gif
    warns '--filter nearest' lzgif encode a.gif --width 66 -o b.gif
    warns '--filter nearest' lzgif decode a.gif --height 63 -o b.png
    prints '--filter nearest' lzgif optimize a.gif --scale 2 -o b.gif
    is_silent lzgif encode small.png --scale 4 --filter smooth -o b.gif
    is_silent lzgif encode small.png --scale 1.5 -o b.gif
    is_silent lzgif decode "$SAMPLES/dusk.gif" --scale 2 -o b.png
}

test_a_lists_bad_times_are_named() {
    make_small
    while IFS='|' read -r list message; do
        printf "$list" >list.csv
        fails 1 "$message" lzgif encode list.csv
    done <<'TABLE'
file,delay\nsmall.png,n/a\n|line 2: 'n/a' is no delay
small.png not known\n|line 1: 'not known' is no delay
small.png -5\n|'-5' is no delay
lost.png n/a\n|no file
file,start\nsmall.png,soon\n|line 2: its start
file,start,duration\nsmall.png,1,0\n|line 2: its duration
file,start,end\nsmall.png,2,1\n|line 2: its end
TABLE
}

test_the_limit_on_memory_is_not_taken_for_damage() {
    needs_process_limit
    convert "$SAMPLES/dusk.png" -resize 1200x800! -write a.webp -write a.bmp -write a.tiff \
        -interlace plane a.jpg
    lzgif encode a.bmp --width 50 --max-memory 60MB -o a.gif
    local refusals=0
    for name in a.webp a.bmp a.tiff a.jpg; do
        for limit in 2 4 6 8; do
            lzgif encode $name --width 50 --max-memory ${limit}MB -o a.gif 2>said ||
                { grep -qF -- --max-memory said && refusals=$((refusals + 1)); }
        done
    done
    [ $refusals -ge 4 ]
}

test_a_missing_plugin_of_libheif_is_named() {
    needs_linux
    [[ $(lzgif --version) == *'libheif: yes'* ]] || skip 'there is no libheif'
    make_small
    heif-enc small.png -o a.heic
    mkdir libraries
    sed -n 's/^ *X(\(heif_[a-z_]*\)).*/long \1(void) { return 0; }/p' \
        "$ROOT/tools/input/picture/heif.c" | cc -shared -x c - -o libraries/libheif.so.1
    export LD_LIBRARY_PATH=$PWD/libraries
    prints 'libheif: no; install its HEVC plugin' lzgif --version
    fails 1 libheif-plugin-libde265 lzgif encode a.heic
}
