"""Clips, the GIFs made of them, and curves of size against score."""

import json
import math
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from score import Marks, Pixels, mark

# Any source is cut down to a clip of the size that people make GIFs of.
FPS, MOST_FRAMES, MOST_WIDTH = 25, 40, 480


def run(*words: object) -> bytes:
    return subprocess.run([str(word) for word in words], check=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE).stdout


def ffmpeg(*words: object) -> bytes:
    return run("ffmpeg", "-v", "error", "-y", *words)


@dataclass(frozen=True)
class Point:
    size: int
    marks: Marks


class Clip:
    """A video's start, a picture, or a folder of PNGs, as opaque PNG frames in `folder`."""

    def __init__(self, source: Path, folder: Path) -> None:
        self.name, self.folder = source.name, folder
        folder.mkdir()
        reading = (["-pattern_type", "glob", "-i", source.resolve() / "*.png"] if source.is_dir()
                   else ["-i", source.resolve()])
        ffmpeg(*reading, "-vf", f"fps={FPS},scale='min(iw,{MOST_WIDTH})':-1", "-frames:v",
               MOST_FRAMES, "-pix_fmt", "rgb24", folder / "%03d.png")
        self.pngs = sorted(folder.glob("*.png"))
        self.rgb = ffmpeg("-i", folder / "%03d.png", "-f", "rawvideo", "-")

    def measure(self, lzgif: Path, gif: Path) -> Point:
        """Each frame is held against what the GIF shows in the middle of its time."""
        info = json.loads(run(lzgif, "info", "--json", gif))

        def frames_of(rgb: bytes) -> Pixels:
            shape = (-1, info["height"], info["width"], 3)
            return np.frombuffer(rgb, np.uint8).reshape(shape).astype(np.float32)

        shown = frames_of(run(lzgif, "decode", gif, "--format", "rgb", "-o", "-"))
        ends = np.cumsum([frame["duration_ms"] for frame in info["frames"]])
        middles = (np.arange(len(self.pngs)) + 0.5) * 1000 / FPS
        showing = np.minimum(np.searchsorted(ends, middles), len(shown) - 1)
        return Point(info["bytes"], mark(frames_of(self.rgb), shown[showing]))

    def curve(self, lzgif: Path, qualities: Iterable[int], effort: int = 3) -> list[Point]:
        """The frames' values are taken as they are, as the peers and the score take them."""
        gif, points = self.folder / "ours.gif", []
        for quality in qualities:
            run(lzgif, "encode", *self.pngs, "--fps", FPS, "--quality", quality,
                "--effort", effort, "--ignore-profile", "-o", gif)
            points.append(self.measure(lzgif, gif))
        return points


def frontier(points: Iterable[Point]) -> list[Point]:
    """Those that no other beats in both size and score, the lowest first."""
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: (point.size, -point.marks.score)):
        if not kept or point.marks.score > kept[-1].marks.score:
            kept.append(point)
    return kept


def at_score(curve: list[Point], score: float) -> Point:
    """Between the two nearest points of a frontier, or at its nearer end."""
    scores = [point.marks.score for point in curve]
    log_size, psnr, flicker = (
        float(np.interp(score, scores, values)) for values in
        zip(*((math.log(p.size), p.marks.psnr, p.marks.flicker) for p in curve), strict=True))
    return Point(round(math.exp(log_size)), Marks(score, psnr, flicker))
