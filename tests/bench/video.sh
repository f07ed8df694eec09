#!/bin/bash
# video.sh LZGIF [VIDEO]: times `encode --width 480 --fps 15` of two large videos, beside ffmpeg's
# scaler piped in by hand and beside ffmpeg's own GIF. Both are scaled up from VIDEO or a sample.
# The three take turns, so that a machine's slow spell hits them alike.
set -eu -o pipefail
lzgif=$(realpath "$1")
source=$(realpath "${2:-$(dirname "$0")/../../samples/orbit.gif}")
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT
TIMEFORMAT=%R

ff() { ffmpeg -v error -nostdin -y "$@"; }
shrink=fps=15,scale=480:270

ours() { "$lzgif" encode in.mp4 --width 480 --fps 15 -o out.gif; }
by_hand() {
    ff -i in.mp4 -vf $shrink -pix_fmt rgba -f rawvideo - |
        "$lzgif" encode - --size 480x270 --fps 15 -o out.gif
}
theirs() { ff -i in.mp4 -vf "$shrink,split[a][b];[a]palettegen[p];[b][p]paletteuse" out.gif; }

median_ratio() { paste ours.times "$1.times" | awk '{ print $1 / $2 }' | sort -g | sed -n 5p; }

printf "\nvideo: our time as a multiple of each one's\n%28s%12s%12s\n" '' 'by hand' ffmpeg
while read -r name size rate seconds; do
    ff -stream_loop -1 -i "$source" -an -t "$seconds" -vf "framerate=$rate,scale=$size" \
        -c:v libx264 -preset veryfast -pix_fmt yuv420p in.mp4
    rm -f ./*.times
    for _ in {1..9}; do
        for way in ours by_hand theirs; do
            { time $way 2>&3; } 3>&2 2>>$way.times
        done
    done
    printf '%-28s%12.3f%12.3f\n' "$name" "$(median_ratio by_hand)" "$(median_ratio theirs)"
done <<'TABLE'
1080p30 1920:1080 30 5
4K60 3840:2160 60 2
TABLE
