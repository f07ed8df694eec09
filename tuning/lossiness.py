"""Finds the quality at which lzgif scores as gifsicle does at each --lossy=N.

    lossiness.py LZGIF GIF...

For each N it prints gifsicle's mean SSIMULACRA 2 score, the quality that matches it, and how
`lzgif gifsicle` does at that N: its score above gifsicle's, and its share of the bytes.
"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np
from curves import MOST_FRAMES, run
from score import Pixels, mark

LEVELS = (5, 10, 20, 30, 50, 80, 120, 200, 400)
QUALITIES = (1, 5, 10, 20, 35, 50, 65, 80, 90, 96, 100)


class Sample:
    """A GIF's first frames. Results keep every frame, so that they can be paired with these."""

    def __init__(self, lzgif: Path, source: Path, gif: Path) -> None:
        self.lzgif, self.gif = lzgif, gif
        count = json.loads(run(lzgif, "info", "--json", source))["frame_count"]
        run("gifsicle", "-w", source, f"#0-{min(count, MOST_FRAMES) - 1}", "-o", gif)
        self.frames = self.frames_of(gif)

    def frames_of(self, gif: Path) -> Pixels:
        info = json.loads(run(self.lzgif, "info", "--json", gif))
        rgb = np.frombuffer(run(self.lzgif, "decode", gif, "--format", "rgb", "-o", "-"), np.uint8)
        return rgb.reshape(-1, info["height"], info["width"], 3).astype(np.float32)

    def measure(self, *words: object) -> tuple[float, int]:
        result = self.gif.with_name("result.gif")
        run(*words, self.gif, "-o", result)
        return mark(self.frames, self.frames_of(result)).score, result.stat().st_size


def measure(samples: list[Sample], *words: object) -> tuple[float, float]:
    scores, sizes = zip(*(sample.measure(*words) for sample in samples), strict=True)
    return fmean(scores), geometric_mean(sizes)


def main(lzgif: Path, sources: list[Path], folder: Path) -> None:
    samples = [Sample(lzgif, source, folder / f"{i}.gif") for i, source in enumerate(sources)]
    curve = [measure(samples, lzgif, "optimize", "--quiet", "--keep-duplicates", "--quality", q)[0]
             for q in QUALITIES]
    print(f"{'N':>5}{'score':>8}{'quality':>8}{'gain':>8}{'bytes':>8}")
    for level in LEVELS:
        words = ("-w", "-O3", "-Okeep-empty", f"--lossy={level}")
        score, size = measure(samples, "gifsicle", *words)
        our_score, our_size = measure(samples, lzgif, "gifsicle", *words)
        quality = np.interp(score, np.maximum.accumulate(curve), QUALITIES)
        print(f"{level:5}{score:8.1f}{quality:8.0f}{our_score - score:+8.1f}{our_size / size:8.2f}",
              flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), [Path(word) for word in sys.argv[2:]], Path(scratch))
