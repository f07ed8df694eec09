#!/usr/bin/env python3
"""Times a screen recording, a batch of small GIFs, and ten times the usual work, on two threads.

    workloads.py LZGIF RELEASE RECORDING GIF...

RELEASE is the first release's program. RECORDING is a video of a screen, or "" for a drawn one.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import best_time, is_installed, print_table

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
FRAMES = 240

# A page that scrolls for one second in eight, a window that plays a film, and a pointer.
DRAWN_SCREEN = ["-loop", 1, "-r", 30, "-i", SAMPLES / "terminal.png",
                "-stream_loop", -1, "-r", 30, "-i", SAMPLES / "orbit/%02d.png", "-filter_complex",
                "[0]tile=6x14:overlap=83:init_padding=0,"
                "crop=1920:1080:0:'clip(mod(t,8)-4,0,1)*450'[page];"
                "[page][1]overlay=1500:120:format=rgb[screen];color=red:12x18:30[pointer];"
                "[screen][pointer]overlay='200+t*150':'600+200*sin(t*2)':format=rgb"]


def write_raw(source, frames, path):
    words = ["ffmpeg", "-v", "error", "-y", *source, "-frames:v", frames, "-pix_fmt", "rgba",
             "-f", "rawvideo", path]
    subprocess.run([str(word) for word in words], check=True)


def encoding(lzgif, raw, size, effort=3):
    return [lzgif, "encode", raw, "--size", size, "--fps", 30, "--effort", effort, "--threads", 2,
            "--quiet", "-o", raw.with_suffix(".gif")]


def time_recording(lzgif, release, recording, raw):
    source = ["-i", recording, "-vf", "fps=30,scale=1920:1080"] if recording else DRAWN_SCREEN
    write_raw(source, FRAMES, raw)
    frames = raw.stat().st_size / (1920 * 1080 * 4)
    rows = {}
    for effort in 1, 3:
        turns = [[best_time(*encoding(program, raw, "1920x1080", effort), runs=1)
                  for program in (release, lzgif)] for _ in range(2)]
        old, new = map(min, zip(*turns))
        rows[f"effort {effort}"] = old / new, frames / new
    print_table("a 1920x1080 recording: speed as a multiple of the first release's",
                ["speed", "frames/s"], rows, has_mean=False)


def time_batch(lzgif, gifs, scratch):
    def ours(*inputs):
        return best_time(lzgif, "optimize", *inputs, "--threads", 2, "--quiet", "-o", f"{scratch}/",
                         runs=5)

    pairs = [(best_time("gifsicle", "--no-warnings", "-O3", gif, "-o", scratch / "peer.gif",
                        runs=5), ours(gif)) for gif in gifs]
    ratios = sorted(theirs / own for theirs, own in pairs)
    print_table(f"optimize of {len(gifs)} GIFs of 2 to 300 kB: speed as a multiple of gifsicle's",
                ["speed"], {"all in one command": [sum(pair[0] for pair in pairs) / ours(*gifs)],
                            "the median file alone": [ratios[len(ratios) // 2]],
                            "the slowest file alone": [ratios[0]]}, has_mean=False)


def time_and_memory(words):
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in words])
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, words
    return time.perf_counter() - start, usage.ru_maxrss


def time_growth(lzgif, raw):
    def measure(width, height, frames):
        write_raw(["-f", "lavfi", "-i", f"testsrc2={width}x{height},noise=alls=30:allf=t"], frames,
                  raw)
        return min(time_and_memory(encoding(lzgif, raw, f"{width}x{height}")) for _ in range(2))

    usual = measure(480, 270, 40)
    larger = {"ten times the frames": measure(480, 270, 400),
              "ten times the pixels": measure(1518, 854, 40)}
    print_table("growth: as a multiple of 40 noisy frames of 480x270", ["time", "memory"],
                {name: [a / b for a, b in zip(row, usual)] for name, row in larger.items()},
                has_mean=False)


def main():
    lzgif, release, recording, *gifs = sys.argv[1:]
    small = [gif for gif in gifs if 2_000 <= os.path.getsize(gif) <= 300_000]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if is_installed(release):
            time_recording(lzgif, release, recording, scratch / "frames.raw")
        if small and is_installed("gifsicle"):
            time_batch(lzgif, small, scratch)
        time_growth(lzgif, scratch / "frames.raw")


if __name__ == "__main__":
    main()
