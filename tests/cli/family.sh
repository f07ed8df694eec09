# compress, decompress, trace and compare.

# Text, pixels and noise by turns, which makes ncompress clear its dictionary.
make_mixture() {
    cat "$ROOT"/src/*/*.c "$SAMPLES"/*.png "$ROOT"/tools/*/*.c <(ours "$SAMPLES/orbit.gif") >mixed
}

test_peers_read_our_z_files_and_we_read_theirs() {
    make_mixture
    for bits in 9 10 11 12 13 14 15 16; do
        lzgif compress mixed --method lzw --bits $bits -o ours.Z
        gzip -dc ours.Z | cmp - mixed
        compress -dc ours.Z | cmp - mixed
        [ $bits -gt 9 ] || continue
        compress -b $bits -c mixed >theirs.Z
        lzgif decompress theirs.Z -o - | cmp - mixed
        lzgif inspect theirs.Z --json | holds 'g["frames"][0]["clears"] > 0'
    done
    : | lzgif compress - --method lzw | compress -dc | cmp - /dev/null
}

test_files_are_named_by_their_method() {
    cp "$ROOT/LICENSE" a.txt
    for method in lz77 lz78 lzw; do
        lzgif compress a.txt --method $method
    done
    fails 1 'a.txt: the file exists' lzgif decompress a.txt.Z
    for packed in a.txt.{lz77,lz78,Z}; do
        rm a.txt
        lzgif decompress $packed
        cmp a.txt "$ROOT/LICENSE"
    done
    lzgif compress a.txt -o b.Z --json | holds "g['method'] == 'lzw' and g['bytes'] < 1000"
    : | lzgif compress - | lzgif decompress - | cmp - /dev/null
    fails 2 '--window belongs to --method lz77' lzgif compress a.txt --method lzw --window 5
    fails 2 'one method' lzgif compress a.txt --method lzw,lz78
    fails 2 'lz77, lz78 or lzw' lzgif compress a.txt --method lzwx
}

test_pipes_of_any_size_take_constant_memory() {
    limit_memory 60
    for method in lz77 lz78 lzw; do
        head -c 150M <(yes ab) | lzgif compress - --method $method | lzgif decompress - |
            cmp - <(head -c 150M <(yes ab))
    done
}

test_bad_containers_are_refused_with_their_cause() {
    for method in lz77 lz78; do
        lzgif compress "$ROOT/LICENSE" --method $method -o good
        head -c -1 good >cut
        fails 1 'cut: the data is cut short' lzgif decompress cut -o out
        cat good good >twice
        fails 1 'other data follows' lzgif decompress twice -o out
        fails 1 '--max-output' lzgif decompress good --max-output 100 -o out
        poke good 100 'xyz'
        fails 1 'does not match its checksum, near byte 17' lzgif decompress good -o out
        poke good 4 '\2'
        fails 1 'later version' lzgif decompress good -o out
    done
    fails 1 "it is a GIF" lzgif decompress "$SAMPLES/dusk.gif" -o out
}

# One file of each version that has been written. They are never made again.
test_old_containers_open() {
    for file in "$ROOT"/tests/files/*.lz7?; do
        lzgif decompress "$file" -o - | cmp - <(seq 300; head -c 140000 /dev/zero; printf xyz)
    done
}

# column KEY ARGUMENT...: of a trace, between spaces.
column() {
    lzgif trace "${@:2}" --json |
        python3 -c 'import json, sys; print(*(json.loads(l)[sys.argv[1]] for l in sys.stdin))' "$1"
}

test_traces_show_the_worked_examples() {
    [ "$(column token --method lz77 --text ABRACADABRA --window 10 --lookahead 5)" = \
        '(0,0,A) (0,0,B) (0,0,R) (3,1,C) (2,1,D) (7,4,)' ]
    [ "$(column window --method lz77 --text abcabcd --window 3)" = ' a ab abc' ]
    [ "$(column lookahead --method lz77 --text abcabcd --lookahead 3)" = 'abc bca cab abc' ]
    [ "$(column entry_text --method lz78 --text abababab)" = 'a b ab aba None' ]
    [ "$(column entry --method lz78 --text abcdef --phrases 2)" = '1 2 None 1 2 None' ]
    [ "$(column entry_text --method lzw --text WABBABW)" = 'WA AB BB BA ABW None' ]
    [ "$(column entry --method lzw --text CATCAT)" = '256 257 258 259 None' ]
    [ "$(column code --method lzw --text XYXYXYX --alphabet XY)" = '0 1 2 4' ]
    [ "$(column entry_text --method lzw --decode '65 66 67 256 258')" = 'None AB BC CA ABC' ]
    prints '4  ABA   258                yes' lzgif trace --method lzw --text ABABABA
    lzgif trace --method lz78,lzw --text ABABABA | grep -q '(1,B) .*|.* 256 '
    fails 1 'not in --alphabet' lzgif trace --text XYZ --alphabet XY
    fails 2 'one of --text' lzgif trace
}

test_printed_tokens_can_be_typed_back() {
    printf 'a (b), a (b),)) \\x41 "\t\377\n\0 a (b' >text
    for method in lz77 lz78 lzw; do
        lzgif trace --method $method --decode "$(column token --method $method text)" --json |
            holds '"".join(r["output"] for r in rows).encode("latin-1")
                == open("text", "rb").read()'
    done
    prints 'Decoded: a bbb' lzgif trace --method lz77 \
        --decode "[(0, 0, 'a'), (0,0, ),(0,0,b) (1,2)]"
    fails 1 'token 3, 300,' lzgif trace --method lzw --decode '65, 66, 300'
    fails 1 'token 2, 70000,' lzgif trace --method lzw --decode '65 70000'
    fails 1 'token 1, (1,x),' lzgif trace --method lz78 --decode '(1,x)'
    fails 2 "not '(0,ab)'" lzgif trace --method lz78 --decode '(0,a) (0,ab)'
}

test_compare_gives_known_figures() {
    printf abababab >text
    lzgif compare text --json | holds '(g["entropy"], g["lz78_estimate"]) == (1, 5 * 3 / 8) and
        [m["tokens"] for m in g["methods"]] == [3, 5, 5]'
    make_mixture
    lzgif compare mixed --method lzw --json |
        holds "g['methods'][0]['bytes'] == $(lzgif compress mixed --method lzw -o - | wc -c)"
    lzgif compare "$SAMPLES/dusk.gif" --json | holds 'g["bytes"] == 384 * 256'
    lzgif decode "$SAMPLES/terminal.gif" -o few.png
    lzgif compare few.png --json | holds '(g["data"], g["bytes"]) == ("indexes", 320 * 120)'
    lzgif compare few.png --bytes --json | holds "g['bytes'] == $(wc -c <few.png)"
    lzgif compare "$SAMPLES/dusk.png" --json | holds 'g["data"] == "bytes"'
    : >empty
    prints 'empty: 0 bytes' lzgif compare empty --damage
}

# Where nothing repeats, nothing refers back to a wrong token. In one long run, all does.
test_damage_spreads_only_through_references() {
    printf 'abcdefghijklmnopqrstuvwxyz' >letters
    lzgif compare letters --damage --json | holds 'g["methods"][0]["damage_max"] == 1 and
        all(0 < m["damage_max"] <= 2 for m in g["methods"])'
    head -c 5000 /dev/zero >run
    lzgif compare run --damage --json | holds 'g["methods"][0]["damage_max"] == 5000'
    spoilt() { lzgif compare "$ROOT/LICENSE" --damage --csv "$@" | cut -d, -f8-; }
    [ "$(spoilt --seed 1)" = "$(spoilt --seed 1)" ]
    [ "$(spoilt --seed 1)" != "$(spoilt --seed 2)" ]
}

test_the_container_is_what_the_manual_says() {
    { seq 30000 && noise 270000 && seq 9000 && head -c 130000 /dev/zero; } >data
    for options in lz77 'lz77 --window 1' 'lz77 --window 300 --min-match 2 --lookahead 9' lz78 \
        'lz78 --phrases 300' 'lz78 --phrases 4000 --freeze'; do
        lzgif compress data --method $options -o packed
        python3 "$ROOT/tests/cli/container.py" packed | cmp - data
    done
}
