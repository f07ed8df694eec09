# --palette and --one-palette, with the colours as ImageMagick finds them.

colors_of() {
    convert "$1" -coalesce -append -unique-colors -depth 8 rgb:- | od -An -v -tx1 -w3 | tr -d ' ' |
        sort | xargs
}

make_four() {
    convert xc:'#111' xc:'#eee' xc:'#c22' xc:'#35c' +append -strip PNG24:near.png
}

test_palettes_are_read_as_editors_save_them() {
    make_four
    while read -r text; do
        printf "$text" >p.txt
        lzgif encode near.png --palette p.txt --dither 0 -o a.gif
        [ "$(colors_of a.gif)" = '000000 3250c8 c82828 ffffff' ]
    done <<'TEXTS'
GIMP Palette\r\nName: 4\r\nColumns: 2\r\n#abc\r\n  0 0 0\tink\r\n255 255 255\n200 40 40\n50 80 200
\xEF\xBB\xBF#000000\rFFFFFF\r\r#C82828 decade\r0x3250c8\r
JASC-PAL\r\n0100\r\n4\r\n0 0 0\r\n255 255 255\r\n200 40 40\r\n50 80 200\r\n
;paint.net Palette File\n;Colors: 4\nFF000000\nFFFFFFFF\nFFC82828\nFF3250C8\n
# mine\n#000 ; #0f0\n#fff, #c82828ff, #3250c8\n#fff\n
Hex,Name\n"#000000",black\n"#ffffff",white\n,\n#c82828,\n#3250c8;blue\n
0,0,0\n255;255;255\n200 40 40 ; red\n50\t80\t200\n
TEXTS
    printf '#000\n#fff\n#c82828\n#3250c8\n' | iconv -t UTF-16 >wide.txt
    convert xc:black xc:white xc:'#c82828' xc:'#3250c8' xc:none +append -strip PNG32:p.png
    for file in wide.txt p.png; do
        cat $file | lzgif encode near.png --palette - --dither 0 -o a.gif
        [ "$(colors_of a.gif)" = '000000 3250c8 c82828 ffffff' ]
    done
}

test_a_wrong_palette_is_named_by_its_line() {
    make_four
    while IFS=: read -r text message; do
        printf "$text" >p.txt
        fails 1 "$message" lzgif encode near.png --palette p.txt
    done <<'TEXTS'
#000\n#12345g\n:line 2
#000\n\n1122\n:line 3
GIMP Palette\n0 0 256\n:line 2
; nothing\n:no colours
\0\1\2\3\4:a palette is
TEXTS
    seq 100000 100256 >p.txt
    fails 1 'line 257' lzgif encode near.png --palette p.txt
    fails 1 'more than 256' lzgif encode near.png --palette "$SAMPLES/dusk.png"
}

test_black_and_white_are_mixed_into_greys() {
    printf '#000\n#fff\n' >p.txt
    convert -size 96x96 gradient:gray20-gray80 -depth 8 -strip PNG24:ramp.png
    lzgif encode ramp.png --palette p.txt -o a.gif
    [ "$(colors_of a.gif)" = '000000 ffffff' ]
    close_to 20 <(convert a.gif -scale 6x6 gray:-) <(convert ramp.png -scale 6x6 gray:-)
}

test_one_palette_serves_the_last_frame_as_the_first() {
    for number in $(seq 10 49); do dot $number.ppm $((5 * number)); done
    printf 'P6 1 1 255\n\0\377\0' >50.ppm
    lzgif encode ./*.ppm --one-palette --colors 8 -o a.gif
    gifsicle -I a.gif >report
    grep -q 'global color table \[8\]' report
    [ "$(grep -c local report)" -eq 0 ]
    ours a.gif | tail -c 4 | cmp - <(printf '\0\377\0\377')
}
