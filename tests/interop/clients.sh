# Programs that are linked with giflib, unchanged, on the library that stands in for it.

needs_stand_in() {
    stand_in=$(dirname "$LZGIF")/stand-in
    [ -f "$stand_in/libgif.so.7" ] || skip 'libgif.so.7 is not built here'
    ! nm -D "$stand_in/libgif.so.7" | grep __asan >/dev/null || skip 'it is built for a sanitizer'
    command -v giftool >/dev/null || skip "there are no giflib's tools"
    env LD_LIBRARY_PATH="$stand_in" ldd "$(command -v giftool)" | grep "$stand_in" >/dev/null
}

on_ours() { LD_LIBRARY_PATH=$stand_in "$@"; }

test_it_exports_all_of_the_header_and_nothing_else() {
    needs_stand_in
    nm -D --defined-only "$stand_in/libgif.so.7" | awk '$3 !~ /^_/ { print $3 }' | sort >exported
    echo '#include <gif_lib.h>' | cc -E -P - | grep -oE '\b[DE]?Gif\w+ ?(\(|\[\])' |
        tr -d '([] ' | grep -v '^Gif.*Type' | sort -u | diff - exported
}

test_readers_print_the_same() {
    needs_stand_in
    convert "$SAMPLES/dusk.png" -interlace gif woven.gif
    for gif in "$SAMPLES"/*.gif woven.gif; do
        for command in 'gif2rgb -1' 'giftext -c' 'giftext -r' 'giftext -z' 'gifbuild -d' \
            'gif2webp -quiet -m 0 -o -'; do
            cmp <(on_ours $command "$gif") <($command "$gif")
        done
    done
}

# With Debian's 5.2.1-2.5+deb12u1 they are lost, so here giflib is no measure.
test_a_copied_image_keeps_its_extensions() {
    needs_stand_in
    on_ours giftool -d 7 <"$SAMPLES/orbit.gif" >a.gif
    [ "$(head -c 6 a.gif)" = GIF89a ]
    [ "$(identify -format '%T\n' a.gif | sort -u)" = 7 ]
    cmp <(ours a.gif) <(ours "$SAMPLES/orbit.gif")
}

test_writers_keep_the_pictures_in_no_more_bytes() {
    needs_stand_in
    for command in 'giftool -i on' giffix 'gifclrmp -g 2.2'; do
        on_ours $command <"$SAMPLES/terminal.gif" >ours.gif
        $command <"$SAMPLES/terminal.gif" >theirs.gif
        cmp <(gifbuild -d <ours.gif) <(gifbuild -d <theirs.gif)
        [ "$(wc -c <ours.gif)" -le "$(wc -c <theirs.gif)" ]
    done
}
