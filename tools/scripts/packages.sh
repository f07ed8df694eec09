#!/bin/sh
# Names or installs the Debian packages that a part of the project needs.
#
#   packages.sh require GROUP...   fail, naming what is missing
#   packages.sh install GROUP...   install what is missing
set -eu

# group, package, how to find it, what to look for
TABLE='
build gcc command cc
build libc6-dev header pthread.h
build pkg-config command pkg-config
build libpng-dev module libpng
build libstb-dev module stb
build liblcms2-dev module lcms2
build zlib1g-dev module zlib
test check module check
test ffmpeg command ffmpeg
test imagemagick command convert
test python3 command python3
test bsdutils command script
test libgif-dev header gif_lib.h
test libtiff-dev module libtiff-4
test libtiff-tools command tiffcp
test ncompress command compress
browser chromium command chromium
bench ncompress command compress
bench lz4 command lz4
bench libgif-dev header gif_lib.h
bench libcgif-dev header cgif.h
bench gifsicle command gifsicle
lint clang command clang
lint clang-format command clang-format
lint clang-tidy command clang-tidy
'

is_present() {
    case "$1" in
    command) [ "$2" = cc ] && set -- command "${CC:-cc}"; command -v "${2%% *}" ;;
    module) pkg-config --exists "$2" ;;
    header) echo "#include <$2>" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - ;;
    esac >/dev/null 2>&1
}

missing_from() {
    echo "$TABLE" | while read -r group package how what; do
        case " $* " in
        *" $group "*) is_present "$how" "$what" || echo "$package" ;;
        esac
    done | sort -u | xargs
}

action=$1
shift
missing=$(missing_from "$@")
[ -n "$missing" ] || exit 0

if [ "$action" = require ]; then
    echo "Missing packages: $missing. 'make deps' installs them on Debian and Ubuntu." >&2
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
