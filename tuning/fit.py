"""Fits the constants of src/tuning/fitted.h to some sources, by simultaneous perturbation (SPSA).

Each step moves all constants up or down at random, builds that encoder and its opposite in a copy
of the tree, and goes a little towards the better. Every second source is held out, and tells at
the end whether the gain is real.
"""

import argparse
import math
import random
import re
import shutil
import tempfile
from pathlib import Path
from statistics import fmean

from curves import Clip, Point, at_score, frontier, run

ROOT = Path(__file__).resolve().parent.parent
HEADER = Path("src/tuning/fitted.h")
PROTECTED_ENUM = re.compile(r"/\* Protected.*?\n\};", re.S)
CONSTANT = re.compile(r"^    (\w+) = (-?\d+)", re.M)

# The baseline's curve reaches past the trials', so that each of those lies on it.
TRIAL_QUALITIES, BASELINE_QUALITIES = (50, 85), (20, 35, 50, 65, 80, 85, 90, 96)
# Constants move by factors. These are logarithms: of a trial's step, and of the farthest move.
PERTURBATION, REACH = 0.1, math.log(1.5)
LEARNING_RATE = 0.5
# What a decibel of lost PSNR, and a doubling of flicker, cost in the logarithm of size. Without
# them, score could be bought with noise.
PSNR_PRICE, FLICKER_PRICE = 0.03, 0.15

Constants = dict[str, int]


def read_constants() -> Constants:
    text = PROTECTED_ENUM.sub("", (ROOT / HEADER).read_text())
    return {name: int(value) for name, value in CONSTANT.findall(text)}


def write_constants(tree: Path, constants: Constants) -> None:
    text = (tree / HEADER).read_text()
    for name, value in constants.items():
        text = re.sub(rf"(?m)^(    {name} = )-?\d+", rf"\g<1>{value}", text)
    (tree / HEADER).write_text(text)


def moved(constants: Constants, moves: list[float]) -> Constants:
    return {key: round(value * math.exp(move))
            for (key, value), move in zip(constants.items(), moves, strict=True)}


def cost_of(point: Point, baseline: list[Point]) -> float:
    """The logarithm of its size over the baseline's at that score, with the penalties."""
    old = at_score(baseline, point.marks.score)
    flicker = math.log2((point.marks.flicker + 0.01) / (old.marks.flicker + 0.01))
    return (math.log(point.size / old.size) + FLICKER_PRICE * max(flicker, 0)
            + PSNR_PRICE * max(old.marks.psnr - point.marks.psnr, 0))


class Bench:
    """A copy of the tree in which encoders are built and tried."""

    def __init__(self, scratch: Path, sources: list[Path]) -> None:
        self.tree = scratch / "tree"
        shutil.copytree(ROOT, self.tree, ignore=shutil.ignore_patterns("build", ".git"))
        self.clips = [Clip(source, scratch / str(n)) for n, source in enumerate(sources)]
        lzgif = self.build({})
        self.baselines = {clip: frontier(clip.curve(lzgif, BASELINE_QUALITIES))
                          for clip in self.clips}

    def build(self, constants: Constants) -> Path:
        write_constants(self.tree, constants)
        run("make", "-j4", "-C", self.tree, "BUILD=build", "CFLAGS=-O2", "build/lzgif")
        return self.tree / "build/lzgif"

    def cost(self, constants: Constants, clips: list[Clip]) -> float:
        lzgif = self.build(constants)
        return fmean(cost_of(point, self.baselines[clip])
                     for clip in clips for point in clip.curve(lzgif, TRIAL_QUALITIES))


def fit(bench: Bench, start: Constants, steps: int, dice: random.Random) -> Constants:
    moves = [0.0] * len(start)
    for step in range(steps):
        signs = [dice.choice((-1, 1)) for _ in moves]
        up, down = (
            bench.cost(moved(start, [move + side * sign * PERTURBATION for move, sign
                                     in zip(moves, signs, strict=True)]), bench.clips[::2])
            for side in (1, -1))
        slope = (up - down) / (2 * PERTURBATION)
        rate = LEARNING_RATE / (1 + step / 50) ** 0.6
        moves = [max(-REACH, min(REACH, move - rate * slope * sign))
                 for move, sign in zip(moves, signs, strict=True)]
        print(f"step {step + 1}: {up:+.4f} {down:+.4f}", flush=True)
    return moved(start, moves)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path, help="videos, pictures or PNG folders")
    parser.add_argument("--steps", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--write", action="store_true", help="put the result into the header")
    options = parser.parse_args()
    if len(options.sources) < 2:
        parser.error("it takes two sources, so that one can be held out")
    start = read_constants()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.sources)
        result = fit(bench, start, options.steps, random.Random(options.seed))
        for name, value in result.items():
            if value != start[name]:
                print(f"{name} {start[name]} -> {value}")
        for label, clips in (("fitted on", bench.clips[::2]), ("held out", bench.clips[1::2])):
            ratio = math.exp(bench.cost(result, clips) - bench.cost(start, clips))
            print(f"{label}: {ratio:.3f} of the cost before")
    if options.write:
        write_constants(ROOT, result)


if __name__ == "__main__":
    main()
