# Video through ffmpeg. Each frame of a film is one grey that tells its number.

X264='-c:v libx264 -preset veryfast -qp 4 -sc_threshold 0 -pix_fmt yuv420p'
X265='-c:v libx265 -pix_fmt yuv420p -x265-params log-level=0:qp=4:scenecut=0:bframes=0'

# film NAME FRAMES OPTION...: of $size pixels, at $rate frames a second.
film() {
    ff -f lavfi -i "color=s=${size:-32x16}:r=${rate:-10},format=gbrp,
        geq=r=10+4*mod(N\,60):g=10+4*mod(N\,60):b=10+4*mod(N\,60),trim=end_frame=$2" "${@:3}" "$1"
}

# timeline GIF: each frame's number and its hundredths of a second, as in "0:10 1:20".
timeline() {
    python3 - <(lzgif info --json "$1") <(ours "$1") <<'PYTHON'
import json, sys
g, rgba = json.load(open(sys.argv[1])), open(sys.argv[2], "rb").read()
size, centre = 4 * g["width"] * g["height"], 4 * (g["height"] // 2 * g["width"] + g["width"] // 2)
print(*(f"{round((rgba[i * size + centre + 1] - 10) / 4)}:{frame['delay']}"
        for i, frame in enumerate(g["frames"])))
PYTHON
}

# plays TIMELINE INPUT OPTION...: and nothing is said.
plays() {
    is_silent lzgif encode --quality 100 "${@:2}" -o out.gif
    [ "$(timeline out.gif)" = "$1" ]
}

evenly() { seq -f %g:10 "$@" | xargs; }
retime() { ff -i "$1" -c copy -bsf:v "setts=${3//,/\\,}" "$2"; }

test_containers_and_codecs() {
    while read -r name options; do
        film $name 30 -g 10 $options
        plays "$(evenly 0 29)" $name --strict
        plays '17:5 18:10 19:5' $name --start 1.75 --duration 0.2
        plays '21:20 23:20 25:20 27:20 29:10' $name --start 2.1 --fps 5
    done <<TABLE
a.mp4 $X264 -bf 2
a.ts $X264 -bf 2
a.avi $X264 -bf 2
b.avi -c:v mpeg4 -q:v 1 -bf 2
a.mpg -c:v mpeg2video -q:v 1 -bf 2
a.flv $X264
a.webm -c:v libvpx -qmin 0 -qmax 4 -crf 4 -pix_fmt yuv420p
a.nut -c:v ffv1
a.ivf -c:v libvpx-vp9 -lossless 1 -pix_fmt yuv420p
TABLE
}

test_time_counts_from_the_first_frame() {
    film a.mkv 10 $X264
    ff -f lavfi -i sine=d=3 -itsoffset 0.73 -i a.mkv -c:v copy -c:a pcm_s16le late.mkv
    plays "$(evenly 0 9)" late.mkv
    plays '0:30 3:30 6:30 9:10' late.mkv --fps 10/3
    plays '6:10 7:10' late.mkv --start 0.6 --duration 0.2
    plays '8:10 9:10 0:10' a.mkv late.mkv --start 0.8 --duration 0.3
    plays '9:20 1:20 3:20' a.mkv late.mkv --start 0.9 --duration 0.6 --fps 5
    plays '0:10 4:10 8:5' a.mkv --speed 4 --fps 10
    plays '3:50 4:50' a.mkv --delay 500 --start 1.5 --duration 1
    fails 1 'past the end; the source lasts 1.00' lzgif encode a.mkv --start 9 --fps 2
}

test_held_frames_keep_their_time() {
    for name in held.mp4 held.mkv; do
        film even-$name 6 $X264 -bf 0 -g 2
        retime even-$name $name 'ts=PTS+gte(N,3)*40/TB:duration=if(eq(N,5),3/TB,DURATION)'
        plays '0:10 1:10 2:4010 3:10 4:10 5:300' $name
        plays '2:100' $name --start 30 --duration 1
        plays '5:150' $name --start 42
        plays '0:700 2:3500 5:150' $name --fps 1/7
    done
    film one.mp4 1 $X264
    retime one.mp4 still.mp4 'duration=5/TB'
    plays '0:500' still.mp4
}

test_times_that_repeat_or_go_back() {
    film a.mkv 6 $X264 -bf 0
    retime a.mkv repeated.mkv 'ts=if(eq(N,3),PREV_OUTPTS,PTS)'
    plays '0:10 1:10 2:5 3:15 4:10 5:10' repeated.mkv --strict
    # No muxer writes this, so frame 3's time is changed in its block.
    python3 -c 'a = open("a.mkv", "rb").read()
open("back.mkv", "wb").write(a.replace(b"\x81\x01\x2c\x00", b"\x81\x00\x32\x00"))'
    cmp -s a.mkv back.mkv && false
    plays '0:10 1:10 2:5 3:15 4:10 5:10' back.mkv
    film a.ts 6 $X264 -bf 0
    cat a.ts a.ts >twice.ts
    lzgif encode twice.ts --quality 100 -o a.gif
    [ "$(timeline a.gif)" = "$(evenly 0 5) $(evenly 0 5)" ]
}

# The beginning is spoilt, so decoding it would not go unnoticed.
test_a_late_start_seeks() {
    film a.mp4 120 $X264 -g 10
    poke a.mp4 1000 '\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377'
    fails 1 '--strict' lzgif encode a.mp4 --strict
    plays '50:10 51:10' a.mp4 --start 11 --duration 0.2 --strict
    film open.mkv 50 $X264 -x264-params open-gop=1:keyint=12:scenecut=0:bframes=3:b-adapt=0
    for first in 23 26 27; do
        plays "$(evenly $first $((first + 1)))" open.mkv --start ${first}00ms --duration 0.2
    done
}

test_damage_is_one_warning() {
    film a.mkv 40 $X264 -g 5 -bf 0
    film a.mp4 40 $X264 -g 5 -bf 0 -movflags faststart
    for name in a.mkv a.mp4; do
        head -c -250 $name >cut
        warns 'the video is damaged' lzgif encode cut --quality 100 -o a.gif
        [[ "$(timeline a.gif)" =~ ^"$(evenly 0 19)"( [23][0-9]:10)*$ ]]
        fails 1 '--strict refuses' lzgif encode cut --strict
    done
    for codec in "$X264" "$X265"; do
        film a.ts 30 $codec -g 10 -bf 0
        tail -c +$((188 * 20 + 1)) a.ts >late.ts
        warns 'the video is damaged' lzgif encode late.ts --quality 100 -o a.gif
        [ "$(timeline a.gif)" = "$(evenly 10 29)" ]
    done
    ff -ss 1.25 -i a.mp4 -t 0.5 -c copy trimmed.mp4
    is_silent lzgif encode trimmed.mp4 --strict --quality 100 -o a.gif
    [[ "$(timeline a.gif)" = "$(evenly 13 16)"* ]]
}

test_files_without_a_picture() {
    film a.mp4 3 $X264
    head -c 600 a.mp4 >cut.mp4
    fails 1 'cut.mp4: this is MP4, and ffmpeg cannot read it' lzgif encode cut.mp4
    ff -f lavfi -i sine=d=0.2 -i "$SAMPLES/star.png" -c:v png -disposition:v attached_pic song.m4a
    fails 1 'there is no video in it' lzgif encode song.m4a
    noise 5000 >noise.bin
    fails 1 'noise.bin: ' lzgif encode noise.bin
    fails 1 'this is MP4, and it needs ffmpeg' env PATH=/nowhere "$LZGIF" encode a.mp4
    fails 1 --max-pixels lzgif encode a.mp4 --max-pixels 100 --width 4
}

test_a_file_cannot_name_another() {
    film secret.ts 3 $X264
    printf '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n#EXT-X-ENDLIST\n' \
        "$PWD/secret.ts" >playlist
    printf 'ffconcat version 1.0\nfile secret.ts\n' >script
    echo secret.ts >list
    for kind in playlist script list; do
        cp $kind a.mp4
        fails 1 'a.mp4: ' lzgif encode a.mp4
        printf '\1\n' >>a.mp4
        fails 1 'a.mp4: ' lzgif encode a.mp4
    done
    fails 1 'playlist: this is' lzgif encode playlist
    fails 1 'holds no video itself' lzgif encode - -o a.gif <script
}

test_names_and_pipes() {
    local name='-i;$(x) concat:%d.mp4'
    film a.mp4 3 $X264 -metadata:s:v 'handler_name=x"
streams.stream.0.width=1'
    cp -- a.mp4 "$name"
    lzgif encode -o a.gif -- "$name"
    fact a.gif 'g["width"], g["duration_ms"]' '32 300'
    cat a.mp4 | lzgif encode - | cmp - a.gif
}

test_ffmpeg_alone_is_enough() {
    film a.mp4 4 $X264
    mkdir alone
    ln -s "$(PATH=${other:-}:$PATH command -v ffmpeg)" alone
    warns 'without ffprobe' env PATH="$PWD/alone" "$LZGIF" encode a.mp4 --quality 100 --start 0.25
    [ "$(timeline a.gif)" = '2:5 3:10' ]
}

test_the_default_stream_is_taken() {
    size=48x16 film first.mkv 2 $X264
    film second.mkv 3 $X264
    ff -i first.mkv -i second.mkv -map 0 -map 1 -c copy -disposition:0 0 \
        -disposition:1 default a.mkv
    plays "$(evenly 0 2)" a.mkv
    ff -i "$SAMPLES/star.png" -i second.mkv -map 0 -map 1 -c copy -disposition:0 attached_pic a.mp4
    plays "$(evenly 0 2)" a.mp4
}

# flat NAME COLOR MATRIX OPTION...: a film of one colour, whose RGB has 16 bits.
flat() {
    convert -size "${size:-32x16}" "xc:$2" -depth 16 PNG48:flat.png
    ff -i flat.png -vf "scale=out_color_matrix=$3:flags=accurate_rnd" -c:v libx264 -qp 0 \
        -pix_fmt yuv420p "${@:4}" "$1"
}

# looks TOLERANCE RED GREEN BLUE INPUT OPTION...
looks() {
    close_to $1 <(encoded "${@:5}" | head -c 4000 | tail -c 4) \
        <(printf "$(printf '\\%o' $2 $3 $4 255)")
}

test_matrix_and_range() {
    flat sd.mp4 '#c82828' bt601
    flat tagged.mp4 '#c82828' bt709 -colorspace bt709
    flat full.mp4 '#c82828' bt709:out_range=pc -colorspace bt709 -pix_fmt yuvj420p
    flat pc.mkv '#c82828' bt709:out_range=pc -colorspace bt709 -color_range pc -c:v ffv1
    flat wide.mkv '#c82828' bt2020 -colorspace bt2020nc
    size=1280x16 flat hd.mp4 '#c82828' bt709
    size=1280x16 flat hd601.mp4 '#c82828' bt601 -colorspace smpte170m
    for name in sd.mp4 tagged.mp4 full.mp4 pc.mkv wide.mkv hd.mp4 hd601.mp4; do
        looks 1.5 200 40 40 $name
        looks 1.5 200 40 40 $name --width 16
        looks 1.5 200 40 40 $name --crop 32x16 --width 16
    done
    flat wrong.mp4 '#c82828' bt709 -colorspace smpte170m
    looks 1.5 200 40 40 wrong.mp4 --matrix bt709
    looks 1.5 200 40 40 wrong.mp4 --matrix bt709 --width 16
}

# The inputs are sRGB's 160, 60, 40 by the standards' formulas, and HDR's reference white.
test_wide_gamut_and_hdr() {
    local deep='-pix_fmt yuv420p10le -colorspace bt2020nc -color_primaries bt2020 -color_trc'
    flat p3.mp4 'rgb(58.1%,26.1%,18.3%)' bt709 -colorspace bt709 -color_primaries smpte432
    flat 2020.mp4 'rgb(52.5%,28.3%,18.3%)' bt2020 $deep bt709
    flat pq.mp4 'rgb(43.6%,32.1%,25.6%)' bt2020 $deep smpte2084
    flat hlg.mp4 'rgb(52.4%,27.4%,18.0%)' bt2020 $deep arib-std-b67
    for name in p3.mp4 2020.mp4 pq.mp4 hlg.mp4; do
        looks 1.5 160 60 40 $name
        looks 1.5 160 60 40 $name --width 16
    done
    looks 1.5 148 67 47 p3.mp4 --ignore-profile
    flat pq.mp4 'gray(58.07%)' bt2020 $deep smpte2084
    flat hlg.mp4 'gray(75%)' bt2020 $deep arib-std-b67
    flat peak.mp4 'gray(90%)' bt2020 $deep smpte2084
    looks 1.5 231 231 231 pq.mp4
    looks 1.5 231 231 231 hlg.mp4
    looks 0 255 255 255 peak.mp4
}

alphas() { encoded "$@" | od -An -v -tu1 -w4 | awk '{ print $4 }' | uniq -c | xargs; }

test_alpha_is_kept() {
    convert -size 32x8 xc:red xc:none -append PNG32:half.png
    ff -i half.png -c:v libvpx-vp9 -pix_fmt yuva420p vp9.webm
    ff -i half.png -c:v libvpx -pix_fmt yuva420p -auto-alt-ref 0 vp8.webm
    ff -i half.png -c:v prores_ks -pix_fmt yuva444p10le prores.mov
    ff -i half.png -c:v qtrle animation.mov
    avifenc -s 10 half.png half.png sequence.avif >/dev/null
    for name in vp9.webm vp8.webm prores.mov animation.mov sequence.avif; do
        [ "$(alphas $name)" = '256 255 256 0' ]
        [ "$(alphas $name --width 16)" = '64 255 64 0' ]
    done
}

# The display matrix is written into the track's header, since ffmpeg's options for it differ.
test_rotation_and_mirrors() {
    ff -i "$SAMPLES/dusk.png" -vf crop=18:12:150:60 -c:v png a.mov
    while read -r a b c d turn; do
        python3 -c 'import struct, sys
file, (a, b, c, d) = open("a.mov", "rb").read(), (int(word) << 16 for word in sys.argv[1:])
at = file.index(b"tkhd") + 44
matrix = struct.pack(">5i", a, b, 0, c, d)
open("b.mov", "wb").write(file[:at] + matrix + file[at + len(matrix):])' $a $b $c $d
        cmp <(encoded b.mov) <(convert "$SAMPLES/dusk.png" -crop 18x12+150+60 $turn rgba:-)
    done <<'TABLE'
0 1 -1 0 -rotate 90
0 -1 1 0 -rotate 270
-1 0 0 -1 -rotate 180
-1 0 0 1 -flop
0 1 1 0 -transpose
0 -1 -1 0 -transverse
TABLE
    lzgif encode b.mov --width 6 -o a.gif
    fact a.gif 'g["width"], g["height"]' '6 9'
}

test_ffmpeg_shrinks_as_the_edits_do() {
    ff -i "$SAMPLES/dusk.png" -vf format=gray,format=rgb24 grey.png
    ff -i grey.png -c:v png a.mov
    for options in '--width 100' '--crop 120x90+33+21 --height 30' '--crop 9x9+1+1 --width 20'; do
        close_to 0.4 <(encoded a.mov $options) <(encoded grey.png $options)
    done
    lzgif encode a.mov grey.png --width 50 -o a.gif
    fails 1 'reaches past' lzgif encode a.mov --crop 999x10 --width 50 -o b.gif
    film wide.mp4 2 $X264 -vf setsar=3/2
    for pair in '--effort 1:48 16' '--width 24:24 8' '--crop 40x16+8+0 --width 20:20 8'; do
        lzgif encode wide.mp4 ${pair%:*} -o a.gif
        fact a.gif 'g["width"], g["height"]' "${pair#*:}"
    done
}

test_a_later_size_is_fitted_into_the_first() {
    ff -f lavfi -i color=white:s=64x32:r=10:d=0.4 $X264 -bf 0 a.ts
    ff -f lavfi -i color=white:s=48x48:r=10:d=0.4 $X264 -bf 0 -output_ts_offset 0.4 b.ts
    cat a.ts b.ts >both.ts
    convert -size 64x32 xc:white \( xc:black -fill white -draw 'rectangle 16,0 47,31' \) want.miff
    lzgif encode both.ts --quality 100 -o a.gif
    close_to 1 <(ours a.gif) <(convert want.miff -depth 8 rgba:-)
    fact a.gif '*[f["delay"] for f in g["frames"]]' '40 40'
    close_to 1 <(encoded both.ts --width 32 --fps 5) \
        <(convert want.miff -sample 50% -depth 8 rgba:-)
}

# A white bar moves 8 pixels from field to field, which weaving would turn into a comb.
test_interlaced_video_has_no_combs() {
    for output in '-c:v mpeg2video -q:v 2 -flags +ilme+ildct a.mpg' '-c:v ffv1 a.mkv' \
        "$X264 -flags +ilme+ildct a.mp4"; do
        ff -f lavfi -i "color=s=96x32:r=50,geq=lum=16+200*between(X-8*N\,0\,15):cb=128:cr=128,
            trim=end_frame=8,tinterlace=interleave_top" -field_order tt $output
        encoded "${output##* }" | python3 -c 'import sys
green = sys.stdin.buffer.read()[1::4]
assert len(green) == 4 * 96 * 32
combs = [abs(green[i] - green[i + 96]) > 100 for i in range(96 * 32, 3 * 96 * 32 - 96)]
assert sum(combs) < 100, sum(combs)'
    done
}

test_lossy_video_is_not_kept_exactly() {
    ff -f lavfi -i 'color=gray:s=64x48:r=10:d=0.5,noise=c0s=6:c0f=t' $X264 grey.mp4
    lzgif encode grey.mp4 --quality 80 -o 80.gif
    lzgif encode grey.mp4 -o - | cmp - 80.gif
    lzgif encode grey.mp4 --max-size 1MB -o - | ours - | cmp - <(encoded grey.mp4)
    ff -i grey.mp4 -c:v png -pix_fmt rgb24 lossless.mov
    cmp <(lzgif encode lossless.mov -o - | ours -) <(theirs lossless.mov)
}

# Only its start is converted: the pipe closes once the warning has come.
test_a_huge_gif_is_foreseen() {
    ff -f lavfi -i 'color=gray:s=160x120:r=25:d=1,noise=alls=90:allf=t' $X264 -qp 45 noise.mp4
    ff -stream_loop 299 -i noise.mp4 -c copy long.mp4
    lzgif encode long.mp4 --effort 1 -o - 2>said | head -c 400000 >/dev/null || true
    [ "$(grep -c 'may take .* MB; --width, --fps or --max-size' said)" -eq 1 ]
    is_silent lzgif encode long.mp4 --effort 1 --duration 1 -o a.gif
}

test_a_list_joins_parts_of_different_sizes() {
    film a.mp4 30 $X264
    size=48x48 film b.mkv 30 $X264
    convert -size 8x4 'xc:rgb(210,210,210)' c.png
    printf 'file,start,duration\na.mp4,0.55,0.25\nb.mkv,0:02,200 ms\nc.png,,1\na.mp4,2.8,\n' >a.csv
    plays '5:5 6:10 7:10 20:10 21:10 50:100 28:10 29:10' a.csv
    fact out.gif 'g["width"], g["height"]' '32 16'
    plays '7:5 20:10 21:5' a.csv --start 0.2 --duration 0.2 --width 8 --rotate 90
    fact out.gif 'g["width"], g["height"]' '8 16'
    printf 'Start (ms);End (ms);Clip\r\n"1095";1305,0;b.mkv\r\n' >b.csv
    plays '11:11 12:10' b.csv
    printf 'file,start\na.mp4,9\n' >c.csv
    fails 1 'starts it at 9 s, but it lasts 3.00 s' lzgif encode c.csv
}

test_frames_that_ffmpeg_extracts_have_the_videos_colours() {
    for tags in bt709 smpte170m; do
        ff -i "$SAMPLES/dusk.png" -vf scale=64:32 $X264 -color_primaries $tags \
            -color_trc $tags a.mp4
        ff -i a.mp4 -sws_flags bicubic+accurate_rnd+full_chroma_int a.png
        cmp <(encoded a.png) <(theirs a.png | encoded - --size 64x32)
    done
}

test_odd_colour_tags_are_overridden() {
    film a.mp4 3 $X264
    for tag in matrix_coefficients={3,8,10,12,14} transfer_characteristics={3,9} \
        colour_primaries=3; do
        ff -i a.mp4 -c copy -bsf:v h264_metadata=$tag b.mp4
        plays '0:10 1:10 2:10' b.mp4
        plays '1:10 2:10' b.mp4 --start 0.1 --width 16
    done
    # In YCgCo, red is Y + Co - Cg, green is Y + Cg, and blue is Y - Co - Cg.
    ff -f lavfi -i 'color=s=32x16:d=0.04,format=yuv420p,geq=lum=126:cb=128-22:cr=128+44' $X264 c.mp4
    ff -i c.mp4 -c copy -bsf:v h264_metadata=matrix_coefficients=8 d.mp4
    close_to 2 <(encoded d.mp4) <(convert -size 32x16 'xc:rgb(203,103,103)' -depth 8 rgba:-)
}

test_a_rotation_in_the_frames_counts() {
    film a.h264 3 $X264 -g 1
    ff -i a.h264 -c copy -bsf:v h264_metadata=display_orientation=insert:rotate=90 b.h264
    ff -r 10 -i b.h264 -c copy b.mkv
    for name in b.h264 b.mkv; do
        lzgif encode $name -o a.gif --quiet
        fact a.gif 'g["width"], g["height"]' '16 32'
        [ "$(ours a.gif | od -An -N1 -tu1)" -ge 8 ]
    done
}

test_an_animated_avif_is_turned_and_counted() {
    convert -size 16x16 \( xc:red xc:lime +append \) \( xc:blue xc:white +append \) -append \
        -resize 32x16! +repage -channel A -evaluate set 60% PNG32:a.png
    while IFS=: read -r options edits; do
        avifenc -s 10 --min 0 --max 0 $options a.png a.png a.avif >/dev/null
        close_to 3 <(encoded a.avif --background black --frames 0) \
            <(convert a.png $edits -background black -flatten -alpha on -depth 8 rgba:-)
    done <<'TABLE'
--premultiply:
--irot 1:-rotate 270 +repage
--irot 2 --imir 0:-flop
--irot 3 --imir 1:-rotate 90 -flop +repage
TABLE
    # Three times the edit list's length, as newer encoders write it.
    python3 - a.avif <<'PYTHON'
import struct, sys
data = bytearray(open(sys.argv[1], "rb").read())
if b"edts" not in data:
    at = data.index(b"mdhd") - 12
    edits = struct.pack(">I4sI4sIIIII", 36, b"edts", 28, b"elst", 1, 1, 2, 0, 0x10000)
    for name in (b"moov", b"trak"):
        start = data.index(name) - 4
        struct.pack_into(">I", data, start, struct.unpack_from(">I", data, start)[0] + len(edits))
    data[at:at] = edits
    start = 0
    while (start := data.find(b"stco", start + 1)) > 0:
        struct.pack_into(">I", data, start + 12, struct.unpack_from(">I", data, start + 12)[0] + 36)
    data = data.replace(b"meta", b"free", 1)
header = data.index(b"tkhd") + 4
struct.pack_into(">Q", data, header + 28, 6)
open(sys.argv[1], "wb").write(data)
PYTHON
    lzgif encode a.avif -o a.gif
    fact a.gif 'g["plays"]' 3
}

# A package manager's shim starts the program with the standard streams alone, and may relay them.
test_a_shim_keeps_the_times() {
    film even.mp4 3 $X264 -bf 0
    retime even.mp4 a.mp4 'ts=PTS+gte(N,1)*1/TB'
    mkdir shims
    printf '#!/bin/bash\nexec %q "$@" 3>&- 2> >(sleep 0.2; cat >&2)\n' "$(type -P ffmpeg)" \
        >shims/ffmpeg
    chmod +x shims/ffmpeg
    PATH=$PWD/shims:$PATH "$LZGIF" encode a.mp4 --quality 100 -o a.gif
    [ "$(timeline a.gif)" = '0:110 1:10 2:10' ]
}
