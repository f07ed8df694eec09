"""Compares `lzgif optimize` at each effort with `gifsicle -O3`, on your own GIFs.

    lossless.py LZGIF GIF...

A file's size counts against the smaller of itself and gifsicle's result.
"""

import sys
import time
from pathlib import Path
from statistics import geometric_mean

from curves import run


def sizes_and_time(gifs: list[Path], *words: object) -> tuple[list[int], float]:
    start = time.perf_counter()
    sizes = [len(run(*words, gif, "-o", "-")) for gif in gifs]
    return sizes, time.perf_counter() - start


def main(lzgif: Path, gifs: list[Path]) -> None:
    theirs, their_time = sizes_and_time(gifs, "gifsicle", "--no-warnings", "-O3")
    print(f"{'effort':8}{'bytes':>8}{'worst':>8}{'time':>8}")
    for effort in range(1, 6):
        ours, our_time = sizes_and_time(gifs, lzgif, "optimize", "--quiet", "--effort", effort)
        ratios = [size / min(other, gif.stat().st_size)
                  for size, other, gif in zip(ours, theirs, gifs, strict=True)]
        print(f"{effort:<8}{geometric_mean(ratios):8.3f}{max(ratios):8.3f}"
              f"{our_time / their_time:8.1f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), [Path(word) for word in sys.argv[2:]])
