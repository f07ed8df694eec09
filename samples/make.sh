#!/bin/sh
# Draws the samples again. It needs ffmpeg, ImageMagick, the DejaVu fonts and build/lzgif.
set -eu
cd "$(dirname "$0")"
lzgif=../build/lzgif

# A lit ball at ($4, $5) with radius $6, over a ground whose channels are $1, $2 and $3.
with_ball() {
    ball="st(0,(X-($4))/$6);st(1,(Y-($5))/$6);st(2,sqrt(max(0,1-ld(0)^2-ld(1)^2)))"
    ball="$ball;st(3,max(0,0.72*ld(2)-0.45*ld(0)-0.53*ld(1)))"
    ball="$ball;st(4,clip($6*(1-hypot(ld(0),ld(1))),0,1))"
    ball="$ball;st(5,0.8+0.2*sin(11*ld(1)+3*ld(0)*ld(2)));st(6,170*ld(3)^40)"
    printf "geq=r='%s;lerp(%s,min(255,30+215*ld(3)*ld(5)+ld(6)),ld(4))'" "$ball" "$1"
    printf ":g='%s;lerp(%s,min(255,18+130*ld(3)*ld(5)^2+ld(6)),ld(4))'" "$ball" "$2"
    printf ":b='%s;lerp(%s,min(255,45+40*ld(3)+ld(6)),ld(4))'" "$ball" "$3"
}

draw() { # size, frames, filter, output
    ffmpeg -v error -y -f lavfi -i "color=s=$1:r=20,format=gbrp,$3,format=rgb24" -frames:v "$2" \
        -pred mixed -start_number 0 "$4"
}

ridge="gt(Y/H,0.78+0.06*sin(X/W*9)+0.025*sin(X/W*31+1)+0.008*sin(X/W*90))"
grain="(9*sin(X*Y/53)+7*sin(X*1.3+Y*2.1))"
glow="exp(-hypot(X/W-0.8,Y/H-0.75)*3.5)"
red="if($ridge,24+$grain+40*(1-Y/H),min(255,20+110*Y/H+190*$glow))"
green="if($ridge,44+$grain+90*(1-Y/H),min(255,35+70*Y/H+130*$glow))"
blue="if($ridge,50+$grain,min(255,105+50*Y/H-20*$glow))"

mkdir -p orbit
draw 384x256 1 "$(with_ball "$red" "$green" "$blue" 130 105 70)" dusk.png
draw 240x160 16 "$(with_ball "$red" "$green" "$blue" '120+70*cos(N*PI/8)' '66+26*sin(N*PI/8)' 30)" \
    orbit/%02d.png

convert -size 320x120 xc:'#1d2330' -fill '#2f3a50' -draw 'rectangle 0,0 319,21' \
    -font DejaVu-Sans-Mono -pointsize 13 -fill '#e6e9ef' -annotate +8+16 'lzgif' \
    -annotate +8+44 '$ lzgif encode *.png -o out.gif' \
    -fill '#8fd694' -annotate +8+64 'The quick brown fox jumps over' \
    -fill '#f2b66d' -annotate +8+84 'the lazy dog, 0123456789 times.' \
    -fill '#7db7ff' -annotate +8+104 '{[(<|>)]} ~!@#*' -strip PNG24:terminal.png
convert -size 96x96 xc:none -fill '#ffcc33' -stroke '#7a4b00' -strokewidth 3 \
    -draw 'polygon 48,6 60,35 91,38 67,58 75,89 48,72 21,89 29,58 5,38 36,35' -strip PNG32:star.png

$lzgif encode orbit --fps 20 -o orbit.gif
$lzgif encode dusk.png -o dusk.gif
$lzgif encode terminal.png --quality 100 -o terminal.gif

# The pictures in docs/recipes.md, by its own commands.
cd ..
for name in caption.gif emoji.gif sheet.png; do
    grep -m 1 -e "^lzgif .* -o $name\$" docs/recipes.md | sed "s|^|build/|; s|$name\$|docs/&|" | sh
done
