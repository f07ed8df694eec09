#!/bin/bash
# run.sh NATIVE EMULATOR FOREIGN: both builds of outputs.c make the same bytes of the samples.
set -eu -o pipefail
native=$1
foreign=("$2" "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compare() {
    "$native" portable "$@" >"$work/here"
    "${foreign[@]}" simd "$@" >"$work/there"
    cmp "$work/here" "$work/there"
    echo "${foreign[0]}: the same $(wc -c <"$work/here") bytes from ${1##*/}"
}

compare_pictures() {
    convert "${@:2}" -depth 8 rgba:- >"$work/$1.rgba"
    compare "$work/$1.rgba" $(identify -format '%w %h' "$2")
}

for gif in samples/*.gif; do
    compare "$gif"
done
for png in samples/*.png; do
    compare_pictures "$(basename "$png" .png)" "$png"
done
compare_pictures orbit samples/orbit/0[0-3].png
