# How the program treats the machine and the files on it.

make_loose() { convert "$SAMPLES/terminal.gif" -coalesce "$1"; }

test_in_place_keeps_what_belongs_to_the_file() {
    make_loose a.gif
    lzgif optimize a.gif -o small.gif --quiet
    cp a.gif linked.gif
    ln linked.gif link.gif
    chmod 640 a.gif
    lzgif optimize a.gif linked.gif --in-place --quiet
    cmp a.gif small.gif
    cmp link.gif small.gif
    [ "$(stat -c %a a.gif) $(stat -c %h link.gif)" = '640 2' ]
    [ "$(ls -A | xargs)" = 'a.gif link.gif linked.gif small.gif' ]
}

test_in_place_keeps_the_owner() {
    make_loose a.gif
    chown 1234:5678 a.gif 2>/dev/null || skip 'only root can give a file away'
    lzgif optimize a.gif --in-place --quiet
    [ "$(stat -c %u:%g a.gif)" = 1234:5678 ]
}

test_in_place_keeps_extended_attributes() {
    make_loose a.gif
    python3 -c 'import os; os.setxattr("a.gif", "user.origin", b"here")' ||
        skip 'this file system has no extended attributes'
    lzgif optimize a.gif --in-place --quiet
    python3 -c 'import os; assert os.getxattr("a.gif", "user.origin") == b"here"'
}

test_in_place_leaves_a_file_that_it_cannot_shrink() {
    lzgif optimize "$SAMPLES/terminal.gif" --effort 4 -o a.gif --quiet
    touch -d 2001-01-01 a.gif
    before=$(stat -c '%i %Y' a.gif)
    lzgif optimize a.gif --in-place --effort 1 --json | holds 'g["saved"] == 0'
    [ "$(stat -c '%i %Y' a.gif)" = "$before" ]
    [ "$(ls -A)" = a.gif ]
}

# calls NAMES COMMAND...: those of its system calls, in order. Leaks cannot be sought under a trace.
calls() {
    strace -o /dev/null true || skip 'processes cannot be traced here'
    ASAN_OPTIONS=detect_leaks=0 strace -f -qq -o "$work/calls" -e "trace=$1" "${@:2}"
    sed -E 's/^[0-9]+ +([a-z]+).*/\1/; /^[0-9]/d' "$work/calls" | xargs >called
}

test_in_place_syncs_before_it_renames() {
    make_loose a.gif
    calls '/^(fsync|rename)' lzgif optimize a.gif --in-place --quiet
    [[ "$(cat called)" = 'fsync rename'* ]]
}

test_threads_follow_the_affinity() {
    [ "$(nproc)" -ge 2 ] || skip 'there is one core'
    calls /^clone lzgif encode "$SAMPLES/orbit" --width 40 -o a.gif
    [ -n "$(cat called)" ]
    calls /^clone taskset -c "$(taskset -cp $$ | grep -oP ': \K\d+')" \
        lzgif encode "$SAMPLES/orbit" --width 40 -o a.gif
    [ -z "$(cat called)" ]
}

test_threads_follow_a_quota() {
    [ "$(nproc)" -ge 2 ] || skip 'there is one core'
    unshare -rm mount --bind . /sys/fs/cgroup || skip 'a stand-in for cgroups cannot be mounted'
    mkdir -p v2 v1/cpu free
    echo '50000 100000' >v2/cpu.max
    echo 100000 | tee v1/cpu/cpu.cfs_{quota,period}_us >/dev/null
    echo 'max 100000' >free/cpu.max
    for pair in v2: v1: free:clone; do
        calls /^clone unshare -rm sh -c 'mount --bind "$0" /sys/fs/cgroup 2>&- & wait; exec "$@"' \
            "${pair%:*}" lzgif encode "$SAMPLES/orbit" --width 40 -o a.gif
        # The shell starts one process itself.
        [ "$(cut -s -d' ' -f2 called)" = "${pair#*:}" ]
    done
}

# A screen of 11585x11585 with a few pixels on it.
make_huge_canvas() {
    convert -delay 5 -size 1x1 xc:red xc:blue xc:lime huge.gif
    poke huge.gif 6 '\x41\x2d\x41\x2d'
}

test_an_empty_canvas_is_too_much_work_to_encode() {
    make_huge_canvas
    fails 1 '--max-work raises it' lzgif optimize huge.gif
    fails 1 '--max-work raises it' lzgif optimize huge.gif --reverse
    fails 1 '--max-work raises it' lzgif encode huge.gif -o a.gif
    fact huge.gif 'g["width"]' 11585
}

# peak COMMAND...: its kilobytes of memory, whether or not it fails.
peak() {
    python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)' "$@"
}

test_the_limit_on_memory_is_kept() {
    make_huge_canvas
    fails 1 --max-memory lzgif optimize huge.gif --max-work 100G --max-memory 100MB
    fails 1 --max-memory lzgif decode huge.gif --max-memory 100MB -o a.rgba
    lzgif encode "$SAMPLES/orbit" --threads 8 --max-memory 40MB -o a.gif
    lzgif encode "$SAMPLES/orbit" -o - | cmp - a.gif
}

# Each of the picture and the encoder's copy of it would fit alone.
test_the_limit_on_memory_binds_the_whole_program() {
    needs_process_limit
    convert -size 3000x3000 gradient:red-blue -depth 8 PNG24:a.png
    fails 1 --max-memory lzgif encode a.png --max-memory 60MB
    convert -size 1x1 xc:red dot.png
    code=$(peak lzgif encode dot.png)
    [ "$(peak lzgif encode a.png --max-memory 60MB)" -lt $((60000000 / 1024 + code)) ]
    ff -i "$SAMPLES/orbit.gif" a.mp4
    lzgif encode a.mp4 --max-memory 30MB -o b.gif
}
