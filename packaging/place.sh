#!/bin/sh
# place.sh DESTDIR put|remove MODE|link SOURCE TARGET: installs or uninstalls one file.
set -eu
target=$1$5
folder=$(dirname "$target")

rm -f "$target"
if [ "$2" = remove ]; then
    # Only the project's own folders go, and only when they are empty.
    [ "${folder##*/}" != lzgif ] || rmdir "$folder" 2>/dev/null || true
    exit
fi
echo "INSTALL $target"
(umask 022 && mkdir -p "$folder")
if [ "$3" = link ]; then
    ln -s "$4" "$target"
else
    cp "$4" "$target"
    chmod "$3" "$target"
fi
