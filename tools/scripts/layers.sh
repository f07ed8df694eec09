#!/bin/sh
# Fails if a module includes a header of one that it must not depend on.
set -eu

status=0
while read -r module allowed; do
    if grep -n '^#include "' "src/$module"/* | grep -Ev "\"($module|$allowed)/"; then
        status=1
    fi
done <<TABLE
base lzgif
lzw lzgif|base
lz77 lzgif|base
lz78 lzgif|base
color lzgif|base
gif lzgif|base|lzw
encode lzgif|base|lzw|color|gif
TABLE
[ $status -eq 0 ] || echo "Those includes go against the direction of dependencies." >&2
exit $status
