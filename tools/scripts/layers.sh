#!/bin/sh
# layers.sh OBJECTS: checks the structure that docs/architecture.md describes. OBJECTS is the folder
# in which src/ and tools/ have been compiled.
set -eu
MOST_FILES=24
# The headers of its stages that the encoder's pipeline may include.
STAGES='lossless|original|lossy|survey|cells|lambda|lookahead|mender'
status=0
complain() {
    echo "$1" >&2
    status=1
}

# Each folder may include the public headers, its own, and those that match its pattern.
while read -r folder allowed; do
    if grep -Hn '^#include "' "$folder"/*.[ch] |
        grep -Ev "\"((lzgif|${folder#*/})/[^/]*\"|$allowed)"; then
        complain "Those includes go against the direction of dependencies."
    fi
done <<TABLE
src/base base/
src/stream base/
src/lzw (base|stream)/
src/lzw/thorough (base|lzw)/
src/lz77 (base|stream)/
src/lz78 (base|stream)/
src/tuning base/
src/color (base|tuning)/
src/picture (base|color)/
src/gif (base|lzw)/|gif/blocks/parser.h
src/gif/blocks base/|gif/format.h|lzw/codes.h
src/gif/small base/|gif/(format|blocks/parser).h|lzw/chains.h
src/search (base|color|tuning)/|lzw/(codes|runs).h
src/encode/lossless (base|color|lzw|picture)/|encode/frame.h
src/encode/lossy (base|color|lzw|picture|search|tuning)/|encode/(frame|lookahead/cells).h
src/encode/lookahead (base|picture|tuning)/|lzw/runs.h|encode/frame.h
src/encode/mend (base|color|picture)/|lzw/runs.h|encode/(frame|lookahead/(cells|tile)).h
src/encode (base|color|lzw|picture|gif)/|encode/[a-z]*/($STAGES).h
src/edit (base|edit)/|gif/format.h
src/recode (base|color|gif|encode)/|lzw/runs.h
src/convert (base|gif|encode|edit|recode)/
tools/support support/
tools/support/posix support/[^/]*"
tools/support/windows support/[^/]*"
tools/system support/
tools/cli (support|system)/
tools/family support/
tools/input (support|system|input)/
tools/input/list (support|system)/|input/[^/]*"
tools/input/palette (support|system)/|input/([^/]*"|list/text_file)
tools/input/picture (support|system)/|input/[^/]*"
tools/input/video (support|system)/|input/([^/]*"|picture/)
tools/edit (support|system|input|edit)/
tools/edit/caption (support|system|input)/
tools/output (support|system|input|edit)/
tools/convert (support|system|input|edit)/
tools/gifsicle (support|system|input|convert)/|edit/(parts|advice).h
tools/gifsicle/syntax (support|system)/|gifsicle/request.h
tools/inspect (support|system|input|output)/
TABLE

# A module is a .c file with its header. It depends on those that it includes or links to.
includes() {
    grep -r --include='*.[ch]' '^#include "' src tools |
        sed -E 's|^([a-z]+)/(.*)\.[ch]:#include "(.*)\.h"|\1/\2 \1/\3|'
}
links() {
    find src tools -name '*.c' ! -path '*/windows/*' | sed "s|.*|$1/&|; s|c\$|o|" |
        xargs nm -A -g | sed "s|^$1/||" |
        awk '{ sub(/\.o:.*/, "", $1) }
            $2 == "U" { users[++count] = $1; used[count] = $3 }
            $2 != "U" { home[$3] = $1 }
            END { for (i = 1; i <= count; i++) if (used[i] in home) print users[i], home[used[i]] }'
}
{ includes && links "$1"; } | tsort >/dev/null || complain "Those modules form a cycle."

if grep -rnE '^# *(if|elif).*(_WIN32|__APPLE__|__linux__|BSD|MINGW)' tools |
    grep -v ^tools/support; then
    complain "What differs between systems belongs behind tools/support/platform.h."
fi

for folder in $(find src tools -type d); do
    [ "$(find "$folder" -maxdepth 1 -type f | wc -l)" -le $MOST_FILES ] ||
        complain "$folder has over $MOST_FILES files."
done
exit $status
