#!/bin/sh
# Names or installs the Debian packages that some goals of the Makefile need.
#
#   packages.sh require GROUP...   fail, naming what is missing
#   packages.sh install GROUP...   install what is missing
set -eu

# groups, package, how to find it, what to look for
TABLE='
build gcc compiler cc
build libc6-dev header pthread.h
build pkg-config command pkg-config
build libpng-dev module libpng
build libstb-dev module stb
build liblcms2-dev module lcms2
build zlib1g-dev module zlib
pictures libjpeg-dev module libjpeg
pictures libwebp-dev module libwebpdemux
pictures libtiff-dev module libtiff-4
pictures libheif-dev module libheif
test check module check
test,bench ffmpeg command ffmpeg
test imagemagick command identify
test python3 command python3
test strace command strace
test bsdutils command script
test libgif-dev header gif_lib.h
test libtiff-tools command tiffcp
test webp command webpmux
test libjpeg-turbo-progs command cjpeg
test libheif-examples command heif-enc
test libavif-bin command avifenc
test,bench ncompress command compress
browser,decoders chromium command chromium
decoders firefox-esr command firefox-esr
decoders,wrappers npm command npm
decoders python3-pil python PIL
tuning python3-numpy python numpy
bench lz4 command lz4
test,bench gifsicle command gifsicle
peer,bench,lint,warnings libcgif-dev header cgif.h
lint,warnings,sanitize,fuzz clang command clang
lint clang-format command clang-format
lint clang-tidy command clang-tidy
sanitize,fuzz libclang-rt-dev runtime libclang_rt.fuzzer
deb,distcheck dpkg-dev command dpkg-shlibdeps
distcheck g++ command g++
distcheck git command git
distcheck zsh command zsh
distcheck groff-base command groff
cross qemu-user command qemu-ppc
cross gcc-aarch64-linux-gnu command aarch64-linux-gnu-gcc
cross gcc-arm-linux-gnueabihf command arm-linux-gnueabihf-gcc
cross gcc-powerpc-linux-gnu command powerpc-linux-gnu-gcc
cross,lint libc6-dev-arm64-cross file /usr/aarch64-linux-gnu/include/pthread.h
cross libc6-dev-armhf-cross file /usr/arm-linux-gnueabihf/include/pthread.h
cross libc6-dev-powerpc-cross file /usr/powerpc-linux-gnu/include/pthread.h
'

is_present() {
    case "$1" in
    command) command -v "$2" ;;
    compiler) ${CC:-cc} --version ;;
    file) [ -f "$2" ] ;;
    python) /usr/bin/python3 -c "import $2" ;;
    module) "${PKG_CONFIG:-pkg-config}" --exists "$2" ;;
    header) echo "#include <$2>" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - ;;
    runtime) ls "$(clang -print-runtime-dir)/$2"* ;;
    esac >/dev/null 2>&1
}

missing_from() {
    echo "$TABLE" | while read -r groups package how what; do
        for wanted in "$@"; do
            case ",$groups," in
            *",$wanted,"*) is_present "$how" "$what" || echo "$package" ;;
            esac
        done
    done | sort -u | xargs
}

action=$1
shift
missing=$(missing_from "$@")
[ -n "$missing" ] || exit 0

if [ "$action" = require ]; then
    echo "Missing packages: $missing. 'make deps GOAL' installs them on Debian and Ubuntu." >&2
    exit 1
fi
if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here. Install your system's equivalents of: $missing" >&2
    exit 1
fi
as_root=
[ "$(id -u)" -eq 0 ] || as_root=sudo
$as_root apt-get update -qq || echo "Going on with the package lists that are here." >&2
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
