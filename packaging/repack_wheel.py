"""repack_wheel.py WHEEL MODULE NEW: copies a wheel for the platform that NEW's name has, with that
platform's module in place of its own."""

import base64
import hashlib
import re
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(data)}\n"


def main(wheel: Path, module: Path, new: Path) -> None:
    tag = new.stem.split("-", 2)[2]
    files = {"lzgif/_native" + (".pyd" if "-win" in tag else ".abi3.so"): module.read_bytes()}
    with ZipFile(wheel) as old:
        files |= {name: old.read(name) for name in old.namelist() if not name.endswith(".so")}
    folder = next(name for name in files if name.endswith("/RECORD")).removesuffix("RECORD")
    del files[folder + "RECORD"]
    files[folder + "WHEEL"] = re.sub(rb"Tag: .*", b"Tag: " + tag.encode(), files[folder + "WHEEL"])
    record = "".join(record_line(*file) for file in files.items()) + f"{folder}RECORD,,\n"
    files[folder + "RECORD"] = record.encode()
    with ZipFile(new, "w") as archive:
        for name, data in files.items():
            entry = ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, ZIP_DEFLATED)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
