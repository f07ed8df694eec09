#!/bin/bash
# run.sh FUZZER LZGIF FOLDER LIMIT [TARGET...]: fuzzes each target from seeds made of the samples.
# LIMIT is a flag of libFuzzer's, such as -max_total_time=600. What it finds stays in FOLDER.
set -eu -o pipefail
fuzzer=$(realpath "$1")
lzgif=$(realpath "$2")
samples=$(realpath "$(dirname "$0")/../../samples")
mkdir -p "$3"
cd "$3"
limit=$4
shift 4
[ $# -gt 0 ] || set -- gif small giflib rewrite optimize convert encoder \
    lzw-{gif,tiff,unix,textbook} container round-trip apng y4m jpeg netpbm bmp-header list palette \
    subtitles frame-list gifsicle ffprobe ffmpeg-log inspect

# Targets take their choices from the end, where zeros ask for the defaults.
seed() { mkdir -p "$1" && { cat; head -c "${3:-0}" /dev/zero; } >"$1/seed-$2"; }
small() { "$lzgif" encode "$samples"/orbit/0[0-3].png --width "$@" -o -; }
ff() { ffmpeg -v error -nostdin -i "$samples/orbit/%02d.png" -frames:v 3 -s 12x9 "$@" -; }
text() { head -c 3000 "$samples/make.sh"; }
tiff() { convert "$samples/dusk.png" -resize 40 -depth 8 -compress lzw "$@" tiff:-; }

seed_gifs() {
    small 24 --comment seed | seed "$1" orbit "$2"
    small 30 --interlace --colors 4 | seed "$1" interlaced "$2"
    "$lzgif" encode "$samples/star.png" --width 32 -o - | seed "$1" star "$2"
    for disposal in background previous; do
        convert -dispose $disposal "$samples/star.png" -resize 12 -duplicate 1 -set page 20x20+3+4 \
            \( "$samples/dusk.png" -resize 8 -colors 4 \) gif:- | seed "$1" $disposal "$2"
    done
}

seed_gif() { seed_gifs gif 3 && seed gif terminal 3 <"$samples/terminal.gif"; }
seed_small() { seed_gifs small 2 && seed small terminal 2 <"$samples/terminal.gif"; }
seed_giflib() { seed_gifs giflib 0; }
seed_rewrite() {
    seed_gifs rewrite 1
    {
        small 8 | head -c -1
        printf '!\xff\x0bXMP DataXMP\3a\0c\0!\xff\x0bICCRGBG1012\1p\0!\1\1t\0;'
    } | seed rewrite extensions 1
}
seed_optimize() { seed_gifs optimize 1; }
# Here random choices follow each GIF, since zeros would ask for no edit.
seed_convert() {
    seed_gifs convert 0
    for gif in convert/seed-*[a-z]; do
        for number in $(seq 40); do
            { cat "$gif" && python3 -c "$RANDOM_BYTES" "$gif$number"; } >"$gif-$number"
        done
    done
}
RANDOM_BYTES='import random, sys; sys.stdout.buffer.write(random.Random(sys.argv[1]).randbytes(99))'
seed_encoder() { small 24 | "$lzgif" decode - --format indexed | seed encoder orbit; }
seed_round-trip() { text | seed round-trip text; }
seed_lzw-textbook() { text | seed lzw-textbook text 3; }
seed_lzw-tiff() { tiff | tail -c +9 | seed lzw-tiff dusk 2; }
# After its header, and up to its first clear, a .Z file reads much as GIF's codes do.
seed_lzw-gif() { text | "$lzgif" compress - --method lzw | tail -c +4 | seed lzw-gif text 2; }

seed_lzw-unix() {
    for bits in 9 10 16; do
        text | "$lzgif" compress - --method lzw --bits $bits | seed lzw-unix $bits 2
    done
}

seed_container() {
    text | "$lzgif" compress - --method lz77 | seed container lz77 1
    text | "$lzgif" compress - --method lz78 | seed container lz78 1
    text | "$lzgif" compress - --method lz78 --phrases 20 | seed container few 1
}

seed_apng() {
    small 12 | "$lzgif" decode - --format apng | seed apng ours
    for format in rgba pal8 gray; do
        ff -pix_fmt $format -f apng | seed apng $format
    done
    ff -c:v png -f image2pipe | seed apng stream
    ff -c:v png -pix_fmt rgb48be -frames:v 1 -f image2pipe |
        sed 's/IHDR.\{17\}/&\x00\x00\x00\x04cICP\x09\x10\x00\x01..../' | seed apng hdr
}

seed_y4m() {
    for format in yuv420p yuv411p yuva444p yuv422p10 gray16; do
        ff -pix_fmt $format -strict -1 -f yuv4mpegpipe | seed y4m $format
    done
    ff -vf setsar=2,setfield=tff -pix_fmt gray -f yuv4mpegpipe | seed y4m fields
}

seed_jpeg() {
    convert "$samples/star.png" -resize 8 -colorspace cmyk jpeg:- | seed jpeg cmyk
    {
        printf '\xFF\xD8\xFF\xE2\0\x12ICC_PROFILE\0\1\1ab\xFF\xE1\1\0Exif\0\0'
        convert "$samples/star.png" -resize 1 -orient right-top tiff:-
    } | seed jpeg turned
    {
        printf '\xFF\xD8\xFF\xE2\0\x20MPF\0MM\0*\0\0\0\x08\0\1\xB0\1\0\4\0\0\0\1\0\0\0\2\0\0\0\0'
        ff -c:v mjpeg -f image2pipe
    } | seed jpeg stream
}

seed_netpbm() {
    for kind in ppm:rgb24 pgm:gray16be pam:ya8; do
        ff -c:v ${kind%:*} -pix_fmt ${kind#*:} -f image2pipe | seed netpbm ${kind%:*}
    done
    convert "$samples/star.png" -resize 4 -colorspace cmyk -comment seed pam:- | seed netpbm inks
}

seed_bmp-header() {
    convert "$samples/star.png" -resize 2 bmp:- | sed s/BGRs/DEBM/ | seed bmp-header profile
}

seed_list() {
    printf 'file,delay (s)\r\n".",0.5\r\n# note\r\n.. 40 ms\r\n' | seed list header
    printf 'file;start;end\n.;0,5;1:30\n' | seed list parts
    printf '.;1/3s\n' | iconv -t UTF-16 | seed list wide
}

seed_palette() {
    printf 'GIMP Palette\r\nName: a\r\n#\r\n0 0 255 blue\r\n' | seed palette gimp
    printf 'JASC-PAL\n0100\n1\n1 2 3\n' | iconv -t UTF-16 | seed palette wide
    printf 'hex\n; note\n#abc, 0x123456 FF102030\n' | seed palette hex
}

seed_subtitles() {
    printf '1\r\n0:00:01,5 --> 0:00:02,0\r\n{\\an8}<i>a\\ {b}</i> &amp; \xe9\r\n' |
        seed subtitles plain
}

seed_frame-list() { printf '0, 3-5,8-,2-last,last' | seed frame-list ranges 1; }

seed_gifsicle() {
    printf '%s\0' -wO3 --crop 1,2+-3x4 --rotate-90 a '#-1-0' -d5 '#2' --delete '#1-' +x -cnote \
        --resize-fit=_x9 --scale 2x.5 --loop=3 | seed gifsicle merge
    printf '%s\0' -S9x9 -p1,2 -Dbg -t1,2,3 a --replace '#1-2' b '#0' --insert-before '#-1' c \
        --append d --done e | seed gifsicle changes
    printf '%s\0' -b --flip-h --crop 1,1-8,9 a -i '#1-2' -o b | seed gifsicle batch
}

seed_ffprobe() {
    for format in matroska avi 'mov -movflags frag_keyframe -metadata:s:v rotate=90'; do
        ff -c:v mpeg4 -vf setsar=2 -f $format | ffprobe -v quiet -of flat -show_streams \
            -show_format -show_frames -read_intervals %+#1 - | seed ffprobe "${format%% *}" 4
    done
}

seed_ffmpeg-log() {
    printf '%s\n' '[h264 @ 0x1] [error] no frame!' 'frame:1 pts:40000' lzgif=1 \
        '[warning] file:/dev/stdin: corrupt decoded frame' | seed ffmpeg-log lines 1
}

seed_inspect() {
    seed_gifs inspect 1
    tiff -define tiff:rows-per-strip=8 | seed inspect strips 1
    tiff -define tiff:tile-geometry=16x16 -define tiff:endian=msb | seed inspect tiles 1
    text | "$lzgif" compress - --method lzw | seed inspect unix 1
}

# A small quarantine lets large blocks be reused, which is several times as fast.
export ASAN_OPTIONS=${ASAN_OPTIONS:-quarantine_size_mb=16}
for target in "$@"; do
    "seed_$target"
    if ! FUZZ_TARGET=$target "$fuzzer" "$target" "$limit" -seed="${FUZZ_SEED:-1}" -max_len=12000 \
        -timeout=30 -close_fd_mask=3 -artifact_prefix="$target-" 2>"$target.log"; then
        tail -n 60 "$target.log"
        exit 1
    fi
    echo "$target: $(tail -n 1 "$target.log")"
done
