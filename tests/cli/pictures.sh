# Each format of picture, against ffmpeg, ImageMagick or known pixels.

test_stills_are_exact() {
    make_small
    theirs small.png >small.rgba
    convert small.png -interlace PNG PNG48:deep.png
    convert small.png -depth 16 deep.ppm
    for name in a.bmp a.tga a.ppm a.pam a.tiff; do
        convert small.png -orient TopLeft $name
    done
    cwebp -quiet -lossless small.png -o a.webp
    convert small.png -type palette -compress rle BMP3:runs.bmp
    encoded runs.bmp | cmp - small.rgba
    for name in deep.png deep.ppm a.bmp a.tga a.ppm a.pam a.tiff a.webp; do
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

test_profiles_count_in_every_format() {
    make_p3_profile
    convert -size 16x16 xc:'rgb(200,100,50)' -strip PNG24:plain.png
    convert plain.png -profile p3.icc -type truecolor a.tif
    convert plain.png -profile p3.icc -type truecolor a.bmp
    convert plain.png -profile p3.icc -type palette -compress rle runs.bmp
    convert plain.png -profile p3.icc -quality 100 a.jpg
    cwebp -quiet -lossless plain.png -o plain.webp
    webpmux -set icc p3.icc plain.webp -o a.webp
    avifenc -l --icc p3.icc plain.png a.avif >/dev/null
    avifenc -d 10 --min 0 --max 0 --cicp 12/13/6 plain.png codes.avif >/dev/null
    heif-enc -q 95 a.jpg -o a.heic >/dev/null
    with_chunk plain.png cICP 'bytes([12, 13, 0, 1])' >codes.png
    ff -loop 1 -i plain.png -frames:v 2 -f apng plain.apng
    with_chunk plain.apng iCCP 'b"p3\0\0" + zlib.compress(open("p3.icc", "rb").read())' >a.apng
    for name in a.tif a.bmp runs.bmp a.webp a.avif codes.avif a.heic codes.png a.apng; do
        close_to 2 <(encoded $name | tail -c 4) <(printf '\xd8\x5d\x1a\xff')
        close_to 1.5 <(encoded $name --ignore-profile | tail -c 4) <(printf '\xc8\x64\x32\xff')
    done
}

# sRGB's 160, 60, 40 in BT.2020 and PQ.
test_hdr_pictures_are_tone_mapped() {
    convert -size 16x16 xc:'rgb(43.6%,32.1%,25.6%)' -depth 16 -strip PNG48:plain.png
    with_chunk plain.png cICP 'bytes([9, 16, 0, 1])' >a.png
    avifenc -d 10 --min 0 --max 0 --cicp 9/16/9 plain.png a.avif >/dev/null
    for name in a.png a.avif; do
        close_to 1.5 <(encoded $name | tail -c 4) <(printf '\xa0\x3c\x28\xff')
    done
}

test_orientation_counts_in_every_format() {
    make_small
    printf 'MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0' >exif
    with_chunk small.png eXIf 'open("exif", "rb").read()' >a.png
    ff -loop 1 -i small.png -frames:v 2 -f apng plain.apng
    with_chunk plain.apng eXIf 'open("exif", "rb").read()' >a.apng
    cwebp -quiet -lossless small.png -o plain.webp
    webpmux -set exif exif plain.webp -o a.webp
    avifenc -l --irot 3 small.png a.avif >/dev/null
    for name in a.png a.apng a.webp a.avif; do
        encoded $name | cmp - <(convert small.png -rotate 90 rgba:-)
    done
    for turn in top-right bottom-right bottom-left left-top right-top right-bottom left-bottom; do
        for type in truecolor palette; do
            convert small.png -orient $turn -type $type a.tif
            encoded a.tif | cmp - <(convert small.png -orient $turn -auto-orient rgba:-)
        done
    done
}

test_alpha_in_every_format() {
    convert -size 16x8 xc:'rgba(200,200,200,0.6)' xc:none -append PNG32:a.png
    convert a.png a.pam
    convert a.png -type truecoloralpha a.tif
    convert a.png -type truecoloralpha -define tiff:alpha=associated multiplied.tif
    convert a.png -type grayscalealpha -depth 16 grey.tif
    convert a.png -type truecoloralpha -interlace plane planes.tif
    cwebp -quiet -lossless a.png -o a.webp
    avifenc -l a.png a.avif >/dev/null
    heif-enc -L a.png -o a.heic >/dev/null
    for name in a.pam a.tif multiplied.tif grey.tif planes.tif a.webp a.avif a.heic; do
        close_to 0.6 <(encoded $name --matte blue) <(encoded a.png --matte blue)
    done
}

test_tiff_of_every_kind() {
    make_small
    while read -r tolerance options; do
        convert small.png $options a.tif
        close_to $tolerance <(encoded a.tif) <(convert a.tif -colorspace sRGB -depth 8 rgba:-)
    done <<'TABLE'
0 -type truecolor -define tiff:tile-geometry=16x16 -compress zip
0 -type truecolor -define tiff:rows-per-strip=4 -define tiff:endian=msb -depth 16
0 -type palette -define tiff:tile-geometry=16x16
0 -monochrome -compress group4
0 -colorspace gray -depth 8
1.5 -type truecolor -compress jpeg -quality 95
1.5 -colorspace cmyk
TABLE
    for bits in 16 32 64; do
        convert small.png -type truecolor -define quantum:format=floating-point -depth $bits \
            -compress zip real.tif
        cmp <(encoded real.tif) <(encoded small.png)
    done
    convert small.png TIFF64:big.tif
    convert small.png -type truecolor rgb.tif
    tiffcp -c jpeg:95 -r 16 rgb.tif ycbcr.tif
    close_to 2 <(encoded ycbcr.tif) <(convert ycbcr.tif -colorspace sRGB -depth 8 rgba:-)
    cmp <(encoded big.tif) <(encoded small.png)
    for red in 1 2 3; do dot $red.ppm $red; done
    convert 1.ppm 2.ppm 3.ppm small.png pages.tif
    tiffset -d 3 -s SubfileType 1 pages.tif
    lzgif encode - -o a.gif <pages.tif
    [ "$(reds a.gif)" = '1 2 3' ]
    fact a.gif 'g["duration_ms"]' 300
    fails 1 --max-frames lzgif encode pages.tif --max-frames 2
}

test_animated_webp() {
    convert -size 8x8 xc:red PNG32:1.png
    convert -size 8x4 xc:lime xc:none -append PNG32:2.png
    convert -size 8x8 xc:blue PNG32:3.png
    img2webp -loop 3 -d 250 1.png -d 40 2.png -d 5 3.png -o a.webp
    lzgif encode a.webp -o a.gif
    cmp <(ours a.gif) <(convert 1.png 2.png 3.png -depth 8 rgba:-)
    fact a.gif 'g["plays"], *[f["delay"] for f in g["frames"]]' '3 25 4 10'
    fails 1 --max-frames lzgif encode a.webp --max-frames 2 -o b.gif
    fails 1 --max-pixels lzgif encode a.webp --max-pixels 63 -o b.gif
}

test_jpeg_of_every_kind() {
    convert "$SAMPLES/dusk.png" -resize 16x16! a.ppm
    cjpeg a.ppm >plain.jpg
    for options in -arithmetic -progressive '-restart 1B'; do
        cjpeg $options a.ppm | encoded - | cmp - <(djpeg plain.jpg | encoded -)
    done
    # A webcam leaves out the Huffman tables, which are the standard's.
    python3 -c 'a = open("plain.jpg", "rb").read()
open("webcam.jpg", "wb").write(a[:a.index(b"\xff\xc4")] + a[a.index(b"\xff\xda"):])'
    cmp <(encoded webcam.jpg) <(encoded plain.jpg)
}

test_a_picture_that_lacks_only_its_end() {
    make_small
    convert small.png -resize 16x16! small.jpg
    ff -loop 1 -i small.png -frames:v 2 -f apng small.apng
    for cut in small.png:1 small.png:12 small.png:14 small.png:19 small.jpg:2 small.apng:12; do
        head -c -${cut#*:} ${cut%:*} >cut
        warns 'lacks its end' lzgif encode cut --quality 100 -o a.gif
        cmp <(ours a.gif) <(encoded ${cut%:*})
        fails 1 '--strict refuses' lzgif encode cut --strict
    done
    head -c -40 small.png >cut
    fails 1 'cut short' lzgif encode cut
}

test_lossy_pictures_are_not_kept_exactly() {
    convert "$SAMPLES/dusk.png" -resize 64 -colorspace gray grey.png
    convert grey.png a.jpg
    cwebp -quiet grey.png -o a.webp
    for name in a.jpg a.webp; do
        cmp <(lzgif encode $name -o -) <(lzgif encode $name --quality 80 -o -)
    done
    cwebp -quiet -lossless grey.png -o exact.webp
    cmp <(lzgif encode exact.webp -o - | ours -) <(convert grey.png -depth 8 rgba:-)
}

test_libraries_are_loaded_on_first_use() {
    [ "$(lzgif --version | grep -c ': yes$')" -eq 6 ]
    LD_DEBUG=files lzgif encode "$SAMPLES/star.png" -o a.gif 2>loaded
    grep -q libpng loaded
    [ "$(grep -cE 'lib(jpeg|webp|tiff|heif|ass)' loaded)" -eq 0 ]
}

# An empty file of a library's name hides the real one.
test_a_missing_library_is_named() {
    needs_linux
    make_small
    convert small.png -resize 16x16! -sampling-factor 1x1 a.jpg
    cjpeg -arithmetic <(convert small.png ppm:-) >arithmetic.jpg
    convert small.png a.tif
    heif-enc small.png -o a.heic >/dev/null
    encoded a.jpg >a.rgba
    mkdir hidden
    touch hidden/lib{jpeg.so.{62,8},tiff.so.{5,6},heif.so.1,webpdemux.so.2}
    without() { LD_LIBRARY_PATH=$PWD/hidden "$LZGIF" "$@"; }
    [ "$(without --version | grep -c ': no; install it')" -eq 5 ]
    is_silent without encode a.jpg --quality 100 -o a.gif
    close_to 1 <(ours a.gif) a.rgba
    fails 1 'libjpeg-turbo may read it' without encode arithmetic.jpg
    fails 1 'it needs libheif; install it (Debian: libheif1)' without encode a.heic -o b.gif
    mkdir tools
    for tool in ffmpeg ffprobe; do
        printf '#!/bin/sh\nLD_LIBRARY_PATH= exec %s "$@"\n' "$(command -v $tool)" >tools/$tool
        chmod +x tools/$tool
    done
    PATH=$PWD/tools:$PATH warns 'without libtiff' without encode a.tif a.tif -o a.gif
    cmp <(ours a.gif) <(encoded small.png)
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
