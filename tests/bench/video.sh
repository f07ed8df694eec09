#!/bin/bash
# video.sh LZGIF [VIDEO]: times `encode --width 480 --fps 15` of two large videos, beside ffmpeg's
# scaler piped in by hand and beside ffmpeg's own GIF. Both are scaled up from VIDEO, or from a
# sample.
set -eu -o pipefail
lzgif=$(realpath "$1")
source=(-stream_loop -1 -i "$(realpath "${2:-$(dirname "$0")/../../samples/orbit.gif}")")
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

ffmpeg='ffmpeg -v error -nostdin -y'
shrink=fps=15,scale=480:270
palette='split[a][b];[a]palettegen[p];[b][p]paletteuse'

printf "\nvideo: our time as a multiple of each one's\n%28s%12s%12s\n" '' 'by hand' ffmpeg
while read -r name size rate seconds; do
    $ffmpeg "${source[@]}" -an -t "$seconds" -vf "framerate=$rate,scale=$size" -c:v libx264 \
        -preset veryfast -pix_fmt yuv420p in.mp4
    hyperfine --style none --runs 5 --export-csv times.csv 2>/dev/null \
        -n ours "'$lzgif' encode in.mp4 --width 480 --fps 15 -o out.gif" \
        -n pipe "$ffmpeg -i in.mp4 -vf $shrink -pix_fmt rgba -f rawvideo - |
            '$lzgif' encode - --size 480x270 --fps 15 -o out.gif" \
        -n ffmpeg "$ffmpeg -i in.mp4 -vf '$shrink,$palette' out.gif"
    awk -F, -v name="$name" '{ least[$1] = $7 } END { printf "%-28s%12.3f%12.3f\n", name,
        least["ours"] / least["pipe"], least["ours"] / least["ffmpeg"] }' times.csv
done <<'TABLE'
1080p30 1920:1080 30 8
4K60 3840:2160 60 3
TABLE
