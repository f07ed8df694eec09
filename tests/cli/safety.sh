# Files from strangers, and a world that fails: limits, full disks, closed pipes and signals.

# frames SIDE FRAME_SIDE COUNT: a GIF with ink in two corners, then frames of at most one pixel.
frames() {
    python3 - "$@" <<'PYTHON'
import struct, sys
side, frame_side, count = map(int, sys.argv[1:])
def image(place, size, codes):
    return b"," + struct.pack("<4HB", place, place, size, size, 0) + b"\2" + codes + b"\0"
dot = b"\2\x4C\1"
later = b"!\xF9\4\x08\0\0\0\0" + image(0, frame_side, dot if frame_side == 1 else b"")
sys.stdout.buffer.write(b"GIF89a" + struct.pack("<HH", side, side) + b"\x80\0\0R\0\0G\0\0"
                        + image(0, 1, dot) + image(side - 1, 1, dot) + later * count + b";")
PYTHON
}

# resize_png FILE SIDE: what its header claims.
resize_png() {
    python3 - "$@" <<'PYTHON'
import struct, sys, zlib
with open(sys.argv[1], "r+b") as file:
    header = b"IHDR" + struct.pack(">I", int(sys.argv[2])) * 2 + file.read(29)[24:]
    file.seek(12)
    file.write(header + struct.pack(">I", zlib.crc32(header)))
PYTHON
}

# Far longer than any of these takes, and far shorter than a stall.
SOON='timeout 60 lzgif'

test_huge_pictures_are_refused_before_they_are_allocated() {
    frames 65535 1 1 >a.gif
    cp "$SAMPLES/star.png" a.png
    lzgif decode "$SAMPLES/orbit.gif" -o a.apng
    resize_png a.png 60000
    resize_png a.apng 60000
    printf 'YUV4MPEG2 W60000 H60000\nFRAME\n' >a.y4m
    printf 'P6 16000 16000 255\n...' >a.ppm
    convert -size 8x8 xc:red a.jpg
    poke a.jpg $(($(LC_ALL=C grep -obUaP '\xFF\xC0' a.jpg | cut -d: -f1) + 5)) '\x40\0\x40\0'
    limit_memory 150
    for input in a.gif a.png a.apng a.y4m a.ppm a.jpg '/dev/zero --size 60000x60000'; do
        fails 1 '--max-pixels raises it' $SOON encode $input -o out.gif
    done
    fails 1 '--max-pixels raises it' $SOON decode a.gif -o out.rgba
    fails 1 '--max-pixels raises it' $SOON optimize a.gif -o out.gif
    fails 1 '--max-pixels raises it' $SOON inspect a.gif --heatmap out.png
    fails 1 '--max-pixels raises it' $SOON inspect a.gif --html out.html
    prints 65535x65535 $SOON info a.gif
}

test_each_limit_names_its_flag_and_can_be_moved() {
    lzgif encode "$SAMPLES/orbit" --width 30 --comment 'twelve bytes' -o a.gif
    lzgif decode a.gif -o a.apng
    head -c 5000 /dev/zero | lzgif compress - -o a.lz77
    frames 100 100 5 >empty.gif
    while read -r flag enough command; do
        fails 1 "$flag raises it" $SOON $command -o out "$flag" $((enough - 1))
        $SOON $command -o out "$flag" "$enough" --quiet
        rm out
    done <<TABLE
--max-pixels 600 optimize a.gif
--max-frames 16 decode a.gif --format rgba
--max-frames 16 encode a.apng
--max-metadata 12 optimize a.gif
--max-output 5000 decompress a.lz77
--max-work 50000 decode empty.gif --format indexed
TABLE
}

test_a_hundred_million_pixels_are_allowed() {
    frames 10000 1 0 >a.gif
    [ "$($SOON decode a.gif --frame 1 --format rgba -o - | wc -c)" -eq 400000000 ]
}

test_thousands_of_huge_empty_frames_stall_nothing() {
    for frame_side in 9999 1; do
        frames 10000 $frame_side 5000 >a.gif
        prints '5002 frames' $SOON info a.gif
        $SOON inspect a.gif --json | holds 'len(g["frames"]) == 5002'
        $SOON inspect a.gif --codes >/dev/null
        fails 1 '--max-work raises it' $SOON optimize a.gif -o out.gif
        fails 1 '--max-work raises it' $SOON decode a.gif --format rgba -o /dev/null
    done
    frames 10000 9999 5000 >a.gif
    fails 1 '--max-work raises it' $SOON decode a.gif --frame 5001 -o out.rgba
    fails 1 '--max-work raises it' $SOON inspect a.gif --html out.html
}

test_a_full_disk_leaves_the_old_file() {
    needs_linux
    lzgif compress "$SAMPLES/dusk.png" -o a.lz77
    cp "$SAMPLES"/{dusk.png,dusk.gif,orbit.gif} .
    echo old >out
    for command in 'encode dusk.png -o' 'optimize dusk.gif -o' 'decode dusk.gif --format png -o' \
        'decode orbit.gif --format '{apng,y4m,rgba}' -o' 'inspect dusk.gif --'{html,heatmap} \
        'compress dusk.png -o' 'decompress a.lz77 -o'; do
        fails 1 'No space left' lzgif $command /dev/full
        fails 1 'too large' bash -c "ulimit -f 4; lzgif $command out"
        [ "$(cat out)" = old ]
    done
    fails 1 'No space left' bash -c 'lzgif info dusk.gif >/dev/full'
}

test_a_closed_pipe_ends_the_work() {
    for command in 'encode /dev/urandom --size 64x64' 'compress /dev/urandom'; do
        { timeout 60 lzgif $command -o - || echo $? >status; } | head -c 1 >/dev/null
        grep -qxE '1|141' status
        (trap '' PIPE && timeout 60 lzgif $command -o - 2>log || echo $? >status) |
            head -c 1 >/dev/null
        grep -qx 1 status
        grep -q 'Broken pipe' log
    done
    [ "$(ls -A | xargs)" = 'log status' ]
}

test_signals_leave_the_old_file() {
    echo old >out
    python3 - <<'PYTHON'
import os, signal, subprocess, time
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
    signal.signal(number, signal.SIG_DFL)
    for command in ("encode /dev/urandom --size 64x64", "compress /dev/urandom"):
        program = subprocess.Popen(["lzgif", *command.split(), "-o", "out"])
        while len(os.listdir()) == 1 and program.poll() is None:
            time.sleep(0.01)
        program.send_signal(number)
        assert program.wait() == -number
        assert os.listdir() == ["out"]
PYTHON
    [ "$(cat out)" = old ]
}
