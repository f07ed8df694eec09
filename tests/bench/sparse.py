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


def enlarged(gif):
    """The same frames, on a screen of ten times the area."""
    with open(gif, "rb") as file:
        data = bytearray(file.read())
    for at in (6, 8):
        side = round(int.from_bytes(data[at:at + 2], "little") * 10 ** 0.5)
        data[at:at + 2] = side.to_bytes(2, "little")
    return data


def enlarge_canvas(program, gifs):
    """The gifsicle command is left out, since its limit on work cannot be raised."""
    jobs = {name: ours for name, ours, _ in JOBS if ours[0] == "optimize"}
    ratios = {name: [] for name in jobs}
    for gif in gifs:
        with tempfile.NamedTemporaryFile(suffix=".gif") as large:
            large.write(enlarged(gif))
            large.flush()
            for name, ours in jobs.items():
                time = measure(program, *ours, "--max-work", "100G", large.name)[0]
                ratios[name].append(time / measure(program, *ours, gif)[0])
    for name, found in ratios.items():
        print(f"{name:14} on ten times the canvas takes {geometric_mean(found):.2f} times as long, "
              f"at worst {max(found):.2f}")


if __name__ == "__main__":
    compare(sys.argv[1], sys.argv[2:])
    enlarge_canvas(sys.argv[1], sys.argv[2:])
