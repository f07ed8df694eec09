#!/bin/sh
# Libraries from the system's source packages, where there is no build of them to link with: Debian
# has no static lcms2, and nothing for musl or for other systems.
#
#   bundle.sh fetch MODULE FOLDER           unpack the source, with Debian's patches
#   bundle.sh build MODULE SOURCE FOLDER    compile it into FOLDER/MODULE.a, beside its headers
#   bundle.sh unpack PACKAGE:ARCH FOLDER    unpack Debian's build for another processor
set -eu
module=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# With lists of its own, so that it needs no rights and changes no setting.
apt_here() {
    apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" -o APT::Sandbox::User=root "$@"
}

list_sources() {
    mkdir -p "$work/lists/partial"
    apt-get indextargets --no-release-info --format "$1"' $(REPO_URI) $(RELEASE) $(COMPONENT)' |
        grep " $(. /etc/os-release && echo "$VERSION_CODENAME") " | sort -u >"$work/sources.list"
}

unpack() {
    foreign="-o APT::Architecture=${module#*:} -o APT::Architectures=${module#*:}"
    list_sources deb
    apt_here $foreign update
    (cd "$work" && apt_here $foreign download "$module")
    mkdir -p "$1"
    dpkg-deb -x "$work"/*.deb "$1"
}

fetch() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no static $module here. Install your system's package of it." >&2
        exit 1
    fi
    mkdir -p "$(dirname "$1")"
    list_sources deb-src
    apt_here update
    package=$(echo "$module" | sed 's/^libpng$/libpng1.6/; s/^stb$/libstb/')
    (cd "$work" && apt_here source --download-only "$package" >/dev/null)
    dpkg-source -q --no-check --no-copy -x "$work"/*.dsc "$work/source"
    mv "$work/source" "$1"
}

# Without -Dfdopen and -include, zlib and libpng would take today's macOS for the classic one.
build() {
    source=$1 folder=$2 flags=
    mkdir -p "$folder"
    case $module in
    zlib)
        cp "$source/zlib.h" "$source/zconf.h" "$folder"
        flags=-Dfdopen=fdopen
        set -- $(ls "$source"/*.c | grep -v '/gz[a-z]*\.c$')
        ;;
    libpng)
        cp "$source/png.h" "$source/pngconf.h" "$folder"
        cp "$source/scripts/pnglibconf.h.prebuilt" "$folder/pnglibconf.h"
        flags='-include math.h -DPNG_ARM_NEON_OPT=0'
        set -- $(ls "$source"/png*.c | grep -v '/pngtest\.c$')
        ;;
    lcms2)
        cp "$source/include/lcms2.h" "$folder"
        flags=-I$source/include
        set -- "$source"/src/*.c
        ;;
    esac
    for file in "$@"; do
        $CC -w -I"$folder" $flags -c "$file" -o "$work/$(basename "$file" .c).o"
    done
    $AR rcs "$folder/$module.a" "$work"/*.o
}

"$1" "$3" "${4:-}"
