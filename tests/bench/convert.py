#!/usr/bin/env python3
"""Times whole conversions beside their peers, on two threads.

    convert.py LZGIF GIF_FOLDER FRAME_FOLDER...

`encode` of each folder of PNG frames runs beside gifski, which is $GIFSKI or on the PATH.
`decode` and `optimize` of the GIFs run beside ffmpeg and gifsicle. A missing peer is skipped.
"""

import os
import sys
import tempfile
from pathlib import Path

from timing import best_time, is_installed, print_table


def encode(lzgif, gifski, folder, scratch):
    frames = sorted(folder.glob("*.png"))
    output = scratch / "out.gif"

    def ours(effort, threads):
        return best_time(lzgif, "encode", *frames, "--fps", 25, "--effort", effort,
                         "--threads", threads, "--quiet", "-o", output)

    theirs = best_time("env", "RAYON_NUM_THREADS=2", gifski, "--quiet", "--fps", 25, "-W", 65535,
                       "-o", output, *frames)
    usual = ours(3, 2)
    return theirs / ours(1, 2), theirs / usual, theirs / ours(5, 2), ours(3, 1) / usual


def folder_size(folder):
    return sum(path.stat().st_size for path in folder.iterdir())


def decode(lzgif, gif, scratch):
    ours, theirs = (Path(tempfile.mkdtemp(dir=scratch)) for _ in range(2))
    our_time = best_time(lzgif, "decode", gif, "--threads", 2, "--quiet", "-o", ours)
    their_time = best_time("ffmpeg", "-v", "error", "-y", "-i", gif, "-vsync", "passthrough",
                           "-enc_time_base", "1/1000", "-threads", 2, theirs / "%04d.png")
    return their_time / our_time, folder_size(ours) / folder_size(theirs)


def optimize(lzgif, gif, scratch):
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    our_time = best_time(lzgif, "optimize", gif, "--threads", 2, "--quiet", "-o", ours)
    their_time = best_time("gifsicle", "--no-warnings", "-O3", gif, "-o", theirs)
    smallest = min(theirs.stat().st_size, gif.stat().st_size)
    return their_time / our_time, ours.stat().st_size / smallest


def inspect(lzgif, gif):
    summary = best_time(lzgif, "inspect", gif, runs=9)
    return [summary / best_time(lzgif, "decode", gif, "--format", kind, "-o", "-", runs=9)
            for kind in ("rgba", "indexed")]


def main():
    lzgif, gif_folder, *frame_folders = map(Path, sys.argv[1:])
    gifs = sorted(gif_folder.glob("*.gif"))
    gifski = os.environ.get("GIFSKI", "gifski")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if frame_folders and is_installed(gifski):
            print_table("encode: speed as a multiple of gifski's, and of one thread's",
                        ["effort 1", "effort 3", "effort 5", "2 threads"],
                        {f.name: encode(lzgif, gifski, f, scratch) for f in frame_folders})
        for command, peer in (decode, "ffmpeg"), (optimize, "gifsicle"):
            if gifs and is_installed(peer):
                print_table(f"{command.__name__}: as a multiple of {peer}'s", ["speed", "bytes"],
                            {gif.name: command(lzgif, gif, scratch) for gif in gifs})
    print_table("inspect: time as a multiple of decode's", ["to rgba", "to indexed"],
                {gif.name: inspect(lzgif, gif) for gif in gifs})


if __name__ == "__main__":
    main()
