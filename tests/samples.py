"""Holds the encoder's bytes, score and flicker on the project's samples.

    samples.py LZGIF

The score and the flicker are those of tuning/score.py. A change that moves a figure on purpose puts
the one that this prints into the table.
"""

import sys
import tempfile
from pathlib import Path

from curves import Clip

# Sample, quality, bytes, score, flicker.
FIGURES = [
    ("samples/dusk.png", 80, 23961, 84.3, 0.000),
    ("samples/dusk.png", 30, 13831, 64.9, 0.000),
    ("samples/terminal.png", 80, 4240, 94.8, 0.000),
    ("samples/orbit", 90, 68722, 90.8, 0.579),
    ("samples/orbit", 80, 44178, 86.1, 0.949),
    ("samples/orbit", 50, 31444, 77.5, 1.591),
    ("samples/orbit", 30, 23928, 63.5, 2.339),
]
SHARE, POINTS = 0.03, 0.5

failures = 0
for sample, quality, size, score, flicker in FIGURES:
    with tempfile.TemporaryDirectory() as scratch:
        [point] = Clip(Path(sample), Path(scratch) / "clip").curve(Path(sys.argv[1]), [quality])
    marks = point.marks
    holds = (abs(point.size - size) <= SHARE * size and abs(marks.score - score) <= POINTS
             and abs(marks.flicker - flicker) <= SHARE * flicker)
    failures += not holds
    print(f'    ("{sample}", {quality}, {point.size}, {marks.score:.1f}, {marks.flicker:.3f}),'
          + ("" if holds else f"  # was {size}, {score}, {flicker}"))
sys.exit(failures > 0)
