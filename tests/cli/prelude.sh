# Runs the function $2 of the script $1 in an empty folder, and shows its trace if it fails. $3 may
# name a folder in $FFMPEGS, whose ffmpeg lzgif then uses; the system's still makes the inputs.
set -eu -o pipefail
export PYTHONDONTWRITEBYTECODE=1
function=$2
ROOT=$PWD
SAMPLES=$ROOT/samples
CORPUS=${CORPUS:-$ROOT/../shared/corpus}
PATH=$(dirname "${LZGIF:?names the program}"):$PATH
work=$(mktemp -d)
SKIPPED=77
BROKEN_PIPE=141
trap 'case $? in 0 | $SKIPPED) ;; *) tail -n 12 "$work/trace" >&2 ;; esac; rm -rf "$work"' EXIT
mkdir "$work/here"

# fails STATUS TEXT COMMAND...: it exits so, with one line that holds the text, and leaves no file.
fails() {
    local wanted=$1 text=$2 status=0 before
    shift 2
    before=$(ls -A)
    "$@" 2>"$work/error" >/dev/null || status=$?
    cat "$work/error" >&2
    [ "$status" -eq "$wanted" ]
    [ "$(wc -l <"$work/error")" -eq 1 ]
    grep -qF -- "$text" "$work/error"
    [ "$(ls -A)" = "$before" ]
}

# warns TEXT COMMAND...: it succeeds, with one warning that holds the text.
warns() {
    "${@:2}" 2>"$work/error" >/dev/null
    cat "$work/error" >&2
    [ "$(wc -l <"$work/error")" -eq 1 ]
    grep -F warning "$work/error" | grep -qF -- "$1"
}

is_silent() {
    "$@" 2>"$work/error" >/dev/null
    cat "$work/error" >&2
    [ ! -s "$work/error" ]
}

# prints TEXT COMMAND...: its output or its messages hold the text.
prints() {
    local text=$1
    shift
    "$@" >"$work/printed" 2>&1
    grep -qF -- "$text" "$work/printed"
}

skip() {
    echo "SKIPPED $function: $1"
    exit $SKIPPED
}
needs_linux() { [ "$(uname)" = Linux ] || skip 'this is not Linux'; }
needs_process_limit() {
    needs_linux
    ! grep -qa __asan_init "$LZGIF" || skip 'a sanitizer takes memory of its own'
}
needs_corpus() { [ -d "$CORPUS" ] || skip 'there is no corpus in ../shared'; }

# holds EXPRESSION: of the JSON on standard input, which is g, or whose lines are rows.
holds() {
    python3 -c 'import json, sys
rows = [json.loads(line) for line in sys.stdin.buffer]
g = rows[0]
assert eval("(" + sys.argv[1] + ")"), rows[:8]' "$1"
}

# limit_memory MEGABYTES: from here on, unless a sanitizer needs the address space.
limit_memory() {
    if (ulimit -v $(($1 * 1024)) && lzgif --version) >/dev/null 2>&1; then
        ulimit -v $(($1 * 1024))
    else
        echo "SKIPPED the limit on memory in $function: this build does not start under it"
    fi
}

# poke FILE OFFSET BYTES: overwrites them, in printf's notation.
poke() { printf "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

noise() {
    python3 -c 'import random, sys
sys.stdout.buffer.write(random.Random(0).randbytes(int(sys.argv[1])))' "$1"
}

ff() { ffmpeg -v error -nostdin -y "$@"; }

# The option that keeps ffmpeg from repeating or dropping frames.
every_frame() {
    case $(ffmpeg -hide_banner -h long) in
    *fps_mode*) echo -fps_mode passthrough ;;
    *) echo -vsync passthrough ;;
    esac
}

# RGBA frames, as lzgif reads a GIF and as ffmpeg reads anything.
ours() { lzgif decode "$1" --format rgba -o -; }
theirs() {
    ff -i "$1" $(every_frame) -sws_flags bicubic+accurate_rnd+full_chroma_int \
        -f rawvideo -pix_fmt rgba -
}

# close_to MEAN FILE FILE: as many bytes, which differ by no more than MEAN on average.
close_to() {
    python3 - "$@" <<'PYTHON'
import sys
a, b = (open(path, "rb").read() for path in sys.argv[2:])
assert len(a) == len(b) > 0, (len(a), len(b))
mean = sum(abs(x - y) for x, y in zip(a, b)) / len(a)
assert mean <= float(sys.argv[1]), mean
PYTHON
}

# fact GIF EXPRESSION VALUE: of the report of `info`, which the expression knows as g.
fact() {
    local program="import json, sys; g = json.load(sys.stdin); print($2)"
    [ "$(lzgif info --json "$1" | python3 -c "$program")" = "$3" ]
}

# dot FILE RED: a PNM of one pixel. reds GIF: the red of each pixel.
dot() { printf "P6 1 1 255\n\\$(printf %03o "$2")\\0\\0" >"$1"; }
reds() { ours "$1" | od -An -v -tu1 -w4 | awk '{ print $1 }' | xargs; }

# A small picture with few colours, so that its GIF is exact.
make_small() {
    convert "$SAMPLES/dusk.png" -resize 33x21! +dither -colors 60 -strip PNG24:small.png
}

# Exact where the input fits GIF, even if it has been through a lossy codec.
encoded() { lzgif encode --quality 100 "$@" -o - | ours -; }

# note_failure STATUS COMMAND: unless its reader had enough, or it is a count that came to 0.
note_failure() { [[ $1 -eq $BROKEN_PIPE || $2 == 'grep -c'* ]] || echo "$2" >>"$work/failed"; }

if [ -n "${3:-}" ]; then
    other=${FFMPEGS:-}/$3/bin
    [ -x "$other/ffmpeg" ] || skip "the $3 ffmpeg is not there; 'make ffmpegs' installs it"
    lzgif() { PATH=$other:$PATH "$LZGIF" "$@"; }
fi
source "$1"
cd "$work/here"
(
    BASH_XTRACEFD=9
    # Nothing looks at the status of <(...), so two sides that both fail would compare as equal.
    set -E
    trap 'note_failure $? "$BASH_COMMAND"' ERR
    set -x
    "$function"
) 2>"$work/trace" 9>&2
[ ! -e "$work/failed" ] || ! sed 's/^/failed unseen: /' "$work/failed" >>"$work/trace"
