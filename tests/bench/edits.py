"""edits.py LZGIF GIF...: the sizes of exact edits, as shares of those of `gifsicle -O3`."""

import json
import subprocess
import sys
from collections import defaultdict
from statistics import geometric_mean


def run(*words):
    return subprocess.run(words, check=True, capture_output=True).stdout


def edits_of(gif, info):
    """Each is a name, our options, and gifsicle's words."""
    width, height, middle = info["width"] // 2, info["height"] // 2, info["frame_count"] // 2
    yield "Turn", ["--rotate", "90"], ["--rotate-90", gif]
    yield "Flip", ["--flip", "vertical"], ["--flip-vertical", gif]
    yield "Crop", ["--crop", f"{width}x{height}+3+3"], ["--crop", f"3,3+{width}x{height}", gif]
    if middle > 1:
        yield "Delay", ["--delay", "70"], ["-d7", gif]
        yield "First half", ["--frames", f"0-{middle}"], [gif, f"#0-{middle}"]
        yield "Second half", ["--frames", f"{middle}-"], ["-U", gif, f"#{middle}-"]


def main(program, *gifs):
    shares = defaultdict(list)
    for gif in gifs:
        for name, ours, theirs in edits_of(gif, json.loads(run(program, "info", "--json", gif))):
            size = len(run(program, "optimize", gif, *ours, "-o", "-"))
            shares[name].append((size / len(run("gifsicle", "-O3", *theirs)), gif))
    for name, found in shares.items():
        worst, gif = max(found)
        print(f"{name:12}{geometric_mean(share for share, _ in found):6.3f} of gifsicle's bytes on "
              f"{len(found)} files; at worst {worst:.3f}, on {gif}")


if __name__ == "__main__":
    main(*sys.argv[1:])
