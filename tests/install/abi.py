"""abi.py LIBRARY LIST [--write]: compares what programs rely on with the checked-in list.

That is the exported symbols, the types of functions, the sizes of structs, the places of their
fields and the values of enums. Sizes are those of a 64-bit system. --write records additions, and
refuses any other change.
"""
import difflib
import os
import re
import shlex
import struct
import subprocess
import sys
import tempfile

COMPILER = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-Iinclude"]
INCLUDE = "#include <lzgif/lzgif.h>\n"
# Callers copy these, or hold them by value, so they cannot grow.
FROZEN = ["lzgif_rect", "lzgif_palette", "lzgif_image", "lzgif_extension", "lzgif_memory",
          "lzgif_lz77_token", "lzgif_lz78_token"]


def output_of(command, text=None):
    return subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=True).stdout


def declarations():
    text = output_of([*COMPILER, "-E", "-P", "-x", "c", "-"], INCLUDE)
    return " ".join(text[text.index("typedef enum lzgif_status"):].split())


def without_names(parameters):
    return re.sub(r" ?\b(?!void\b)\w+(?=[,)])", "", parameters)


def functions(text):
    pattern = r"(?:\)\)\)|typedef) ([\w *]+?)(lzgif_\w+)(\(.*?\));"
    for result, name, parameters in re.findall(pattern, text):
        yield f"type {name}: {result.strip()} {without_names(parameters)}"


def numbers(text):
    """Pairs of a line's format and the C expressions that fill it."""
    for name, body in re.findall(r"typedef struct (lzgif_\w+) \{(.*?)\}", text):
        yield f"struct {name}: %zu bytes", f"sizeof({name})"
        for declaration in body.split(";")[:-1]:
            field = re.search(r"(\w+)(\)\(.*|\[\d+\])?$", declaration).group(1)
            yield (f"field {name}.{field}: %zu bytes at %zu",
                   f"sizeof((({name} *)0)->{field}), offsetof({name}, {field})")
    for body in re.findall(r"typedef enum lzgif_\w+ \{(.*?)\}", text):
        for name in re.findall(r"LZGIF_\w+", body):
            yield f"enum {name}: %d", name


def measured(text):
    prints = "".join(f'printf("{line}\\n", {values});' for line, values in numbers(text))
    with tempfile.TemporaryDirectory() as folder:
        program = os.path.join(folder, "sizes")
        output_of([*COMPILER, "-o", program, "-x", "c", "-"],
                  f"{INCLUDE}#include <stdio.h>\nint main(void) {{ {prints} }}")
        return output_of([program]).splitlines()


def breaks(listed, present):
    """Lines that have gone, and fields that lie where an old caller has padding or nothing."""
    sizes = dict(re.findall(r"^struct (\w+): (\d+)", "\n".join(listed), re.M))
    for line in set(listed) - set(present):
        if not line.startswith("struct ") or line.split()[1].rstrip(":") in FROZEN:
            yield f"-{line}"
    for line in set(present) - set(listed):
        field = re.match(r"field (\w+)\..* at (\d+)", line)
        if field and field[1] in sizes:
            if field[1] in FROZEN or int(field[2]) < int(sizes[field[1]]):
                yield f"+{line}"


def main(library, path, *flags):
    if struct.calcsize("P") != 8:
        print("SKIPPED the list of the ABI: this is not a 64-bit system")
        return
    text = declarations()
    exported = output_of(["nm", "--dynamic", "--defined-only", "--format=posix", library])
    symbols = sorted("symbol " + line.split()[0] for line in exported.splitlines())
    if not all(symbol.startswith("symbol lzgif_") for symbol in symbols):
        sys.exit(f"Only lzgif_ symbols may be exported:\n{exported}")
    present = [*symbols, *functions(text), *measured(text)]
    with open(path) as file:
        broken = sorted(breaks(file.read().splitlines(), present))
    if broken:
        sys.exit("\n".join([*broken, "That would break programs built against a release."]))
    if "--write" in flags:
        with open(path, "w") as file:
            print(*present, sep="\n", file=file)
    with open(path) as file:
        changes = list(difflib.unified_diff(file.read().splitlines(), present, n=0, lineterm=""))
    if changes:
        print(*changes[2:], sep="\n")
        sys.exit(f"The library differs from {path}. docs/architecture.md says what may change.")
    print(f"The library matches all {len(present)} lines of {path}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
