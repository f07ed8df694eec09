#!/bin/bash
# tuning.sh LZGIF: the programs in tuning/ run, their marks have known values, and the encoder's
# figures on the samples have not moved.
set -eu -o pipefail

# Copies its input to both outputs. tee would reopen standard error, and so empty a log file.
shown() { awk '{ print; print | "cat >&2" }'; }
export PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tuning

"$PYTHON" - <<'PYTHON'
import numpy as np
from score import mark

frames = np.random.default_rng(0).uniform(60, 200, (2, 64, 64, 3)).astype(np.float32)
assert mark(frames, frames).score > 99.9
shifted = mark(frames, frames + np.float32([[[[5]]], [[[-5]]]]))
assert abs(shifted.psnr - 34.15) < 0.01 and abs(shifted.flicker - 10) < 0.01, shifted
assert 100 > mark(frames, frames + 2).score > shifted.score > mark(frames, frames + 20).score
PYTHON

"$PYTHON" tests/samples.py "$1"

"$PYTHON" tuning/sizes.py "$1" samples/dusk.png | shown |
    awk '$1 == "dusk.png" && $2 > 0.2 && $2 < 1 { is_smaller = 1 } END { exit !is_smaller }'

"$PYTHON" tuning/lossiness.py "$1" samples/dusk.gif | shown |
    awk '$1 == 20 { high = $3 } $1 == 200 { low = $3 } END { exit !(low >= 1 && low < high) }'

"$PYTHON" tuning/lossless.py "$1" samples/terminal.gif | shown |
    awk '$1 == 1 { low = $2 } $1 == 5 { high = $2 } END { exit !(high > 0.5 && high < low) }'

"$PYTHON" tuning/fit.py --steps 1 samples/dusk.png samples/star.png | tail -n 4 | shown |
    awk '/->/ { has_moved = 1 } /^held out/ && $3 > 0.5 && $3 < 2 { is_sane = 1 }
        END { exit !(has_moved && is_sane) }'
