#!/bin/bash
# run.sh FOLDER LZGIF SAMPLE [GIF...]: runs what device.mk has built there, and holds the figures to
# their targets. SAMPLE is the file that is in the board's program.
set -eu -o pipefail
built=$1
lzgif=$2
MOST_CODE=8000
MOST_STACK=512
board=(qemu-system-arm -machine mps2-an385 -display none -monitor none -serial none
    -chardev stdio,id=host -semihosting-config enable=on,chardev=host -kernel)

count() { bash tests/bench/count.sh "$@" </dev/null; }
share() { awk "BEGIN { printf \"%.1f\", ($1) / $2 }"; }

pixels_in() {
    "$lzgif" inspect "$1" --json | python3 -c '
import json, sys
print(sum(f["pixels"] for f in json.load(sys.stdin)["frames"]))'
}

checksums_of() {
    "$lzgif" decode "$1" --format rgba -o - | python3 -c '
import sys, zlib
while frame := sys.stdin.buffer.read(4 * 240 * 160):
    colors = zip(frame[0::4], frame[1::4], frame[2::4])
    words = (r >> 3 << 11 | g >> 2 << 5 | b >> 3 for r, g, b in colors)
    print(zlib.adler32(b"".join(word.to_bytes(2, "big") for word in words)))'
}

timeout 60 "${board[@]}" "$built/board-0.elf" </dev/null >"$built/printed"
diff <(sed '$d' "$built/printed") <(checksums_of "$3")
stack=$(tail -n 1 "$built/printed")
read -r code data zeroed _ < <(arm-none-eabi-size "$built/decoder.o" | tail -n 1)
area=$(arm-none-eabi-nm -S -t d "$built/board-0.elf" | awk '$4 == "area" { print $2 + 0 }')
instructions=$(count "${board[@]}" "$built/board-1.elf")
echo "Cortex-M3, ${3##*/} to RGB565, with the frames that the reader gives:"
echo "  $code bytes of code (at most $MOST_CODE), and $((data + zeroed)) of static data"
echo "  $area bytes of work area for 240 pixels a row, and $stack of stack (at most $MOST_STACK)"
echo "  $(share "$instructions" "$(pixels_in "$3")") instructions a pixel"
[ "$code" -le $MOST_CODE ] && [ "$stack" -le $MOST_STACK ] && [ $((data + zeroed)) -eq 0 ]

echo "ARM Linux, instructions a pixel to rows of indexes:"
for gif in "${@:3}"; do
    idle=$(count qemu-arm "$built/lines" neither "$gif")
    ours=$(count qemu-arm "$built/lines" small "$gif")
    theirs=$(count qemu-arm "$built/lines" giflib "$gif")
    pixels=$(pixels_in "$gif")
    echo "  ${gif##*/}: $(share "$ours - $idle" "$pixels")," \
        "and giflib's DGifGetLine $(share "$theirs - $idle" "$pixels")"
    [ "$ours" -lt "$theirs" ]
done
