"""Compares lzgif's bytes with its peers' at equal SSIMULACRA 2 score, on your own files.

    sizes.py LZGIF SOURCE...

A source is a video, a picture or a folder of PNGs. The peers are ffmpeg, and gifski ($GIFSKI) and
gifsicle if they are installed. At each score, the smallest file of any of them counts. The columns
are our bytes over theirs at the default effort and at the lowest and the highest, and then, at the
default, our gain in PSNR and in best score, and our flicker over theirs.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean, geometric_mean

from curves import FPS, Clip, Point, at_score, ffmpeg, frontier, run

GIFSKI = shutil.which(os.environ.get("GIFSKI", "gifski"))
GIFSICLE = shutil.which("gifsicle")
QUALITIES = (5, 20, 35, 50, 65, 80, 90, 96, 100)
EFFORTS = (3, 1, 5)
# Below this, nobody would keep the result.
LOWEST_SCORE = 60


def peer_gifs(clip: Clip) -> Iterator[Path]:
    plain, lossy = clip.folder / "peer.gif", clip.folder / "lossy.gif"
    for quality in (30, 50, 70, 80, 90, 100) if GIFSKI else ():
        # It refuses a lone frame, and merges two that are equal.
        run(GIFSKI, "--quiet", "--fps", FPS, "-W", 65535, "--quality", quality, "-o", plain,
            *(clip.pngs * 2 if len(clip.pngs) == 1 else clip.pngs))
        yield plain
    for colors in (32, 96, 256):
        for dither in ("none", "bayer:bayer_scale=4", "sierra2_4a"):
            ffmpeg("-i", clip.folder / "%03d.png", "-vf", f"split[a][b];[a]palettegen={colors}[p];"
                   f"[b][p]paletteuse=dither={dither}", plain)
            yield plain
            for level in (0, 40) if GIFSICLE else ():
                run(GIFSICLE, "--no-warnings", "-O3", f"--lossy={level}", plain, "-o", lossy)
                yield lossy


def compare(ours: list[Point], theirs: list[Point]) -> list[float] | None:
    """Sizes, PSNR, best score and flicker, as in the table. None if no score is shared."""
    low = max(LOWEST_SCORE, *(curve[0].marks.score for curve in (ours, theirs)))
    high = min(curve[-1].marks.score for curve in (ours, theirs))
    if low > high:
        return None
    scores = [low + (high - low) * step / 10 for step in range(11)]
    pairs = [(at_score(ours, score), at_score(theirs, score)) for score in scores]
    return [geometric_mean(a.size / b.size for a, b in pairs),
            fmean(a.marks.psnr - b.marks.psnr for a, b in pairs),
            ours[-1].marks.score - theirs[-1].marks.score,
            fmean(a.marks.flicker for a, _ in pairs)
            / max(fmean(b.marks.flicker for _, b in pairs), 1e-9)]


def print_row(name: str, values: list[float]) -> None:
    forms = ("9.3f", "9.3f", "9.3f", "+9.1f", "+9.1f", "9.2f")
    print(f"{name[:28]:28}" + "".join(map(format, values, forms)), flush=True)


def main(lzgif: Path, sources: list[Path]) -> None:
    print("Peers: ffmpeg" + ", gifski" * bool(GIFSKI) + ", gifsicle" * bool(GIFSICLE))
    print(" " * 28 + "".join(f"{title:>9}" for title in
                             ("bytes", "effort 1", "effort 5", "PSNR", "best", "flicker")))
    table = []
    for source in sources:
        with tempfile.TemporaryDirectory() as scratch:
            clip = Clip(source, Path(scratch) / "clip")
            theirs = frontier(clip.measure(lzgif, gif) for gif in peer_gifs(clip))
            rows = [row for effort in EFFORTS
                    if (row := compare(frontier(clip.curve(lzgif, QUALITIES, effort)), theirs))]
        if len(rows) < len(EFFORTS):
            print(f"{clip.name[:28]:28}the curves share no score of {LOWEST_SCORE} or more")
            continue
        table.append([row[0] for row in rows] + rows[0][1:])
        print_row(clip.name, table[-1])
    if len(table) > 1:
        columns = list(zip(*table, strict=True))
        print_row("mean; flicker's worst", [*map(geometric_mean, columns[:3]),
                                            *map(fmean, columns[3:5]), max(columns[5])])


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), [Path(word) for word in sys.argv[2:]])
