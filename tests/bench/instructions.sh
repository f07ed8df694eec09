#!/bin/bash
# instructions.sh EMULATOR OUTPUTS: counts the instructions that a foreign build of
# tests/cross/outputs.c runs with its SIMD kernels and without. It is not a timing.
set -eu -o pipefail
samples=$(dirname "$0")/../../samples
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
convert "$samples"/orbit/0[01].png -resize 72x48 -depth 8 rgba:- >"$work/frames"

# qemu lists each block's instructions once, and then names the block each time that it runs.
count() {
    "$1" -d in_asm,exec,nochain -D /dev/fd/3 "$2" "$3" "$work/frames" 72 48 3>&1 >/dev/null | awk '
        /^IN:/ { size = 0; is_new = 1 }
        /^0x/ { size++ }
        /^Trace/ { if (is_new) sizes[$3] = size; is_new = 0; total += sizes[$3] }
        END { print total }'
}

simd=$(count "$1" "$2" simd)
portable=$(count "$1" "$2" portable)
awk -v simd="$simd" -v portable="$portable" \
    'BEGIN { printf "instructions with SIMD, over those without: %.2f\n", simd / portable }'
