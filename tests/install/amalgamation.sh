#!/bin/bash
# amalgamation.sh COMPILER FOLDER OUTPUTS: the two files compile with no flag and no word, and give
# the library's bytes. OUTPUTS is tests/cross/outputs.c, built with the library.
set -eu -o pipefail
cc=$1
root=$PWD
outputs=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
mkdir "$work/lzgif"
cp "$2"/lzgif.[ch] "$work/lzgif"
cd "$work"
# The examples include the library's headers by their own names.
cp lzgif/lzgif.h lzgif/small.h

compile() {
    "$cc" -c lzgif/lzgif.c "$@" 2>&1 | tee said
    [ ! -s said ]
}

lacks() { ! nm lzgif.o | grep -E "$1"; }

compile
"$cc" -I. -I"$root/src" -I"$root/tests" "$root"/tests/{cross/outputs,support/{bytes,streams}}.c \
    -I"$root/include" lzgif.o -o outputs
convert "$root"/samples/orbit/0[0-2].png -resize 72x48 -depth 8 rgba:- >frames
for input in "$root/samples/orbit.gif" 'frames 72 48'; do
    cmp <(./outputs simd $input) <("$outputs" simd $input)
done

convert "$root/samples/orbit.gif[0-2]" -loop 1 once.gif
"$cc" -I. "$root/examples/player.c" lzgif.o -o whole
compile -DLZGIF_DECODERS_ONLY -Wall -Wextra
lacks 'lzgif_(encoder|writer|convert)'
"$cc" -I. "$root/examples/player.c" lzgif.o -o player
cmp <(./player once.gif) <(./whole once.gif)
compile -DLZGIF_SMALL_ONLY -Wall -Wextra
lacks 'malloc|pthread|lzgif_reader'
"$cc" -I. "$root/examples/small_player.c" lzgif.o -o small
./small once.gif >/dev/null
echo "As one file, under $cc: no warning, and the same bytes."
