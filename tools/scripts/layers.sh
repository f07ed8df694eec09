#!/bin/sh
# Fails if a module includes a header of one that it must not depend on.
set -eu

status=0
while read -r folder allowed; do
    if grep -rn --include='*.[ch]' '^#include "' "$folder" |
        grep -Ev "\"(lzgif|${folder#*/}|$allowed)/"; then
        status=1
    fi
done <<TABLE
src/base base
src/lzw base
src/lz77 base
src/lz78 base
src/color base
src/picture base|color
src/gif base|lzw
src/encode base|lzw|color|gif
tools/support support
tools/cli support
tools/input support
tools/family support
tools/edit support|input
tools/output support|input|edit
tools/inspect support|input|output
TABLE
[ $status -eq 0 ] || echo "Those includes go against the direction of dependencies." >&2
exit $status
