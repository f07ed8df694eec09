#!/bin/bash
# windows.sh LZGIF FOLDER: the Windows programs in FOLDER, under Wine, beside the one for Linux.
set -eE -u -o pipefail
linux=$(realpath "$1")
built=$(realpath "$2")
root=$PWD
samples=$root/samples
work=$(mktemp -d)
export WINEPREFIX=$built/wine WINEDEBUG=-all LC_ALL=C.UTF-8 WINEDLLOVERRIDES='mscoree,mshtml='
trap 'wineserver -k; rm -rf "$work"' EXIT
trap 'echo "Failed in line $LINENO: $BASH_COMMAND" >&2' ERR
mkdir -p "$WINEPREFIX"
wineserver -p
wine wineboot --init >/dev/null 2>&1

lzgif() { wine "$built/lzgif.exe" "$@"; }

# fails TEXT ARGUMENT...
fails() {
    local status=0
    lzgif "${@:2}" 2>"$work/error" || status=$?
    [ $status -eq 1 ]
    grep -qF -- "$1" "$work/error"
}

names_are_unicode() {
    mkdir 'кадры 1'
    cp "$samples"/orbit/0[0-2].png 'кадры 1'
    lzgif encode 'кадры 1\' --comment 'é "😀"' -o '動画 😀.gif' --json | grep -qF '"動画 😀.gif"'
    "$linux" encode 'кадры 1' --comment 'é "😀"' -o - | cmp - '動画 😀.gif'
    lzgif decode '.\動画 😀.gif' -o 'ünter\'
    [ "$(ls ünter | wc -l)" -eq 3 ]
    printf 'кадры 1\\00.png\r\n' | iconv -t UTF-16 >list.txt
    lzgif encode list.txt
    "$linux" encode 'кадры 1/00.png' -o - | cmp - list.gif
    fails 'ñ.gif: No such file' info ñ.gif
}

wildcards_are_expanded_in_inputs_alone() {
    mkdir d
    for number in 1 2 10; do cp "$samples/orbit/$((number / 2 + 10)).png" d/f$number.png; done
    lzgif encode 'd\f*.png' --comment '*' -o a.gif
    "$linux" encode d --comment '*' -o - | cmp - a.gif
    cp a.gif b.gif
    wine "$built/stand-in/gifsicle.exe" -b -d7 '?.gif'
    [ "$(gifsicle -I a.gif b.gif | grep -c 0.07s)" -eq 6 ]
    fails '*.jpg: No such file' encode '*.jpg' -o c.gif
}

files_are_replaced_whole() {
    convert "$samples/terminal.gif" -coalesce a.gif
    cp a.gif linked.gif
    ln linked.gif link.gif
    "$linux" optimize a.gif -o small.gif --quiet
    lzgif optimize a.gif linked.gif --in-place --quiet
    cmp a.gif small.gif
    cmp link.gif small.gif
    fails 'names frame 999' optimize link.gif --frames 0-999 -o a.gif
    cmp a.gif small.gif
    lzgif optimize a.gif -o NUL --quiet
    [ "$(ls -A | xargs)" = 'a.gif link.gif linked.gif small.gif' ]
}

# There is no Windows ffmpeg to install, so one plays back what Linux's gave.
ffmpeg_gets_its_arguments_and_descriptors() {
    local film="a & b '%PATH%'.mp4" name
    ffmpeg -v error -nostdin -f lavfi -i testsrc=duration=0.4:size=64x48 "$film"
    mkdir recorder player
    for name in ffmpeg ffprobe; do
        cat >recorder/$name <<RECORDER
#!/bin/bash
printf '%s\n' "\$@" >$name.expected
$(command -v $name) "\$@" >$name.1 2>$name.2 && cat $name.2 >&2 && cat $name.1
RECORDER
        chmod +x recorder/$name
        cp "$built/ffmpeg.exe" player/$name.exe
    done
    PATH=$PWD/recorder:$PATH "$linux" encode "$film" --fps 10 --width 32 -o usual.gif
    WINEPATH=$(winepath -w "$PWD/player") lzgif encode "$film" --fps 10 --width 32 -o a.gif
    cmp a.gif usual.gif
    for name in ffmpeg ffprobe; do
        sed 's|^file$|fd|; s|^file:/dev/stdin$|fd:|' $name.expected | cmp - $name.arguments
        cmp "$film" $name.input
    done
    cp player/* .
    fails 'needs ffmpeg' encode "$film" -o b.gif
}

the_dll_exports_the_interface() {
    x86_64-w64-mingw32-objdump -p "$built/liblzgif-0.dll" |
        awk '/^\t\[ *[0-9]+\] [a-z_0-9]+$/ { print $NF }' | sort >exported
    nm -D --defined-only "$(dirname "$linux")/liblzgif.so" | awk '{ print $3 }' | sort |
        cmp - exported
    wine "$built/recorder.exe" >recorded
    [ "$(head -c 6 recorded)" = GIF89a ]
}

bash tests/systems/same_bytes.sh "$linux" wine "$built/lzgif.exe"
for check in names_are_unicode wildcards_are_expanded_in_inputs_alone files_are_replaced_whole \
    ffmpeg_gets_its_arguments_and_descriptors the_dll_exports_the_interface; do
    mkdir "$work/$check"
    cd "$work/$check"
    $check
    echo "Under Wine: ${check//_/ }."
done
