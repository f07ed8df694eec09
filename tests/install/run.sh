#!/bin/bash
# run.sh TARBALL DEB: installs lzgif in each way that a user might, and uses what was installed.
set -eu -o pipefail
root=$PWD
tarball=$(realpath "$1")
deb=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "Failed in line $LINENO: $BASH_COMMAND" >&2' ERR
set -E
unset MAKELEVEL MAKEFLAGS

build() { make --silent -j"$(getconf _NPROCESSORS_ONLN)" "$@" >/dev/null; }

converts_a_png() {
    convert "$root/samples/terminal.png" -colors 100 "$work/few.png"
    "$1" encode "$work/few.png" -o "$work/few.gif"
    convert "$work/few.png" -depth 8 "rgb:$work/few.rgb"
    convert "$work/few.gif" -depth 8 rgb:- | cmp - "$work/few.rgb"
}

RELEASE=0d38b56

headers_stand_alone() {
    for header in "$1"/include/lzgif/*.h; do
        for compiler in 'cc -x c -std=c11' 'g++ -x c++ -std=c++11'; do
            echo "#include <lzgif/${header##*/}>" |
                $compiler -I"$1/include" -Wall -Wextra -Wconversion -pedantic -Werror \
                    -fsyntax-only -
        done
    done
    printf '#include <lzgif/lzgif.h>\nint main() { return !lzgif_version(); }' |
        g++ -x c++ - $(pkg-config --cflags --libs lzgif) -o "$work/linked"
    "$work/linked"
    readelf -d "$work/linked" | grep -F '[liblzgif.so.0]' >/dev/null
}

bash_offers() (
    source "$1/share/bash-completion/completions/lzgif"
    COMP_WORDS=(lzgif "${@:2}")
    COMP_CWORD=$(($# - 1))
    _lzgif
    echo "${COMPREPLY[*]}"
)

# Types the words and a tab into a real shell, then prints the line that it has become.
zsh_completes() {
    zsh -f -s "$@" <<'ZSH'
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=($1/share/zsh/site-functions \$fpath); autoload compinit; compinit -u -D"
zpty -w shell 'lzgif() { echo "[""[$*]""]"; }'
zpty -w shell "lzgif $2"$'\t'
zpty -r shell typed '*\[\[*\]\]*'
echo "${${typed##*\[\[}%%\]\]*}"
ZSH
}

descriptions_match_the_options() {
    local manual
    manual=$(groff -man -ww -Tascii -P-cbou -rLL=200n "$1/share/man/man1/lzgif.1" 2>"$work/log")
    [ ! -s "$work/log" ]
    for option in $(grep -rhoP '^    \{"\K[a-z-]+(?=",( AT| 0|$))' "$root/tools/commands"); do
        grep -qe "--$option\b" <<<"$manual"
        grep -qe "--$option\b" "$1/share/bash-completion/completions/lzgif"
        grep -qe "--$option\b" "$1/share/zsh/site-functions/_lzgif"
    done
    [ "$(bash_offers "$1" de)" = 'decode decompress' ]
    [ "$(bash_offers "$1" encode a.png --qu)" = '--quality --quiet' ]
    [ "$(bash_offers "$1" decode --format rg)" = 'rgba rgb' ]
    [ "$(bash_offers "$1" decode --format = y)" = y4m ]
    [ "$(zsh_completes "$1" opt)" = optimize ]
    [ "$(zsh_completes "$1" 'inspect a.gif --dic')" = 'inspect a.gif --dictionary' ]
    [ "$(zsh_completes "$1" 'decode --format ind')" = 'decode --format indexed' ]
}

# A program of the first release, compiled with that release's headers, does on the installed
# library what it does when compiled with today's.
released_program_runs() {
    local old=$work/released headers
    if ! git -C "$root" cat-file -e $RELEASE 2>/dev/null; then
        echo "SKIPPED the program of release $RELEASE: that commit is not here"
        return
    fi
    mkdir -p "$old"
    git -C "$root" archive $RELEASE include src/base tests/cross tests/support | tar -xC "$old"
    lzgif decode samples/orbit.gif --format rgba -o "$old/orbit.rgba"
    for headers in "$old" "$1"; do
        cc -std=c11 -I"$headers/include" -I"$old/src" -I"$old/tests" "$old/tests/cross/outputs.c" \
            "$old"/tests/support/{bytes,streams}.c -L"$1/lib" -llzgif -o "$old/program"
        "$old/program" simd samples/terminal.gif >"$headers.made"
        "$old/program" simd "$old/orbit.rgba" 240 160 >>"$headers.made"
    done
    cmp "$old.made" "$1.made"
}

# used_from_cmake NAME OPTION...
used_from_cmake() {
    cmake -S "$root/tests/install/cmake" -B "$work/$1" "${@:2}" >/dev/null
    cmake --build "$work/$1" -j "$(getconf _NPROCESSORS_ONLN)" >/dev/null
    "$work/$1/thumbnailer" <"$root/samples/orbit.gif" 2>&1 >/dev/null | grep -q '16 frames'
}

cmake_builds_and_installs() {
    used_from_cmake subfolder -DLZGIF_SOURCE="$1" -DCMAKE_BUILD_TYPE=Debug
    cmake --install "$work/subfolder" --prefix "$work/by-cmake" >/dev/null
    used_from_cmake exported -DCMAKE_PREFIX_PATH="$work/by-cmake"
}

# installs_from FOLDER
installs_from() (
    prefix=$1-prefix
    build -C "$1" install PREFIX="$prefix"
    export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib
    cd "$1"
    converts_a_png lzgif
    python3 -B tests/install/pages.py c README.md docs/*.md
    python3 -B tests/install/pages.py sh README.md docs/*.md
    headers_stand_alone "$prefix"
    released_program_runs "$prefix"
    descriptions_match_the_options "$prefix"
    used_from_cmake "${1##*/}-found" -DCMAKE_PREFIX_PATH="$prefix"
    "$prefix/libexec/lzgif/gifsicle" --version | grep -q lzgif
    [ ! -e "$prefix/bin/gifsicle" ]
    [ "$(cd "$prefix" && find . -name 'libgif*')" = ./libexec/lzgif/libgif.so.7 ]
    build uninstall PREFIX="$prefix"
    [ -z "$(find "$prefix" ! -type d)" ]
    echo "Installed from the ${1##*/}."
)

library_needs_no_package() {
    build -C "$1" install-lib BUILD=alone PKG_CONFIG=false CFLAGS=-O0 LDFLAGS=-Wl,-z,now \
        DESTDIR="$work/a stage" PREFIX=/opt/lzgif
    readelf -d "$work/a stage/opt/lzgif/lib/liblzgif.so" >"$work/log"
    grep -q BIND_NOW "$work/log"
    [ -z "$(awk '/NEEDED/ && !/libc\.|libpthread|ld-linux/' "$work/log")" ]
    grep -qx prefix=/opt/lzgif "$work/a stage/opt/lzgif/lib/pkgconfig/lzgif.pc"
}

codecs_need_only_base() {
    for module in lz77 lz78 lzw; do
        cc -std=c11 -pthread -Iinclude -Isrc -fPIC -shared -Wl,--no-undefined \
            src/{base,stream}/*.c src/$module/*.c -o "$work/module.so"
    done
}

# Into a root of its own, whose list of packages is a copy of this system's.
package_installs() {
    mkdir -p "$work/root/var/lib/dpkg"/{info,updates}
    cp /var/lib/dpkg/status "$work/root/var/lib/dpkg"
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$work/root" --log=/dev/null --force-not-root \
        --no-triggers --install "$deb" >"$work/log" 2>&1 || { tail "$work/log" && false; }
    converts_a_png "$work/root/usr/bin/lzgif"
    echo 'Installed the Debian package.'
}

mkdir "$work/tarball"
tar -xzf "$tarball" -C "$work/tarball" --strip-components=1
installs_from "$work/tarball"
library_needs_no_package "$work/tarball"
cmake_builds_and_installs "$work/tarball"
codecs_need_only_base
package_installs
if [ -e .git ]; then
    git clone --quiet . "$work/clone"
    installs_from "$work/clone"
else
    echo 'SKIPPED installing from a clone: this is not a git repository'
fi
