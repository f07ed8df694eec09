# `make deps`, on systems that are made of a few stand-in commands.

# system COMMAND...: a PATH with a shell's usual tools, and these, which only write down each call.
system() {
    rm -rf bin calls && mkdir bin
    for tool in sh sed cut sort xargs dirname echo env; do ln -s "$(type -P $tool)" bin; done
    for name in "$@"; do
        printf '#!/bin/sh\necho %s "$@" >>"%s/calls"\n' "$name" "$PWD" >bin/$name
    done
    printf '#!/bin/sh\necho "${USER_ID:-1000}"\n' >bin/id
    chmod +x $(find bin -type f)
}
deps() { env -i PATH="$PWD/bin" ${VARIABLES:-} sh "$ROOT/tools/scripts/packages.sh" install "$@"; }

# advises TEXT GOAL
advises() {
    deps "$2" 2>said && false
    [ "$(wc -l <said)" -eq 2 ]
    grep -qF -- "    $1" said
}

test_a_goal_gets_only_its_own_packages() {
    system apt-get
    VARIABLES=USER_ID=0 deps lib
    grep -qx 'apt-get install .* gcc libc6-dev' calls
    VARIABLES=USER_ID=0 deps demo
    grep -q ' libpng-dev ' calls
    [ "$(grep -cE 'ffmpeg|imagemagick|check' calls)" -eq 0 ]
    VARIABLES=USER_ID=0 deps test
    grep -q ' check ffmpeg ' calls
    [ "$(grep -cE 'clang|chromium|npm|wine' calls)" -eq 0 ]
}

test_other_systems_are_told_their_own_command() {
    while IFS=: read -r manager text; do
        system $manager
        advises "$text" demo
        [ ! -e calls ]
    done <<'TABLE'
apt-get:sudo apt-get install gcc libass-dev libc6-dev libheif-dev
dnf:sudo dnf install gcc glibc-devel lcms2-devel
apk:sudo apk add gcc lcms2-dev
pacman:sudo pacman -S --needed gcc glibc lcms2
brew:brew install jpeg-turbo libass libheif libpng libtiff little-cms2 pkgconf webp
pkg:sudo pkg install jpeg-turbo lcms2 libass libheif pkgconf png stb
conda:conda install -c conda-forge c-compiler lcms2
TABLE
    system pacman
    VARIABLES=MINGW_PACKAGE_PREFIX=ucrt advises 'pacman -S --needed ucrt-gcc ucrt-lcms2' all
}
