"""What the benchmarks of the program share."""

import shutil
import subprocess
import time
from statistics import geometric_mean


def best_time(*words, runs=3, output=None):
    """`output` is a file for what the command prints."""
    times = []
    for _ in range(runs):
        with open(output or "/dev/null", "wb") as printed:
            start = time.perf_counter()
            status = subprocess.run([str(word) for word in words], stdin=subprocess.DEVNULL,
                                    stdout=printed).returncode
            times.append(time.perf_counter() - start)
        # ncompress exits with 2 when the file has grown.
        assert status == 0 or (words[0], status) == ("compress", 2), words
    return min(times)


def print_table(title, heading, rows, has_mean=True):
    print(f"\n{title}\n{'':28}" + "".join(f"{word:>12}" for word in heading))
    means = [("geometric mean", [geometric_mean(column) for column in zip(*rows.values())])]
    for name, row in [*rows.items(), *(means if has_mean else [])]:
        print(f"{name[:28]:28}" + "".join(f"{value:12.3f}" for value in row), flush=True)


def is_installed(peer):
    if not shutil.which(peer):
        print(f"\nSKIPPED: {peer} is not installed")
    return bool(shutil.which(peer))
