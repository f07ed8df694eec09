# Real files, which the project does not hold.

test_frames_are_those_of_a_browser() {
    needs_corpus
    prints ' 0 failed' python3 -B "$CORPUS/../tools/conformance.py" "$LZGIF"
}

# RGBA as a GIF can hold it. ImageMagick reads 16 bits, so that both round alike.
cut_alpha() {
    python3 -c '
import array, sys
values = [round(v / 257) for v in array.array("H", sys.stdin.buffer.read())]
pixels = [bytes(values[i:i + 3] + [255]) if values[i + 3] > 127 else bytes(4)
          for i in range(0, len(values), 4)]
sys.stdout.buffer.write(b"".join(pixels) if len(set(pixels)) <= 256 else b"")'
}

test_pngsuite_is_exact_where_it_fits() {
    needs_corpus
    for png in "$CORPUS"/pngsuite/[!x]*.png; do
        lzgif encode "$png" --ignore-profile -o a.gif
        convert "$png" -set colorspace sRGB -depth 16 rgba:- | cut_alpha >a.rgba
        [ ! -s a.rgba ] || ours a.gif | cmp - a.rgba
    done
    for png in "$CORPUS"/pngsuite/x*.png; do
        fails 1 "$png: " lzgif encode "$png" -o b.gif
    done
}

# The test suite of APNG draws each of these so that it ends all green.
test_apng_operations_end_in_green() {
    needs_corpus
    for name in blend_op_{over,source_solid} dispose_op_{none,previous}{,_region} \
        dispose_op_{background,previous}_final single_frame{,_default} split_fdat{,_zero_chunk}; do
        lzgif encode "$CORPUS/apng/$name.png" -o a.gif
        [ "$(ours a.gif | tail -c $((128 * 64 * 4)) | od -An -v -tx1 -w4 | sort -u)" = \
            ' 00 ff 00 ff' ]
    done
    lzgif encode "$CORPUS/apng/num_plays_1.png" -o a.gif
    fact a.gif 'g["plays"]' 1
    head -c -20 "$CORPUS/apng/delay.png" >cut.png
    fails 1 'cut.png: frame 3' lzgif encode cut.png -o b.gif
}

test_odd_gifs_show_the_same_after_optimize() {
    needs_corpus
    local compared=0 refused=0
    while read -r gif; do
        if ours "$gif" >a.rgba; then
            lzgif optimize "$gif" --keep-duplicates -o a.gif
            ours a.gif | cmp - a.rgba
            compared=$((compared + 1))
        else
            fails 1 "$gif: " lzgif optimize "$gif" -o b.gif
            refused=$((refused + 1))
        fi
    done < <(find "$CORPUS/odd-gifs" -name '*.gif')
    # Only a few have no picture, or one over the limits.
    [ $compared -gt $((10 * refused)) ]
}
