#!/bin/bash
# run.sh STAND_IN WRAPPERS: unmodified wrappers of gifsicle call lzgif, as docs/gifsicle.md sets
# them up. Each result has to be lzgif's own bytes, which a real gifsicle's would not be.
set -eu -o pipefail
stand_in=$(realpath "$1")
samples=$(realpath "$(dirname "$0")/../../samples")
cd "$2"
export PATH=$stand_in:$PATH
rm -f ./*.gif
convert -delay 5 "$samples"/orbit/0[0-5].png +dither -colors 100 in.gif

# is_ours FILE OPTIONS...
is_ours() {
    "$stand_in/../lzgif" gifsicle -w "${@:2}" in.gif | cmp - "$1"
    [ "$(wc -c <"$1")" -lt "$(wc -c <in.gif)" ]
    echo "$1: $(wc -c <in.gif) bytes to $(wc -c <"$1")"
}
shows_the_same() {
    convert in.gif -coalesce rgba:- >in.rgba
    convert "$1" -coalesce rgba:- | cmp - in.rgba
}

mkdir -p node_modules/gifsicle/vendor
ln -sf "$stand_in/gifsicle" node_modules/gifsicle/vendor/gifsicle
node --input-type=module - <<'JAVASCRIPT'
import { readFileSync, writeFileSync } from "node:fs";
import { rejects } from "node:assert/strict";
import imagemin from "imagemin";
import gifsicle from "imagemin-gifsicle";

const run = (gif, options) => imagemin.buffer(gif, { plugins: [gifsicle(options)] });
const gif = readFileSync("in.gif");
writeFileSync("imagemin.gif", await run(gif, { optimizationLevel: 3, interlaced: true }));
writeFileSync("imagemin-colors.gif", await run(gif, { colors: 16 }));
await rejects(run(Buffer.from("GIF89a")), /lzgif/);
JAVASCRIPT
is_ours imagemin.gif --no-app-extensions -i -O3
shows_the_same imagemin.gif
is_ours imagemin-colors.gif --no-app-extensions -k16

cp in.gif willow.gif
python/bin/python - <<'PYTHON'
from pygifsicle import gifsicle
from willow.optimizers import Gifsicle

gifsicle(sources=["in.gif"], destination="pygifsicle.gif", optimize=True, colors=64,
         options=["--lossy=40"])
assert Gifsicle.check_library()
Gifsicle.process("willow.gif")
PYTHON
is_ours pygifsicle.gif -O --lossy=40 -k64
is_ours willow.gif -O3
shows_the_same willow.gif
