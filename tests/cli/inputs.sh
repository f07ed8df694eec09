# Each kind of input, against ffmpeg, ImageMagick or known pixels.

test_stills_are_exact() {
    make_small
    theirs small.png >small.rgba
    convert small.png -interlace PNG PNG48:deep.png
    convert small.png -depth 16 deep.ppm
    for name in a.bmp a.tga a.ppm a.tiff; do
        convert small.png -orient TopLeft $name
    done
    for name in deep.png deep.ppm a.bmp a.tga a.ppm a.tiff; do
        encoded $name | cmp - small.rgba
        head -c $(($(wc -c <$name) * 2 / 3)) $name >cut
        fails 1 'cut: ' lzgif encode cut -o cut.gif
    done
}

# with_chunk PNG TYPE EXPRESSION: adds a chunk after the header.
with_chunk() {
    python3 - "$@" <<'PYTHON'
import struct, sys, zlib
png, body = open(sys.argv[1], "rb").read(), sys.argv[2].encode() + eval(sys.argv[3])
chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
sys.stdout.buffer.write(png[:33] + chunk + png[33:])
PYTHON
}

# A profile with Display P3's corners and a gamma of 2.2.
make_p3_profile() {
    python3 - >p3.icc <<'PYTHON'
import struct, sys
xyz = lambda *v: b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(x * 65536) for x in v))
curve = b"curv\0\0\0\0\0\0\0\1\2\x33\0\0"
tags = {b"wtpt": xyz(.9642, 1, .8249), b"rXYZ": xyz(.5151, .2412, -.0011), b"rTRC": curve,
        b"gXYZ": xyz(.2920, .6922, .0419), b"bXYZ": xyz(.1571, .0666, .7841), b"gTRC": curve,
        b"bTRC": curve, b"cprt": b"text\0\0\0\0" + bytes(range(32, 127)) + b"\0"}
table, data = b"", b""
for name, body in tags.items():
    table += name + struct.pack(">2I", 132 + 12 * len(tags) + len(data), len(body))
    data += body
header = struct.pack(">I4xI", 132 + len(table + data), 0x02100000) + b"mntrRGB XYZ " + bytes(12) + \
    b"acsp" + bytes(28) + tags[b"wtpt"][8:] + bytes(48)
sys.stdout.buffer.write(header + struct.pack(">I", len(tags)) + table + data)
PYTHON
}

test_colours_become_srgb() {
    convert -size 1x1 xc:'rgb(200,100,50)' -strip PNG24:plain.png
    with_chunk plain.png gAMA 'struct.pack(">I", 100000)' >linear.png
    close_to 0.5 <(encoded linear.png) <(printf '\xe5\xa8\x7a\xff')
    with_chunk plain.png gAMA 'struct.pack(">I", 45455)' >usual.png
    cmp <(encoded usual.png) <(printf '\xc8\x64\x32\xff')
    make_p3_profile
    with_chunk plain.png iCCP 'b"p3\0\0" + zlib.compress(open("p3.icc", "rb").read())' >p3.png
    close_to 1 <(encoded p3.png) <(printf '\xd8\x5d\x1a\xff')
    cmp <(encoded p3.png --ignore-profile) <(encoded plain.png)
    convert plain.png -profile p3.icc -quality 100 p3.jpg
    close_to 1.5 <(encoded p3.jpg) <(encoded p3.png)
    with_chunk plain.png gAMA 'b"x"' >odd.png
    prints warning lzgif encode odd.png -o odd.gif
}

test_apng_is_read_as_ffmpeg_reads_it() {
    ff -i "$SAMPLES/orbit/%02d.png" -vf crop=16:14:180:50 -frames:v 6 -plays 2 -f apng a.png
    lzgif encode a.png --keep-duplicates -o a.gif
    cmp <(ours a.gif) <(theirs a.png)
    fact a.gif 'g["plays"], g["duration_ms"]' '2 240'
    head -c -20 a.png >cut.png
    fails 1 'cut.png: frame 5' lzgif encode cut.png
}

test_jpeg_is_turned_upright() {
    convert "$SAMPLES/dusk.png" -resize 18x14! -interlace JPEG -sampling-factor 1x1 a.jpg
    for turn in 1 2 3 4 5 6 7 8; do
        { head -c 2 a.jpg
          printf "\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01"
          printf "\x01\x12\0\x03\0\0\0\x01\0\x0$turn\0\0\0\0\0\0"
          tail -c +3 a.jpg; } >turned.jpg
        close_to 1 <(encoded turned.jpg) <(convert turned.jpg -auto-orient -depth 8 rgba:-)
    done
    convert a.jpg -colorspace CMYK inks.jpg
    close_to 1.5 <(encoded inks.jpg) <(convert inks.jpg -colorspace sRGB -depth 8 rgba:-)
    head -c 400 a.jpg >cut.jpg
    fails 1 'cut.jpg: ' lzgif encode cut.jpg
}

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
    head -c -10 a.y4m >cut.y4m
    fails 1 'cut.y4m: frame 2 is cut short' lzgif encode cut.y4m
    head -c 100 /dev/zero | fails 1 'frame 1 is cut short' lzgif encode - --size 4x4 -o raw.gif
}

test_video_keeps_its_times_and_rotation() {
    local name='-i;$(x) concat:%d.mp4'
    ff -i "$SAMPLES/orbit/%02d.png" -frames:v 4 -vf 'crop=16:14:180:50,setpts=N*N*2' \
        -vsync passthrough -c:v mpeg4 -q:v 1 a.mp4
    ff -i a.mp4 -c copy -metadata:s:v rotate=90 b.mp4
    cp -- b.mp4 "$name"
    lzgif encode --keep-duplicates -o a.gif -- "$name"
    fact a.gif '[f["delay"] for f in g["frames"]]' '[8, 24, 40, 40]'
    close_to 0.5 <(ours a.gif) <(theirs b.mp4)
    cat b.mp4 | lzgif encode - --keep-duplicates | cmp - a.gif
    fails 1 'this is MP4, and it needs ffmpeg' env PATH=/nowhere "$LZGIF" encode a.mp4 -o c.gif
    head -c 600 a.mp4 >cut.mp4
    fails 1 'cut.mp4: ' lzgif encode cut.mp4
}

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
Filename\na.ppm\nb.ppm\n|10 10
TABLE
    for first in missing.ppm missing.ppm,500 missing,500 missing; do
        printf '%s\na.ppm\n' $first >list
        fails 1 'line 1: read as a list' lzgif encode list -o b.gif
    done
    printf 'a.ppm\nfile,delay\n' >list
    fails 1 'line 2' lzgif encode list -o b.gif
}
