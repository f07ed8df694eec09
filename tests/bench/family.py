#!/usr/bin/env python3
"""Times compress and decompress beside ncompress, gzip and lz4.

    family.py LZGIF [FILE]

Without a file it takes 20 MB of the system's C headers and programs, a megabyte of each by turns.
"""

import filecmp
import random
import sys
import tempfile
from pathlib import Path

from timing import best_time, is_installed, print_table

MEGABYTE = 1_000_000
METHODS = ["lz77", "lz78", "lzw"]
RUNS = 7


def contents_of(folder, size):
    data = bytearray()
    for path in sorted(Path(folder).rglob("*")):
        if len(data) < size and path.is_file() and not path.is_symlink():
            data += path.read_bytes()[:MEGABYTE // 4]
    return data[:size]


def mixture():
    parts = [contents_of(folder, 10 * MEGABYTE) for folder in ("/usr/include", "/usr/bin")]
    return b"".join(part[at:at + MEGABYTE] for at in range(0, 10 * MEGABYTE, MEGABYTE)
                    for part in parts)


def round_trip(there, back, source, scratch, runs):
    """Seconds each way, and bytes. Both commands print what they make of a file."""
    packed, unpacked = scratch / "packed.Z", scratch / "unpacked"
    seconds_there = best_time(*there, source, runs=runs, output=packed)
    best_time(*back, packed, runs=1, output=unpacked)
    assert filecmp.cmp(source, unpacked, shallow=False), there
    return seconds_there, best_time(*back, packed, runs=runs), packed.stat().st_size


def ours(lzgif, method, source, scratch, runs=RUNS):
    return round_trip([lzgif, "compress", "--method", method, "-o", "-"],
                      [lzgif, "decompress", "-o", "-"], source, scratch, runs)


def beside_peers(lzgif, source, scratch):
    rows = {}
    for method, peer in ("lzw", "compress"), ("lz77", "gzip -6"), ("lz77", "lz4 -1"), \
                        ("lz78", "compress"):
        words = peer.split()
        if is_installed(words[0]):
            their = round_trip([*words, "-c"], [words[0], "-dc"], source, scratch, RUNS)
            our = ours(lzgif, method, source, scratch)
            rows[f"{method} beside {peer}"] = (their[0] / our[0], their[1] / our[1],
                                               our[2] / their[2])
    print_table(f"{source.stat().st_size} bytes: speeds and bytes as multiples of the peer's",
                ["compress", "decompress", "bytes"], rows, has_mean=False)


def growth(lzgif, scratch):
    """Linear time gives 4 or less, and quadratic time 16."""
    noise = random.Random(0).randbytes(5 * MEGABYTE)
    patterns = {"one byte": b"a", "ab": b"ab", "noise": noise,
                "noise of two symbols": noise.translate(b"ab" * 128)}
    source, rows = scratch / "pattern", {}
    for name, pattern in patterns.items():
        seconds = []
        for size in 25 * MEGABYTE, 100 * MEGABYTE:
            source.write_bytes(pattern * (size // len(pattern)))
            seconds.append([sum(ours(lzgif, method, source, scratch, 1)[:2]) for method in METHODS])
        rows[name] = [large / small for small, large in zip(*seconds)]
    print_table("A round trip of 100 MB, as a multiple of the time of 25 MB", METHODS, rows,
                has_mean=False)


def main():
    lzgif, *given = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source = given[0] if given else scratch / "mixture"
        if not given:
            source.write_bytes(mixture())
        beside_peers(lzgif, source, scratch)
        growth(lzgif, scratch)


if __name__ == "__main__":
    main()
