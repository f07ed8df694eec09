# posix.sh PROGRAM BUILD: builds and installs with BusyBox's tools, and with an od that pads its
# fields and its lines as those of macOS and FreeBSD do. What is installed has to be the same.
set -eu -o pipefail
usual=$1
build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/bin"
for tool in $(busybox --list); do ln -s "$(type -P busybox)" "$work/bin/$tool"; done
for tool in make cc as ld ar pkg-config; do ln -sf "$(type -P $tool)" "$work/bin/$tool"; done
rm "$work/bin/od"
printf '#!/bin/sh\n%s "$@" | sed "s/ /    /g; s/^/       /; s/$/   /"\necho\n' "$(type -P od)" \
    >"$work/bin/od"
chmod +x "$work/bin/od"
# BusyBox's shell may run its own od, whatever the PATH says.
ln -sf "$(type -P dash)" "$work/bin/sh"

make_there() {
    PATH=$work/bin make -s BUILD="$build" SHELL="$work/bin/ash" CFLAGS=-O0 DESTDIR="$work/root" "$@"
}
make_there deps demo install >/dev/null
installed=$work/root/usr/local

cmp <("$installed/bin/lzgif" inspect samples/orbit.gif --html -) \
    <("$usual" inspect samples/orbit.gif --html -)
for form in man bash zsh; do
    sh packaging/describe.sh $form "$usual" | cmp - "$build/lzgif.$form"
done
make_there uninstall
[ -z "$(find "$work/root" ! -type d)" ]
echo "It builds, installs and uninstalls with BusyBox's tools."
