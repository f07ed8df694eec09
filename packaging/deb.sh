#!/bin/sh
# deb.sh ROOT VERSION: packs the files installed under ROOT into a .deb beside that folder.
set -eu
root=$(realpath "$1")
version=$2
architecture=$(dpkg --print-architecture)

gzip -9n "$root/usr/share/man/man1/lzgif.1"
mv "$root/usr/share/doc/lzgif/LICENSE" "$root/usr/share/doc/lzgif/copyright"
strip --strip-unneeded "$root/usr/bin/lzgif" "$root"/usr/lib/*/liblzgif.so."$version"
strip --strip-debug "$root"/usr/lib/*/liblzgif.a

mkdir -m 755 "$root/DEBIAN"

# dpkg-shlibdeps wants to stand in a source package.
mkdir "$root/debian"
touch "$root/debian/control"
depends=$(cd "$root" && dpkg-shlibdeps -O "$root/usr/bin/lzgif")
rm -r "$root/debian"
# These are loaded on first use, so dpkg-shlibdeps does not see them.
recommends='libjpeg62-turbo | libjpeg-turbo8, libwebpdemux2, libtiff6 | libtiff5, libheif1'
recommends="$recommends, libass9"

echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
cat >"$root/DEBIAN/control" <<CONTROL
Package: lzgif
Version: $version
Architecture: $architecture
Maintainer: The lzgif project
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: $recommends
Suggests: ffmpeg
Section: graphics
Priority: optional
Description: make, shrink, decode and look inside GIF files
 The lzgif program, and its C library with headers. Both also offer the
 LZW, LZ77 and LZ78 codecs on their own.
CONTROL
chmod -R u=rwX,go=rX "$root"
dpkg-deb --root-owner-group --build "$root" "$(dirname "$root")/lzgif_${version}_$architecture.deb"
