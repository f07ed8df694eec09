#!/bin/bash
# same_bytes.sh LZGIF OTHER...: the program that OTHER... runs writes what LZGIF does.
set -eu -o pipefail
lzgif=$(realpath "$1")
shift
samples=$(realpath "$(dirname "$0")/../../samples")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$samples"/{orbit,orbit.gif,terminal.gif,dusk.png,star.png} .
convert dusk.png -resize 60 small.bmp
convert dusk.png -resize 60 -set gamma 0.8 PNG48:deep.png
printf '#000\r\n#fff\r\n#f80\r\n' >palette.txt

count=0
while read -r input words; do
    "$lzgif" $words --quiet <"$input" >usual
    "$@" $words --quiet < <(cat "$input") | cmp usual - || { echo "By: $words" && false; }
    count=$((count + 1))
done <<'TABLE'
/dev/null encode orbit --fps 20 --threads 3 -o -
dusk.png encode - --width 100 --overlay star.png --at -0-0 --effort 4 -o -
/dev/null encode deep.png small.bmp --bounce --palette palette.txt -o -
/dev/null encode orbit --max-size 15kB --shrink -o -
terminal.gif optimize - -o -
orbit.gif optimize - --scale 0.6 --drop last -o -
orbit.gif decode - --format y4m -o -
orbit.gif info - --json
orbit.gif inspect - --frame 1 --html -
dusk.png compress - --method lzw -o -
/dev/null trace --method lz78,lzw --text ABABABABC
TABLE
convert orbit/0[0-3].png +dither -colors 50 usual.gif
"$lzgif" gifsicle -O3 '#3-1' <usual.gif >usual
cat usual.gif | "$@" gifsicle -O3 '#3-1' | cmp usual -
echo "${*: -1} wrote the same bytes in $((count + 1)) cases."
