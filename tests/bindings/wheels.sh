#!/bin/bash
# wheels.sh WHEELS WINDOWS: what can be checked here of the wheels for other systems. WINDOWS is a
# folder with Windows's Python, which runs its wheel under Wine.
wheels=$(realpath "$1")
windows=$(realpath "$2")
source tests/bindings/prelude.sh

for wheel in "$wheels"/*.whl; do
    platform=${wheel##*-}
    python3 -m zipfile -e "$wheel" "${platform%.whl}"
    grep -qa PyInit__native "${platform%.whl}"/lzgif/_native.[ap][by][id]*
done
for module in manylinux*/lzgif/*.so; do
    [ "$(readelf -VW "$module" | grep -o 'GLIBC_[0-9.]*' | cat - <(echo GLIBC_2.17) |
        sort -V | tail -n 1)" = GLIBC_2.17 ]
done
readelf -dW musllinux*/lzgif/*.so | awk '/NEEDED/ && $NF != "[libc.so]" { exit 1 }'

export WINEPREFIX=$windows/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
export WINEPATH=Z:$windows/Library/bin
trap 'wineserver -k; rm -rf "$work"' EXIT
wine wineboot --init >/dev/null 2>&1
python() { wine "$windows/python.exe" "$@" </dev/null 2>&1 | tr -d '\r'; }

python -m pip install --quiet --no-index --no-deps --target installed "$wheels"/*win_amd64.whl
cp "$SAMPLES/orbit.gif" ä.gif
PYTHONPATH=installed python -c 'import lzgif
lzgif.write("written.gif", lzgif.read("\xe4.gif", width=99), quality=70, threads=2)
lzgif.optimize("\xe4.gif", "\xe4.gif", width=64, height=64, fit="cover",
               max_size=3000, shrink=True)'
"$LZGIF" decode "$SAMPLES/orbit.gif" --width 99 --format rgba -o - |
    "$LZGIF" encode - --size 99x66 --fps 20 --quality 70 -o - | cmp - written.gif
"$LZGIF" optimize "$SAMPLES/orbit.gif" --width 64 --height 64 --fit cover --max-size 3000 --shrink \
    --quiet -o - | cmp - ä.gif

mkdir source && cp -r "$ROOT"/{setup.py,pyproject.toml,include} source
mkdir source/bindings && cp -r "$ROOT"/bindings/{python,common} source/bindings
(cd source && ! python setup.py build_ext) >refusal
grep -qF "$(basename "$wheels"/*win_amd64.whl)" refusal
echo "Under Wine, the Windows wheel wrote the program's bytes."
