#!/bin/sh
# Names or installs the packages that the Makefile's goals need.
#
#   packages.sh require GROUP   fail, naming what is missing
#   packages.sh install GOAL... install what is missing with apt, or else print the command for it
set -eu

# Groups, Debian's package, how to find it, and what to look for. What a user may need has a second
# line, with its names for dnf, apk, pacman, Homebrew, FreeBSD, MSYS2 and conda. A = is Debian's
# name, and a - stands where there is no such package.
TABLE='
compiler gcc compiler cc \
    = = = - - = c-compiler
compiler libc6-dev header stdio.h \
    glibc-devel musl-dev glibc - - - -
program pkg-config command pkg-config \
    pkgconf-pkg-config pkgconf pkgconf pkgconf pkgconf pkgconf =
program libpng-dev module libpng \
    libpng-devel = libpng libpng png libpng libpng
program liblcms2-dev module lcms2 \
    lcms2-devel lcms2-dev lcms2 little-cms2 lcms2 lcms2 lcms2
program zlib1g-dev module zlib \
    zlib-devel zlib-dev zlib - - zlib zlib
pictures,test libstb-dev stb stb_image.h \
    stb_image-devel stb stb - stb stb -
pictures,test libjpeg-dev module libjpeg \
    libjpeg-turbo-devel libjpeg-turbo-dev libjpeg-turbo jpeg-turbo jpeg-turbo libjpeg-turbo \
    libjpeg-turbo
pictures,test libwebp-dev module libwebpdemux \
    libwebp-devel = libwebp webp webp libwebp libwebp
pictures,test libtiff-dev module libtiff-4 \
    libtiff-devel tiff-dev libtiff libtiff tiff libtiff libtiff
pictures,test libheif-dev module libheif \
    libheif-devel = libheif libheif libheif libheif libheif
pictures,test libass-dev module libass \
    libass-devel = libass libass libass libass libass
test check module check \
    check-devel check-dev = = = = =
test libgif-dev header gif_lib.h \
    giflib-devel giflib-dev giflib giflib giflib giflib giflib
test ffmpeg command ffmpeg \
    ffmpeg-free = = = = = =
test imagemagick command identify \
    ImageMagick = = = ImageMagick7 = =
test,amalgamation python3 command python3 \
    = = python python = python python
test libtiff-tools command tiffcp \
    = tiff-tools libtiff libtiff tiff libtiff libtiff
test webp command webpmux \
    libwebp-tools libwebp-tools libwebp-utils = = libwebp libwebp
test libjpeg-turbo-progs command cjpeg \
    libjpeg-turbo-utils libjpeg-turbo-utils libjpeg-turbo jpeg-turbo jpeg-turbo libjpeg-turbo \
    libjpeg-turbo
test libheif-examples command heif-enc \
    libheif-tools libheif-tools libheif libheif libheif libheif libheif
test libavif-bin command avifenc \
    libavif-tools libavif-apps libavif libavif libavif libavif libavif
test giflib-tools command giftool \
    giflib-utils giflib-utils giflib giflib giflib giflib giflib
test gifsicle command gifsicle \
    = = = = = - =
test ncompress command compress \
    = - = = - - =
test bsdutils command script \
    util-linux-script util-linux-misc util-linux - - - util-linux
tracer strace command strace \
    = = = - - - -
sources dpkg-dev command dpkg-source \
    - - - - - - -
decoders,pages chromium command chromium
decoders,pages firefox-esr command firefox-esr
pages chromium-driver command chromedriver
pages webkit2gtk-driver command WebKitWebDriver
pages gstreamer1.0-libav plugin libav
pages gstreamer1.0-plugins-good plugin isomp4
pages gstreamer1.0-plugins-bad plugin videoparsersbad
pages gstreamer1.0-gl plugin opengl
pages libgl1-mesa-dri file /usr/share/drirc.d/00-mesa-defaults.conf
pages xvfb command Xvfb
pages fonts-dejavu-core file /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf
pages python3-selenium python selenium
decoders,pages,bindings,bench python3-pil python PIL
tuning,pages,bindings,bench python3-numpy python numpy
bench lz4 command lz4
peer libcgif-dev header cgif.h
clang,distcheck clang command clang
lint clang-format command clang-format
lint clang-tidy command clang-tidy
sanitize,fuzz libclang-rt-dev runtime libclang_rt.fuzzer
deb,distcheck dpkg-dev command dpkg-shlibdeps
distcheck cmake command cmake
distcheck g++ command g++
distcheck git command git
distcheck zsh command zsh
distcheck groff-base command groff
device gcc-arm-none-eabi command arm-none-eabi-gcc
device,lint libnewlib-dev file /usr/include/newlib/string.h
device qemu-system-arm command qemu-system-arm
cross,device qemu-user command qemu-ppc
cross gcc-aarch64-linux-gnu command aarch64-linux-gnu-gcc
cross,device gcc-arm-linux-gnueabihf command arm-linux-gnueabihf-gcc
cross gcc-powerpc-linux-gnu command powerpc-linux-gnu-gcc
cross,lint libc6-dev-arm64-cross file /usr/aarch64-linux-gnu/include/pthread.h
cross,device libc6-dev-armhf-cross file /usr/arm-linux-gnueabihf/include/pthread.h
cross libc6-dev-powerpc-cross file /usr/powerpc-linux-gnu/include/pthread.h
js clang command clang
js lld command wasm-ld
js wasi-libc file /usr/lib/wasm32-wasi/libc.a
js libclang-rt-dev-wasm32 runtime ../wasi/libclang_rt.builtins-wasm32
js,node npm command npm
npm binaryen command wasm-opt
npm zopfli command zopfli
wheel python3-dev python_headers Python.h
wheel python3-build python build.__main__
wheel python3-setuptools python setuptools
wheel python3-wheel python wheel
bindings python3-pip python pip
bindings python3-imageio python imageio
bindings python3-matplotlib python matplotlib
systems busybox command busybox
systems musl-tools command musl-gcc
systems,lint gcc-mingw-w64-x86-64-win32 command x86_64-w64-mingw32-gcc
systems,bindings wine command wine
systems,bindings wine64 file /usr/lib/wine/wine64
'

groups_of() {
    case $1 in
    clean | dist | uninstall | ffmpegs | amalgamation) echo "$1" ;;
    js | page | lint-scripts) echo js ;;
    npm) echo js npm ;;
    wheels) echo compiler wheel ;;
    wheel) echo compiler wheel ;;
    bindings) echo "$(groups_of test)" js npm wheel bindings ;;
    pages) echo "$(groups_of test)" js pages ;;
    decoders | wrappers) echo "$(groups_of test)" node "$1" ;;
    lib | install-lib | examples) echo compiler ;;
    all | demo | install | deb) echo compiler program pictures "$1" ;;
    static) echo compiler program pictures sources ;;
    device) echo compiler program amalgamation device ;;
    format) echo lint ;;
    lint | warnings | sanitize | fuzz) echo "$(groups_of test)" clang peer js wheel "$1" ;;
    bench) echo "$(groups_of test)" peer js npm wheel bench ;;
    bench-arm) echo "$(groups_of test)" cross ;;
    systems) echo "$(groups_of test)" sources systems ;;
    *) echo compiler program test tracer "$1" ;;
    esac
}

PYTHON_HEADERS='import sysconfig; print(sysconfig.get_path("include"))'

has_header() { echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -E -x c -; }

is_present() {
    case "$1" in
    command) command -v "$2" ;;
    compiler) ${CC:-cc} --version ;;
    file) [ -f "$2" ] ;;
    python) /usr/bin/python3 -c "import $2" ;;
    python_headers) [ -f "$(/usr/bin/python3 -c "$PYTHON_HEADERS")/$2" ] ;;
    module) ${PKG_CONFIG:-pkg-config} --exists "$2" ;;
    header) has_header "$2" ;;
    stb) has_header "$2" || has_header "stb/$2" || is_present module stb ;;
    plugin) ls /usr/lib/*/gstreamer-1.0/"libgst$2.so" ;;
    runtime) ls "$(clang -print-runtime-dir)/$2"* ;;
    esac >/dev/null 2>&1
}

# The table's column, 0 for Debian's, and the command that installs. Nothing if it knows none.
find_manager() {
    if [ -n "${MINGW_PACKAGE_PREFIX:-}" ]; then
        echo 6 pacman -S --needed
    elif [ -n "${CONDA_PREFIX:-}" ] && { [ -x "$CONDA_PREFIX/bin/${CC:-cc}" ] ||
        [ "$(dirname "${CC:-cc}")" = "$CONDA_PREFIX/bin" ]; }; then
        echo 7 conda install -c conda-forge
    else
        for manager in '0 sudo apt-get install' '1 sudo dnf install' '2 sudo apk add' \
            '3 sudo pacman -S --needed' '4 brew install' '5 sudo pkg install' \
            '7 conda install -c conda-forge' '7 micromamba install -c conda-forge'; do
            set -- $(echo "$manager" | sed 's/sudo //')
            if command -v "$2" >/dev/null; then
                echo "$manager"
                return
            fi
        done
    fi
}

name_here() {
    [ "$column" -gt 0 ] && [ $# -gt 1 ] || { echo "$1" && return; }
    name=$(echo "$*" | cut -d ' ' -f $((column + 1)) | sed "s/^=\$/$1/")
    [ "$name" = - ] || echo "${MINGW_PACKAGE_PREFIX:+$MINGW_PACKAGE_PREFIX-}$name"
}

missing_from() {
    printf '%s\n' "$TABLE" | while read groups package how what names; do
        for wanted in "$@"; do
            case ",$groups," in
            *",$wanted,"*) is_present "$how" "$what" || name_here "$package" $names ;;
            esac
        done
    done | sort -u | xargs
}

install_with_apt() {
    as_root=
    [ "$(id -u)" -eq 0 ] || as_root=sudo
    [ -z "$as_root" ] || sudo true 2>/dev/null || return 1
    $as_root apt-get update -qq || echo "Going on with the package lists that are here." >&2
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

action=$1
shift
manager=$(find_manager)
column=${manager%% *}
column=${column:-0}
[ "$action" = require ] || set -- $(for goal in "$@"; do groups_of "$goal"; done)
missing=$(missing_from "$@")
[ -n "$missing" ] || exit 0

if [ -z "$manager" ]; then
    echo "Install your system's equivalents of these Debian packages: $missing" >&2
elif [ "$action" = install ] && [ "$column" -eq 0 ] && install_with_apt $missing; then
    exit 0
else
    printf 'Some packages are missing. This installs them:\n    %s\n' "${manager#* } $missing" >&2
fi
exit 1
