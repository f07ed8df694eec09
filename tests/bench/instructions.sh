#!/bin/bash
# instructions.sh EMULATOR OUTPUTS: counts the instructions that a foreign build of
# tests/cross/outputs.c runs with its SIMD kernels and without. It is not a timing.
set -eu -o pipefail
samples=$(dirname "$0")/../../samples
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
convert "$samples"/orbit/0[01].png -resize 72x48 -depth 8 rgba:- >"$work/frames"

count() { bash "$(dirname "$0")/count.sh" "$@" "$work/frames" 72 48; }

simd=$(count "$1" "$2" simd)
portable=$(count "$1" "$2" portable)
awk -v simd="$simd" -v portable="$portable" \
    'BEGIN { printf "instructions with SIMD, over those without: %.2f\n", simd / portable }'
