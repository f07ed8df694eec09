# `lzgif gifsicle`, beside gifsicle itself.

make_inputs() {
    convert -delay 10 -loop 3 "$SAMPLES"/orbit/0[0-5].png -resize 40x30! +dither -colors 30 a.gif
    convert -delay 20 "$SAMPLES/star.png" -resize 20x20 -colors 8 star.gif
    gifsicle -c note -n name --app-extension SOMEAPP11.0 data --extension 77 more a.gif -o rich.gif
}

# What a browser would show, and for how long.
show() {
    lzgif info --json "$1" | python3 -c 'import json, sys; g = json.load(sys.stdin)
print(g["width"], g["height"], g["plays"], [f["duration_ms"] for f in g["frames"]])'
    ours "$1" | cksum
}

test_edits_have_gifsicles_meanings() {
    make_inputs
    gifsicle -S 60x50 -p 7,9 star.gif -o wide.gif
    gifsicle -U a.gif '#3' -o one.gif
    convert -size 4x4 \( xc:red xc:blue +append \) \( xc:blue xc:red +append \) flag.gif
    cat a.gif star.gif >two.gif
    while read -r line; do
        lzgif gifsicle -o ours.gif $line
        gifsicle -o theirs.gif $line
        [ "$(show ours.gif)" = "$(show theirs.gif)" ]
    done <<'LINES'
-O3 --careful -j2 --conserve-memory --same-delay a.gif
-wU a.gif #4 #-1-3 #0-1 #1
a.gif #2- star.gif -d7 a.gif #0 --same-delay #1 --no-delay #2
a.gif --delete #0 #-2- --loop=5
--rotate-90 --flip-h a.gif --no-rotate --flip-v a.gif --rotate-270 --no-flip-h star.gif
--crop 8,4+20x10 +l a.gif a.gif
--crop 8,4-28,0 a.gif
--crop 2,2+-18x0 a.gif
--crop=20x10 a.gif
star.gif a.gif star.gif -l
a.gif -d50 --rotate-90
--resize-method=sample --scale 2x3 a.gif
--resize-fit 400x400 -k256 -- a.gif
--scale 8 star.gif
--resize-touch 120x999 --method diversity --gamma 2.2 -B#ff0000 --ignore-errors a.gif
--dither=o8x8 a.gif
-Dbg a.gif star.gif -p 15,20 star.gif
a.gif -Dprevious -p 3,4 star.gif -p 30,20 star.gif --no-position star.gif
-S 99x77 --position 5,6 star.gif
-S 9x9 star.gif
--no-logical-screen wide.gif
--crop-transparency wide.gif
-t 3 -D2 a.gif
--no-transparent star.gif
-t #ff0000 flag.gif
-U -t 0,0,255 -D previous flag.gif
--multifile two.gif
a.gif --replace #1-2 one.gif --replace #5 -d9 one.gif one.gif
a.gif --insert-before #2 one.gif one.gif --append one.gif
a.gif --append one.gif --done star.gif
-wU a.gif #4-9 #7 #1
LINES
}

test_sizes_are_gifsicles() {
    convert -size 101x37 xc:red a.gif
    for line in 'resize 50x_' 'resize 9x90' 'resize _x10' 'resize-fit 50x18' 'resize-fit 200x5' \
        'resize-width 300' 'resize-height 7' 'resize-fit-width 300' 'resize-fit-height 9' \
        'scale 0.5' 'scale 0.25x1.5' 'resize-touch 300x300' 'resize-touch-width 9'; do
        [ "$(lzgif gifsicle --$line a.gif | identify -format %Wx%H -)" = \
            "$(gifsicle --$line a.gif | identify -format %Wx%H -)" ]
    done
}

test_a_batch_has_gifsicles_rules_of_position() {
    make_inputs
    while read -r line; do
        for tool in gifsicle 'lzgif gifsicle'; do
            for name in 1 2 out; do cp a.gif $name.gif; done
            $tool $line
            for name in 1 2 out; do show $name.gif; done >"by $tool"
        done
        cmp 'by gifsicle' 'by lzgif gifsicle'
    done <<'LINES'
-b -d3 1.gif 2.gif -l
-b 1.gif -l7 2.gif
-b -l7 -o out.gif 1.gif 2.gif
-b -o out.gif 1.gif --append star.gif
-b -D2 1.gif --append star.gif --done 2.gif
-b -O3 -i -d9 1.gif -o 1.gif
LINES
    lzgif gifsicle -b 1.gif -d50 '#0' '#1' -d70 '#3'
    fact 1.gif '*[f["delay"] for f in g["frames"]]' '50 50 9 70 9 9'
    cp a.gif 2.gif
    fails 1 nope.gif lzgif gifsicle -b -d3 nope.gif 2.gif
    fact 2.gif 'g["duration_ms"]' 180
}

test_exploding_gives_gifsicles_files() {
    make_inputs
    for line in '-e ../a.gif' '-we ../a.gif #2-3 -o part' '--explode - ../star.gif'; do
        for tool in gifsicle 'lzgif gifsicle'; do
            mkdir here
            (cd here && $tool $line <../star.gif)
            for name in here/*; do echo "$name" && show "$name"; done >"by $tool"
            rm -r here
        done
        cmp 'by gifsicle' 'by lzgif gifsicle'
    done
}

test_a_damaged_input_is_not_replaced_by_its_copy() {
    make_inputs
    head -c 1500 a.gif | tee cut.gif >kept.gif
    prints 'left as it is' sh -c '! lzgif gifsicle -b -D2 cut.gif'
    cmp cut.gif kept.gif
}

test_pipes_can_be_read_in_any_order() {
    make_inputs
    cat a.gif | lzgif gifsicle '#3' '#1' '#2' >ours.gif
    [ "$(show ours.gif)" = "$(gifsicle a.gif '#3' '#1' '#2' >theirs.gif && show theirs.gif)" ]
    lzgif gifsicle <(cat a.gif) - <star.gif | cmp - <(lzgif gifsicle a.gif star.gif)
}

test_metadata_goes_by_its_kind() {
    make_inputs
    while IFS=: read -r options words; do
        lzgif gifsicle $options rich.gif >ours.gif
        [ "$(grep -aoE 'note|name|data|more|new' ours.gif | sort | xargs || true)" = "$words" ]
    done <<'TABLE'
-O3:data more name note
--no-comments -c new:data more name new
--no-names:data more note
--no-app-extensions:more name note
--no-extensions:name note
+x +c +n:
+x --same-extensions:data more name note
TABLE
}

test_interlacing_and_whole_frames_follow_optimizing() {
    make_inputs
    interlaced() {
        lzgif gifsicle "$@" | gifsicle -I | awk '/interlaced/ { n++ } END { print +n }'
    }
    gifsicle -i a.gif -o rows.gif
    [ "$(interlaced -i a.gif) $(interlaced -O3 -i a.gif)" = '6 1' ]
    [ "$(interlaced rows.gif) $(interlaced --no-interlace rows.gif)" = '6 0' ]
    [ "$(gifsicle -O3 a.gif | lzgif gifsicle -U | gifsicle -I | grep -c '#[0-5] 40x30$')" -eq 6 ]
    lzgif gifsicle -O2 star.gif star.gif -o merged.gif
    fact merged.gif 'g["frame_count"], g["duration_ms"]' '1 400'
    lzgif gifsicle -O2 -Okeep-empty star.gif star.gif -o kept.gif
    fact kept.gif 'g["frame_count"]' 2
}

test_colors_count_for_the_whole_file() {
    count() { convert - -coalesce -append -format %k info:; }
    [ "$(lzgif gifsicle -k16 "$SAMPLES/orbit.gif" | count)" -le 16 ]
    [ "$(lzgif gifsicle -f --use-col=bw "$SAMPLES/orbit.gif" | count)" -eq 2 ]
    lzgif gifsicle --use-colormap web -k8 "$SAMPLES/orbit.gif" >a.gif
    [ "$(count <a.gif)" -le 8 ]
    ours a.gif | od -An -v -tu1 -w1 | awk '$1 % 51 { exit 1 }'
    lzgif gifsicle --use-colormap gray "$SAMPLES/dusk.gif" | ours - | od -An -v -tu1 -w4 |
        awk '$1 != $2 || $2 != $3 { exit 1 }'
    convert xc:red xc:blue +append map.gif
    dot dark.ppm 150
    convert dark.ppm gif:- | lzgif gifsicle --use-colormap map.gif >a.gif
    [ "$(reds a.gif)" = 255 ]
}

test_more_lossiness_gives_fewer_bytes_than_gifsicles() {
    ff -i "$SAMPLES/orbit/%02d.png" -frames:v 4 \
        -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse' a.gif
    local last=$(wc -c <a.gif) size
    for level in 20 80 200; do
        size=$(lzgif gifsicle -O3 --lossy=$level a.gif | wc -c)
        [ "$size" -lt "$last" ]
        [ "$size" -le "$(gifsicle -O3 --lossy=$level a.gif | wc -c)" ]
        last=$size
    done
}

test_reports_are_gifsicles() {
    make_inputs
    gifsicle -w -O2 -i -c $'two\\words' -l a.gif -Dbg star.gif -o b.gif
    for line in 'a.gif star.gif' 'a.gif #1 #-1' '-'; do
        cmp <(lzgif gifsicle -I $line <star.gif) <(gifsicle -I $line <star.gif)
    done
    cmp <(lzgif gifsicle --info b.gif | grep -v comment) <(gifsicle --info b.gif | grep -v comment)
    cmp <(lzgif gifsicle --color-info a.gif star.gif) <(gifsicle --color-info a.gif star.gif)
    lzgif gifsicle -I a.gif -o report
    lzgif gifsicle -II a.gif 2>beside | cmp - <(lzgif gifsicle a.gif)
    cmp report beside
    # These were short enough for a release that had fewer options.
    lzgif gifsicle --di --cro 20x10 --t --m a.gif >short.gif
    ln -s "$LZGIF" gifsicle
    ./gifsicle --version | grep -q '^LCDF Gifsicle 1\.[0-9]* .*lzgif'
    ./gifsicle -O3 <a.gif | cmp - <(lzgif gifsicle -O3 a.gif)
}

test_all_else_is_refused_by_name() {
    make_inputs
    echo text >bad.gif
    while IFS=: read -r line message; do
        fails 1 "$message" lzgif gifsicle $line -o no.gif
    done <<'TABLE'
--change-color=0 a.gif:--change-color
-wE a.gif:-E
-t 1,2 a.gif:R,G,B
--lo a.gif:--lossy or --loopcount
--dither=halftone a.gif:halftone
--careful=1 a.gif:no value
-k1 a.gif:2 to 256
--resize _x_ a.gif:--resize
a.gif #name:#name
a.gif --replace #6 star.gif:the frames are 0 to 5
a.gif --delete #0-:no frame
--crop 30,0+20x5 a.gif:which is 40x30
a.gif -b:before the inputs
-b -I a.gif:-II
a.gif bad.gif:not a GIF
TABLE
    poke star.gif 6 '\377\377\377\377'
    fails 1 'limit' lzgif gifsicle a.gif star.gif -o no.gif
    fails 1 'needs a value' lzgif gifsicle a.gif -d
    warns 'the frames are 0 to 5' lzgif gifsicle a.gif '#0' '#6' '#-7'
    warns 'no input follows' lzgif gifsicle a.gif --rotate-90
    is_silent lzgif gifsicle a.gif --rotate-90 -w
}
