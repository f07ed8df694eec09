"""Holds `lzgif inspect` to account on the files that are named.

The indexes are rebuilt from the codes and kinds alone. Each code must stand in the file where its
row says, and the summary must count what the rows show.
"""

import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path


def lzgif(*words):
    return subprocess.run(["lzgif", *words, "--quiet"], check=True, stdout=subprocess.PIPE).stdout


def rows_of(*words):
    return json.loads(b"[" + b",".join(lzgif("inspect", "--json", *words).splitlines()) + b"]")


def rebuild(codes):
    table, previous, symbols = {}, b"", bytearray()
    for code in codes:
        kind = code["kind"]
        string = (b"" if kind in ("clear", "end") else
                  bytes([code["code"] % 256]) if kind == "literal" else
                  previous + previous[:1] if kind == "kwkwk" else table[code["code"]])
        assert (code["pixel"], code["length"]) == (len(symbols), len(string)), code
        assert bytes(code["indexes"]) == string, code
        table = {} if kind == "clear" else table
        table[code["entry"]] = previous + string[:1]
        symbols += (previous := string)
    return bytes(symbols)


def check_counts(frame, codes, symbols):
    lengths = [code["length"] for code in codes if code["length"]]
    assert frame["codes_at_width"] == Counter(str(code["width"]) for code in codes), frame
    assert frame["clears"] == sum(code["kind"] == "clear" for code in codes), frame
    assert frame["longest_string"] == max(lengths, default=0), frame
    assert abs(frame["mean_string"] - len(symbols) / max(len(lengths), 1)) < 0.006, frame
    full = sum(bool(before["length"] and code["length"]) and code["entry"] is None
               for before, code in zip(codes, codes[1:]))
    assert abs(frame["full_percent"] - 100 * full / max(len(lengths), 1)) < 0.06, frame


def check_places(data, frame, codes):
    """Follows a GIF's sub-blocks."""
    offsets, at = [], frame["offset"]
    while codes and at < len(data) and data[at] > 0:
        offsets += range(at + 1, min(at + 1 + data[at], len(data)))
        at += 1 + data[at]
    packed = bytes(data[offset] for offset in offsets)
    for code in codes:
        byte, bit = divmod(code["bit"], 8)
        assert (code["offset"], code["offset_bit"]) == (offsets[byte], bit), code
        value = int.from_bytes(packed[byte:byte + 3], "little") >> bit
        assert value % (1 << code["width"]) == code["code"], code


def check_picture(frame, codes, symbols, indexes, transparent):
    width, height = frame["width"], frame["height"]
    passes = [(0, 8), (4, 8), (2, 4), (1, 2)] if frame["interlaced"] else [(0, 1)]
    rows = [y for first, step in passes for y in range(first, height, step)]
    stored = b"".join(indexes[y * width:(y + 1) * width] for y in rows)
    size = min(len(symbols), len(stored))
    assert symbols[:size] == stored[:size], frame
    assert not stored[size:].strip(bytes([transparent or 0])), frame
    share = 0 if transparent is None else symbols.count(transparent) / max(len(symbols), 1)
    assert abs(frame["transparent_percent"] - 100 * share) < 0.06, frame
    for code in codes:
        if code["length"] and code["pixel"] < size:
            row, x = divmod(code["pixel"], width)
            assert (code["x"], code["y"]) == (frame["x"] + x, frame["y"] + rows[row]), code


def check_blocks(path, summary):
    end = 0
    for block in rows_of(path, "--blocks"):
        assert block["offset"] == end, block
        end += block["bytes"]
    assert end == summary["bytes"]


def check(path):
    """Returns the symbols of all frames."""
    data, [summary] = Path(path).read_bytes(), rows_of(path)
    assert sum(summary["parts"].values()) == summary["bytes"] == len(data)
    assert summary["parts"]["codes"] == sum(frame["lzw_bytes"] for frame in summary["frames"])
    codes, is_gif, output = defaultdict(list), summary["format"] == "GIF", b""
    for code in rows_of(path, "--codes"):
        codes[code["frame"]].append(code)
    if is_gif:
        check_blocks(path, summary)
        info = json.loads(lzgif("info", "--json", path))
        indexes = memoryview(lzgif("decode", path, "--format", "indexed", "-o", "-"))
    for number, frame in enumerate(summary["frames"]):
        symbols = rebuild(codes[number])
        check_counts(frame, codes[number], symbols)
        if is_gif:
            check_places(data, frame, codes[number])
            check_picture(frame, codes[number], symbols, indexes,
                          info["frames"][number]["transparent_index"])
            indexes = indexes[frame["width"] * frame["height"]:]
        else:
            output += symbols
    return output


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(name, file=sys.stderr)
        sys.stdout.buffer.write(check(name))
