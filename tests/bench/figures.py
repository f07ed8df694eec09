#!/usr/bin/env python3
"""Draws the figures of docs/encoder.md, and compares lossy `optimize` with gifsicle.

    figures.py LZGIF draw           needs gifski ($GIFSKI), $JUDGE, ImageMagick
    figures.py LZGIF lossy GIF...   needs gifsicle and $JUDGE

$JUDGE is a program that takes SOURCE.rgba WIDTH HEIGHT FPS RESULT.gif STEP and prints the mean
SSIMULACRA 2 score first.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[2]
LZGIF = sys.argv[1]
SCRATCH = tempfile.TemporaryDirectory()
OUT, PEER, RAW = (Path(SCRATCH.name) / name for name in ("out.gif", "peer.gif", "source.rgba"))
COLORS = {"lzgif": "#0b6bcb", "gifski": "#c2410c"}


def run(*words):
    return subprocess.run([str(w) for w in words], check=True, stdout=subprocess.PIPE).stdout


def measure(gif):
    """Its score against RAW at 25 frames a second, and its size."""
    info = json.loads(run(LZGIF, "info", "--json", gif))
    step = 1 + info["frame_count"] // 8
    score = run(os.environ["JUDGE"], RAW, info["width"], info["height"], 25, gif, step).split()[0]
    return float(score), info["bytes"]


def size_at(curve, score):
    """Between the two nearest points, or at the nearest end."""
    curve = sorted(curve)
    for (low, small), (high, large) in zip(curve, curve[1:]):
        if low <= score <= high and low < high:
            return small * (large / small) ** ((score - low) / (high - low))
    return curve[0 if score < curve[0][0] else -1][1]


def compare_lossy(gifs):
    ratios = {30: [], 80: []}
    source = Path(SCRATCH.name) / "source.gif"
    for gif in gifs:
        run("gifsicle", "--no-warnings", "--delay=4", gif, "-o", source)
        run(LZGIF, "decode", source, "-o", RAW)
        curve = []
        for quality in 100, 96, 90, 78, 55, 25:
            run(LZGIF, "optimize", source, "--quality", quality, "--quiet", "-o", OUT)
            curve.append(measure(OUT))
        for level, found in ratios.items():
            run("gifsicle", "--no-warnings", "-O3", f"--lossy={level}", source, "-o", PEER)
            score, size = measure(PEER)
            found.append(size_at(curve, score) / size)
            print(f"{Path(gif).name:28} --lossy={level} score {score:5.1f} bytes {found[-1]:.3f}")
    for level, found in ratios.items():
        print(f"{'geometric mean':28} --lossy={level} {'':11} bytes {geometric_mean(found):.3f}")


def encode(tool, pngs, quality, gif):
    if tool == "lzgif":
        run(LZGIF, "encode", *pngs, "--fps", 25, "--quality", quality, "--quiet", "-o", gif)
    else:
        run(os.environ.get("GIFSKI", "gifski"), "-q", "--fps", 25, "--quality", quality, "-o", gif,
            *(pngs * 2 if len(pngs) == 1 else pngs))
    return measure(gif)


def panel(left, title, curves):
    most = 20000 * math.ceil(max(size for c in curves.values() for _, size in c) / 20000)
    parts = [f'<text x="{left}" y="20" font-weight="bold">{title}: score against kB</text>']

    def place(score, size):
        return left + 300 * size / most, 240 - 5 * (score - 55)

    for score in range(55, 96, 10):
        y = place(score, 0)[1]
        parts.append(f'<path d="M{left} {y}h300" stroke="#ddd"/>'
                     f'<text x="{left - 22}" y="{y + 4}">{score}</text>')
    for size in range(0, most + 1, most // 4):
        parts.append(f'<text x="{place(0, size)[0] - 6}" y="260">{size // 1000}</text>')
    for row, (tool, curve) in enumerate(curves.items()):
        best = [p for p in sorted(curve) if not any(q[0] > p[0] and q[1] < p[1] for q in curve)]
        points = " ".join("%.1f,%.1f" % place(*point) for point in best if point[0] >= 55)
        parts.append(f'<polyline points="{points}" fill="none" stroke="{COLORS[tool]}" '
                     f'stroke-width="2"/><text x="{left + 255}" y="{210 + 18 * row}" '
                     f'fill="{COLORS[tool]}">{tool}</text>')
    return parts


def draw():
    still = ROOT / "samples/dusk.png"
    parts = []
    for left, title, pngs in [(400, "orbit", sorted(ROOT.glob("samples/orbit/*.png"))),
                              (40, "dusk", [still])]:
        run("convert", *pngs, f"rgba:{RAW}")
        parts += panel(left, title, {
            tool: [encode(tool, pngs, q, OUT) for q in (20, 30, 40, 50, 60, 70, 80, 90, 100)]
            for tool in COLORS})
    (ROOT / "docs/rate.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="730" height="275" font-size="13" '
        'font-family="sans-serif"><rect width="730" height="275" fill="#fff"/>\n'
        + "\n".join(parts) + "\n</svg>\n")
    size = encode("gifski", [still], 70, PEER)[1]
    run(LZGIF, "encode", still, "--max-size", size, "--quiet", "-o", OUT)
    tiles = [("source", still)] + [(f"{tool}, {gif.stat().st_size / 1000:.1f} kB", gif)
                                   for tool, gif in (("gifski", PEER), ("lzgif", OUT))]
    run("montage", "-font", "DejaVu-Sans", "-pointsize", 14,
        *[word for label, path in tiles for word in ("-label", label, f"{path}[0]")],
        "-crop", "100x110+150+50", "+repage", "-filter", "point", "-geometry", "300x330+4+4",
        "-strip", "-depth", 8, ROOT / "docs/detail.png")


if __name__ == "__main__":
    draw() if sys.argv[2] == "draw" else compare_lossy(sys.argv[3:])
