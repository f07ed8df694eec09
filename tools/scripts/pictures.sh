#!/bin/sh
# pictures.sh STEM MODULE...: writes the flags for those of the optional libraries that are there to
# STEM.flags, unless it has them already, and what links them to STEM.libs.
set -eu
stem=$1
shift
flags=
libraries=

has_header() { echo "#include <$1>" | $CC -E -x c - >/dev/null 2>&1; }

for module in "$@"; do
    # stb is only a header, which few systems describe to pkg-config.
    if [ "$module" = stb ] && { has_header stb_image.h || has_header stb/stb_image.h; }; then
        flags="$flags -DHAVE_STB"
    elif $PKG_CONFIG --exists "$module" 2>/dev/null; then
        flags="$flags -DHAVE_$(echo "$module" | tr a-z- A-Z_) $($PKG_CONFIG --cflags "$module")"
        [ "$module" = stb ] || libraries="$libraries $($PKG_CONFIG --libs "$module")"
    fi
done

flags=$(echo "$flags" | sed 's/ -I/ -isystem /g')
echo "$libraries" >"$stem.libs"
[ -f "$stem.flags" ] && [ "$flags" = "$(cat "$stem.flags")" ] || echo "$flags" >"$stem.flags"
