"""run.py LZGIF PEERS CLIP...: times the two packages beside their peers, on folders of PNGs.

PEERS is the folder with peers.js and its modules. Encoders get quality 80, since a clip that fits
GIF would else stay exact.
"""

import io
import json
import sys
import tempfile
import timeit
from pathlib import Path

import lzgif
import numpy as np
from curves import FPS, Clip, run
from PIL import Image, ImageSequence

ENTRY = Path(__file__).resolve().parents[3] / "bindings/js/index.js"


def best_time(work, turns):
    return min(timeit.repeat(work, number=1, repeat=turns))


def show(label, speed, ours=None, theirs=None):
    sizes = ours and (f"{ours.size / theirs.size:5.2f} of the bytes, score "
                      f"{ours.marks.score:.1f} against {theirs.marks.score:.1f}")
    print(f"  {label:46}{speed:6.1f}x  {sizes or ''}", flush=True)


def in_node(program, peers, clip, frames):
    raw = clip.folder / "frames.rgba"
    raw.write_bytes(frames.tobytes())
    times = json.loads(run("node", peers / "peers.js", ENTRY, raw, *frames.shape[2:0:-1], FPS))
    for ours, theirs in ("default", "gifski-wasm"), ("default", "sharp"), ("effort-1", "gifenc"):
        show(f"npm, {ours}, against {theirs}", times[theirs] / times[ours],
             *(clip.measure(program, clip.folder / f"{name}.gif") for name in (ours, theirs)))
    for manner in "lent", "copied":
        show(f"npm, decoding {manner} frames, against omggif",
             times[f"omggif-{manner}"] / times[f"decode-{manner}"])


def in_python(program, clip, frames):
    ours, theirs = clip.folder / "lzgif.gif", clip.folder / "pillow.gif"
    images = [Image.fromarray(frame[..., :3]) for frame in frames]
    writing = best_time(lambda: images[0].save(theirs, save_all=True, append_images=images[1:],
                                               duration=1000 / FPS), 2)
    for threads, label in (None, "all cores"), (1, "one thread"):
        time = best_time(
            lambda n=threads: lzgif.write(ours, images, fps=FPS, quality=80, threads=n), 4)
        show(f"Python, writing on {label}, against Pillow", writing / time,
             clip.measure(program, ours), clip.measure(program, theirs))
    gif = ours.read_bytes()
    reading = best_time(lambda: [np.asarray(page.convert("RGBA")) for page in
                                 ImageSequence.Iterator(Image.open(io.BytesIO(gif)))], 9)
    show("Python, reading, against Pillow", reading / best_time(lambda: lzgif.read(gif), 9))


def main(program, peers, *sources):
    for source in sources:
        with tempfile.TemporaryDirectory() as scratch:
            clip = Clip(source, Path(scratch) / "clip")
            frames = np.stack([Image.open(png).convert("RGBA") for png in clip.pngs])
            print(f"{clip.name}: {len(frames)} frames of {frames.shape[2]}x{frames.shape[1]}")
            in_node(program, peers, clip, frames)
            in_python(program, clip, frames)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
