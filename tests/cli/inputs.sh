# Folders, lists and pipes of frames.

test_folders_and_globs_are_in_natural_order() {
    mkdir d
    dot d/f1.PPM 1; dot d/f2.PPM 2; dot d/f10.PPM 10; dot d/.f0.PPM 99
    echo notes >d/notes.txt
    lzgif encode d -o d/out.gif
    lzgif encode d -o d/out.gif
    [ "$(reds d/out.gif)" = '1 2 10' ]
    lzgif encode d/f*.PPM -o a.gif
    [ "$(reds a.gif)" = '1 2 10' ]
    lzgif encode d/f2.PPM d/f10.PPM d/f1.PPM -o a.gif
    [ "$(reds a.gif)" = '2 10 1' ]
    lzgif encode a.gif d/out.gif -o b.gif
    [ "$(reds b.gif)" = '2 10 1 2 10' ]
}

test_lists_in_any_encoding() {
    mkdir d
    dot 'd/é b.ppm' 1; dot 'd/take 2' 2
    for encoding in UTF-8 UTF-16 UTF-16BE LATIN1; do
        printf '# frames\r\né b.ppm 250\r\n\r\n take 2\r\n"é b.ppm",1.5s' | iconv -f UTF-8 \
            -t $encoding >d/list
        lzgif encode d/list -o a.gif
        [ "$(reds a.gif)" = '1 2 1' ]
        fact a.gif '[f["delay"] for f in g["frames"]]' '[25, 10, 150]'
    done
    printf '\xef\xbb\xbftake 2\nmissing.png\n' >d/list
    fails 1 'line 2' lzgif encode d/list -o b.gif
}

test_lists_from_spreadsheets() {
    dot a.ppm 1; dot b.ppm 2
    printf '"a.ppm","500"\n,,\nb.ppm;33.333;\na.ppm,\n' >list
    lzgif encode list -o a.gif
    fact a.gif '[f["delay"] for f in g["frames"]]' '[50, 3, 10]'
    for delay in 1.500 0.5 2; do
        printf 'a.ppm\nb.ppm %s\n' $delay >list
        fails 1 "line 2: the delay $delay needs a unit" lzgif encode list -o b.gif
    done
    printf 'a.ppm 0s\n' >list
    fails 1 'more than 0' lzgif encode list -o b.gif
    printf 'a.ppm 5ms\n%.0s' 1 2 3 4 5 6 7 8 >list
    echo b.ppm 60 >>list
    lzgif encode list -o a.gif
    fact a.gif '[f["delay"] for f in g["frames"]]' '[4, 6]'
}

test_lists_with_a_header() {
    dot a.ppm 1; dot b.ppm 2
    while IFS='|' read -r text delays; do
        printf "$text" >list
        lzgif encode list -o a.gif
        fact a.gif '*[f["delay"] for f in g["frames"]]' "$delays"
    done <<'TABLE'
file,delay\na.ppm,500 ms\nb.ppm,1 s\n|50 100
"Datei";"Dauer"\r\n"a.ppm";"0.5 Sec"\r\n"b.ppm";40\r\n|50 4
sep=;\nimage;Duration (s)\na.ppm;12\nb.ppm;0.25\n|1200 25
Duration,Notes,File name\n500,"slow, then fast",a.ppm\n# b\n1\xc2\xa0s,,"b.ppm"\n|50 100
frame;path;seconds\n0;a.ppm;0,5\n1;b.ppm;\n|50 10
Filename\na.ppm\nb.ppm\n|10 10
TABLE
    for first in missing.ppm missing.ppm,500 missing,500 missing; do
        printf '%s\na.ppm\n' $first >list
        fails 1 'line 1: read as a list' lzgif encode list -o b.gif
    done
    printf 'a.ppm\nfile,delay\n' >list
    fails 1 'line 2' lzgif encode list -o b.gif
}

test_pictures_back_to_back_are_frames() {
    for red in 50 100 150; do
        for format in png ppm pgm pam jpg; do
            convert -size 1x1 "xc:gray($red)" -depth 8 -quality 100 $red.$format
        done
    done
    for format in png ppm pgm pam jpg; do
        cat {50,100,150}.$format >all
        cat all | is_silent lzgif encode - --quality 100 -o a.gif
        [ "$(reds a.gif)" = '50 100 150' ]
        fact a.gif 'g["duration_ms"]' 300
        lzgif encode all --quality 100 -o - | cmp - a.gif
        head -c -1 all | warns 'last picture is cut short' lzgif encode - --quality 100 -o a.gif
        [ "$(reds a.gif)" = '50 100' ]
    done
    { cat 50.jpg; printf '\0\0\r\n'; cat 100.png; echo; } | lzgif encode - --quality 100 -o a.gif
    [ "$(reds a.gif)" = '50 100' ]
    { cat 50.png; echo notes; cat 100.png; } >trailed
    cat trailed | warns 'followed by other data' lzgif encode - -o a.gif
    is_silent lzgif encode trailed -o a.gif
    fact a.gif 'g["frame_count"], g["frames"][0]["delay"]' '1 0'
}

# A phone appends a gain map or a preview to its photo, and lists it in an MPF segment or nowhere.
test_a_photo_is_one_frame() {
    convert -size 8x8 xc:gray photo.jpg
    convert -size 4x4 xc:white preview.jpg
    with_segment() { head -c 2 photo.jpg; printf "$1"; tail -c +3 photo.jpg; cat preview.jpg; }
    with_segment '\xff\xe2\0\x20MPF\0MM\0*\0\0\0\x08\0\1\xb0\1\0\4\0\0\0\1\0\0\0\2\0\0\0\0' >mpf.jpg
    with_segment '\xff\xe1\0\x16Exif\0\0MM\0*\0\0\0\x08\0\0\0\0\0\0' >exif.jpg
    cat mpf.jpg mpf.jpg | is_silent lzgif encode - --keep-duplicates -o a.gif
    fact a.gif 'g["frame_count"]' 2
    lzgif encode exif.jpg -o - | cmp - <(lzgif encode photo.jpg -o -)
}

test_dropped_frames_are_told_and_not_counted() {
    needs_linux
    for red in 1 2 3 4 5 6 7 8; do dot $red.ppm $red; done
    warns 'dropped 6 of 8 frames' lzgif encode ?.ppm --delay 5 -o a.gif
    lzgif encode ?.ppm --delay 5 --json -o a.gif |
        holds 'g["source_frames"] == 8 and g["frames"] == 2'
    fact a.gif 'g["frame_count"]' 2
    script -qec 'lzgif encode 1.ppm 1.ppm 2.ppm -o a.gif' /dev/null | grep -F '1x1, 2 frames'
    is_silent lzgif encode ?.ppm --delay 20 -o a.gif
    is_silent lzgif encode ?.ppm --start 95ms -o a.gif
    is_silent lzgif encode 1.ppm 1.ppm 1.ppm 1.ppm 2.ppm --delay 5,5,5,5,100 -o a.gif
}

test_strict_refuses_a_damaged_gif() {
    head -c 9000 "$SAMPLES/orbit.gif" >cut.gif
    fails 1 '--strict refuses' lzgif encode cut.gif --strict -o a.gif
    fails 1 '--strict refuses' lzgif optimize cut.gif --strict -o a.gif
    fails 1 '--strict refuses' lzgif optimize cut.gif --strict --width 9 -o a.gif
    { cat "$SAMPLES/terminal.gif"; echo harmless; } >odd.gif
    lzgif encode odd.gif --strict --duration 0.1 -o a.gif
}
