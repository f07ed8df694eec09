#!/bin/bash
# static.sh STATIC LZGIF: the static program needs no other file, and reads JPEG and WebP itself.
set -eu -o pipefail
static=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

readelf -lW "$static" >"$work/segments"
[ "$(grep -cE 'INTERP|DYNAMIC' "$work/segments")" -eq 0 ]
for format in jpg webp; do
    convert samples/dusk.png -resize 60 "$work/a.$format"
    "$2" encode "$work/a.$format" -o "$work/usual.gif"
    PATH=/nowhere "$static" encode "$work/a.$format" -o - | cmp - "$work/usual.gif"
done
bash tests/systems/same_bytes.sh "$2" "$static"
