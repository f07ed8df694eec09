"""amalgamate.py FOLDER: writes the library as lzgif.c and lzgif.h. Run it from the project's top.

Each header stands once, before its first user. A name that is private to a source file, and is
also declared at the top level of another file, gets its file's name in front.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

SOURCES, HEADERS = Path("src"), Path("include/lzgif")
# The first part that matches has the file. Each part needs only those before it.
PARTS = {
    "1": ["base/status.c", "gif/oddity.c", "gif/blocks/*.c", "gif/small/*.c", "lzw/chains.c"],
    "!defined(LZGIF_SMALL_ONLY)": [
        "base/buffer.c", "base/pixel.c", "base/resources.c", "base/system.c", "gif/blend*.c",
        "gif/compositor.c", "gif/probe.c", "gif/read*.c", "lzw/decode.c", "lzw/window.c"],
    "!defined(LZGIF_SMALL_ONLY) && !defined(LZGIF_DECODERS_ONLY)": ["**/*.c"],
}
OPENING = """\
/* lzgif as one file, made by `make amalgamation`. Compile it with gcc or clang,
 * beside lzgif.h.
 *
 *   -DLZGIF_DECODERS_ONLY   only reader.h and small.h, which decode GIFs
 *   -DLZGIF_SMALL_ONLY      only small.h, which needs no system and no heap
 */
#include "lzgif.h"

/* The headers' helpers are now in a source file, where clang would take them for dead code. */
#pragma GCC diagnostic ignored "-Wunused-function"
"""
INCLUDE = re.compile(r'^#include "(.*)"\n', re.M)
TOKEN = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\#include.*?$|->|\w+|\S""",
                   re.S | re.M)
# The sources are formatted, so what starts a line is at the top level.
DECLARATIONS = [re.compile(pattern, re.M) for pattern in (
    r"^(?:static|typedef)\b(?:__attribute__\(\(\w+\)\)|[^;={(\[])*?\b(\w+)\s*[;=(\[]",
    r"^(?:typedef )?(?:struct|enum|union) (\w+) \{",
    r"^\} (\w+)\b",
    r"^#define (\w+)")]
ENUM = re.compile(r"^(?:typedef )?enum[^;{(]*\{(.*?)\}", re.M | re.S)


def declared_in(text: str) -> set[str]:
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    names = {name for pattern in DECLARATIONS for name in pattern.findall(text)}
    for body in ENUM.findall(text):
        names.update(re.findall(r"(?:^|,)\s*([A-Z]\w*)\s*(?==|,|$)", body))
    # The library's own prefix marks what a header and its source file share.
    return {name for name in names if not name.startswith(("lzg", "_"))}


def renamed(text: str, names: set[str], prefix: str) -> str:
    """Members keep their names."""
    tokens = list(TOKEN.finditer(text))
    words = ["", "", *(token.group() for token in tokens), ""]
    is_struct = [False]
    pieces, done = [], 0
    for number, token in enumerate(tokens):
        earlier, before, word, after = words[number:number + 4]
        if word == "{":
            is_struct.append(bool({earlier, before} & {"struct", "union"}))
        elif word == "}":
            is_struct.pop()
        is_member = before in (".", "->") or (is_struct[-1] and after in (";", "["))
        if word in names and not is_member:
            pieces += [text[done:token.start()], prefix.upper() if word.isupper() else prefix]
            done = token.start()
    return "".join(pieces) + text[done:]


def with_headers(path: Path, text: str, root: Path, seen: set[Path]) -> Iterator[str]:
    """The file's text, after that of each header that it is the first to include."""
    for name in INCLUDE.findall(text):
        header = root / name
        if header.exists() and header not in seen:
            seen.add(header)
            yield from with_headers(header, header.read_text(), root, seen)
    yield f"\n/* ---- {path.as_posix()} ---- */\n{INCLUDE.sub('', text)}"


def source_pieces() -> Iterator[str]:
    texts = {path: path.read_text() for path in sorted(SOURCES.rglob("*.[ch]"))}
    names = {path: declared_in(text) for path, text in texts.items()}
    counts = Counter(name for declared in names.values() for name in declared)
    seen: set[Path] = set()
    for condition, patterns in PARTS.items():
        yield f"\n#if {condition}\n"
        for path in sorted({path for glob in patterns for path in SOURCES.glob(glob)} - seen):
            seen.add(path)
            shared = {name for name in names[path] if counts[name] > 1}
            prefix = "_".join(path.with_suffix("").parts[1:]) + "_"
            yield from with_headers(path, renamed(texts[path], shared, prefix), SOURCES, seen)
        yield "#endif\n"


def main(folder: Path) -> None:
    licence = "/*\n" + Path("LICENSE").read_text() + "*/\n"
    whole = HEADERS / "lzgif.h"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "lzgif.h").write_text(
        licence + "".join(with_headers(whole, whole.read_text(), HEADERS, set())))
    (folder / "lzgif.c").write_text(licence + OPENING + "".join(source_pieces()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
