"""sparse.py LZGIF GIF...: GIFs in which little changes, beside `gifsicle -O3`.

Times are the processor's, the least of three runs.
"""

import os
import resource
import subprocess
import sys
import tempfile
from statistics import geometric_mean

# Each has a name, our words, and gifsicle's beside -O3.
JOBS = [("optimize", ["optimize"], []),
        ("gifsicle -O3", ["gifsicle", "-O3"], []),
        ("An exact edit", ["optimize", "--flip", "vertical"], ["--flip-vertical"]),
        ("Lossy", ["optimize", "--quality", "56"], ["--lossy=30"])]


def measure(*words):
    """The time, and the bytes of the output."""
    times = []
    for _ in range(3):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        made = subprocess.run([*words, "-o", "-"], check=True, capture_output=True).stdout
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times), len(made)


def compare(program, gifs):
    for name, ours, theirs in JOBS:
        times, sizes = [], []
        for gif in gifs:
            time, size = measure(program, *ours, gif)
            peers_time, peers_size = measure("gifsicle", "-O3", *theirs, gif)
            times.append(time / peers_time)
            sizes.append(size / (peers_size if theirs else min(peers_size, os.path.getsize(gif))))
        print(f"{name:14} time {geometric_mean(times):.2f}, at worst {max(times):.2f}; "
              f"bytes {geometric_mean(sizes):.3f}, at worst {max(sizes):.4f}")


def enlarge_canvas(program, gifs):
    """The same frames, on a screen of ten times the area."""
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for gif in gifs:
            with open(gif, "rb") as file:
                data = bytearray(file.read())
            for at in (6, 8):
                side = round(int.from_bytes(data[at:at + 2], "little") * 10 ** 0.5)
                data[at:at + 2] = side.to_bytes(2, "little")
            with open(f"{folder}/large.gif", "wb") as file:
                file.write(data)
            large = measure(program, "optimize", "--max-work", "100G", f"{folder}/large.gif")
            ratios.append(large[0] / measure(program, "optimize", gif)[0])
    print(f"Ten times the canvas takes {geometric_mean(ratios):.2f} times as long, "
          f"at worst {max(ratios):.2f}")


if __name__ == "__main__":
    compare(sys.argv[1], sys.argv[2:])
    enlarge_canvas(sys.argv[1], sys.argv[2:])
