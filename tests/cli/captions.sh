# --text and --subtitles.

needs_libass() { [[ $(lzgif --version) == *'libass: yes'* ]] || skip 'there is no libass'; }

# ground FRAMES [DELAY]: blue.gif, of 320x180.
ground() {
    needs_libass
    convert -delay "${2:-100}" -size 320x180 $(seq -f 'xc:rgb(0,0,%g)' 121 $((120 + $1))) blue.gif
}

# ink GIF: for each frame, its delay and the left, top, right and bottom of what is near white.
ink() {
    python3 - <(lzgif info --json "$1") <(ours "$1") <<'PYTHON'
import json, sys
g, rgba = json.load(open(sys.argv[1])), open(sys.argv[2], "rb")
for frame in g["frames"]:
    red = rgba.read(4 * g["width"] * g["height"])[::4]
    at = [divmod(i, g["width"]) for i, value in enumerate(red) if value > 200]
    ys, xs = zip(*at) if at else ((0,), (0,))
    print(frame["delay"], min(xs), min(ys), max(xs), max(ys))
PYTHON
}

# lies CONDITION OPTION...: of the ink's box, in awk.
lies() {
    lzgif optimize blue.gif "${@:2}" -o a.gif --quiet
    ink a.gif | awk "{ left = \$2; top = \$3; right = \$4; bottom = \$5; exit !($1) }"
}

# As in "100:0 50:1": each frame's delay, and whether it has words.
timeline() {
    lzgif optimize blue.gif "$@" -o a.gif --quiet
    ink a.gif | awk '{ print $1 ":" ($4 > 0) }' | xargs
}

drawn() { lzgif decode blue.gif "$@" --format rgba -o - | cksum; }

test_a_caption_is_placed_and_wrapped() {
    ground 1
    local centred='left + right > 310 && left + right < 330'
    lies "top > 140 && bottom < 175 && $centred" --text HIGH
    lies "bottom < 40 && top > 5 && $centred" --text HIGH --text-at top
    lies 'top < 90 && bottom > 90 && bottom - top > 30' --text H --text-at center --text-size 80
    lies 'left > 3 && right < 317 && bottom - top > 40' --text "$(printf 'many words %.0s' {1..8})"
    lies 'left > 3 && right < 317 && bottom - top > 40' --text "$(printf '漢字かな%.0s' {1..20})"
    lies 'left > 0 && right < 319 && right - left > 240' --text "$(printf 'W%.0s' {1..25})"
    lies 'top > 0 && bottom < 179 && bottom - top > 130' --text "$(seq 14)"
    lies 'bottom - top > 12 && bottom < 90' --text H --text-size 30 --width 160
}

test_the_text_stays_text() {
    ground 1
    lies 'top > 140 && right - left > 50' --text '{\an8}'
    lies 'top > 140' --text 'a\Nb\nc'
    [ "$(drawn --text '<i>%s')" != "$(drawn --text '%s')" ]
    [ "$(drawn --text 'é')" = "$(drawn --text $'\xe9')" ]
}

# In Hebrew the full stop that ends a sentence is on its left.
test_a_paragraph_takes_its_direction_from_its_letters() {
    ground 1
    lzgif decode blue.gif --text 'שלום.' --text-size 80 -o a.png
    convert a.png -channel R -separate +channel -threshold 80% -trim +repage \
        -crop 6x100+0+0 +repage -trim -format %h info: | awk '{ exit !($1 < 15) }'
}

test_a_caption_has_its_colour_and_an_outline() {
    needs_libass
    convert -size 200x100 xc:white white.gif
    lzgif decode white.gif --text H --text-size 90 --text-color red -o a.png
    convert a.png -format %c histogram:info: >colors
    awk '/#FF0000/ && $1 + 0 > 500 { red = 1 } /#000000/ && $1 + 0 > 500 { black = 1 }
        END { exit !(red && black) }' colors
    warns "no font 'Nonesuch Grotesk'" lzgif decode white.gif --text H --font 'Nonesuch Grotesk' \
        -o a.png
    is_silent lzgif decode white.gif --text H --font serif -o a.png
    warns 'fonts-noto' lzgif decode white.gif --text $'\xf3\xb0\x80\x80' -o a.png
}

test_a_caption_is_sharp_and_steady_at_a_low_quality() {
    needs_libass
    ff -f lavfi -i testsrc2=s=320x180:r=10:d=1 -vf noise=alls=20:allf=t -pix_fmt yuv420p a.y4m
    ground 1
    lzgif encode a.y4m --text 'Steady words' --quality 20 -o a.gif
    lzgif decode blue.gif --text 'Steady words' -o plain.rgba
    python3 - plain.rgba <(ours a.gif) <<'PYTHON'
import sys
plain, film = (open(path, "rb").read() for path in sys.argv[1:])
core = [i for i in range(0, len(plain), 4) if plain[i:i + 3] in (b"\0\0\0", b"\xff\xff\xff")]
errors = [max(abs(film[start + i + k] - plain[i]) for k in range(3))
          for start in range(0, len(film), len(plain)) for i in core]
assert len(core) > 500 and sum(errors) / len(errors) < 12, sum(errors) / len(errors)
assert sum(error > 64 for error in errors) < len(errors) / 500, max(errors)
PYTHON
}

test_subtitles_follow_the_sources_clock() {
    ground 3
    printf '1\n00:00:01,500 --> 00:00:02,020\nHello\n' >a.srt
    [ "$(timeline --subtitles a.srt)" = '100:0 50:0 50:1 100:0' ]
    [ "$(timeline --subtitles a.srt --start 1.2 --speed 2)" = '15:0 25:1 50:0' ]
    [ "$(timeline --subtitles a.srt --drop 0)" = '50:0 50:1 100:0' ]
    [ "$(timeline --subtitles a.srt --reverse)" = '100:0 50:1 50:0 100:0' ]
    [ "$(timeline --subtitles a.srt --fps 4)" = '100:0 50:0 50:1 100:0' ]
    lzgif decode blue.gif --subtitles a.srt -o frames/
    [ "$(ls frames | wc -l)" -eq 4 ]
    cp blue.gif other.gif
    lzgif optimize blue.gif other.gif --subtitles a.srt -o both/
    cmp both/blue.gif both/other.gif
}

test_subtitles_are_read_as_people_save_them() {
    ground 1
    local times='00:00:00,000 --> 00:00:09,000' late='00:01:00,000 --> 00:01:01,000' wanted
    wanted=$(drawn --text $'“Café” & 1 < 2\n42')
    while read -r file; do
        printf "$file" >a.srt
        [ "$(drawn --subtitles a.srt)" = "$wanted" ]
        for encoding in UTF-16 CP1252; do
            sed $'s/^\xef\xbb\xbf//' a.srt | iconv -f UTF-8 -t $encoding >b.srt
            [ "$(drawn --subtitles b.srt)" = "$wanted" ]
        done
    done <<FILES
1\n$times\n“Café” & 1 < 2\n42\n\n2\n$late\nLater\n
\xef\xbb\xbf1\r\r\n$times X1:1 X2:9\r\r\n“Café” & 1 < 2\r\r\n42\r\r\n2\r\r\n$late\r\r\nLater
$times\r{\\\\\\\\an8}<font color="red">“Café”</font> & 1 < 2\r42\r\r$late\rLater\r
WEBVTT\n\n0:00.0-->0:09.0\n<v Ann>“Café” &amp; 1 &lt; 2\n42\n\nNOTE no\n\nid\n$late\nLater\n
1\n$times\n“Café” & 1 < 2\0\n\n2\n$times\n42\n
FILES
    printf "$times\n<i>Hello</i>\n" >a.srt
    [ "$(drawn --subtitles a.srt)" != "$(drawn --text Hello)" ]
    printf "$times\nПривет\n" | iconv -f UTF-8 -t CP1251 >a.srt
    warns 'save it as UTF-8' lzgif decode blue.gif --subtitles a.srt -o a.png
}

test_what_a_caption_lacks_is_named() {
    ground 1
    printf '1\n00:00:05,000 --> 00:00:01,000\nBackwards\n' >a.srt
    echo 'Just words' >b.srt
    echo '<fontconfig></fontconfig>' >none.conf
    fails 1 'a.srt: line 2' lzgif optimize blue.gif --subtitles a.srt
    fails 1 'no subtitles' lzgif optimize blue.gif --subtitles b.srt
    fails 1 c.srt lzgif optimize blue.gif --subtitles c.srt
    fails 2 'needs its words' lzgif optimize blue.gif --font serif
    needs_linux
    sed -i "s|><|><cachedir>$work/cache</cachedir><|" none.conf
    # With no font at all, libass loses an empty set of them.
    echo leak:FcFontSetCreate >leaks
    LSAN_OPTIONS=suppressions=$PWD/leaks:print_suppressions=0 FONTCONFIG_FILE=$PWD/none.conf \
        fails 1 fonts-dejavu-core lzgif optimize blue.gif --text a
    mkdir libraries
    echo 'int nothing;' | cc -shared -x c - -o libraries/libass.so.9
    LD_LIBRARY_PATH=$PWD/libraries fails 1 libass9 lzgif optimize blue.gif --text a
}
