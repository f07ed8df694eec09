"""Paths, bytes and file objects."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
from pathlib import Path
from typing import IO, Union

Source = Union[str, "os.PathLike[str]", bytes, bytearray, memoryview, IO[bytes]]
Target = Union[str, "os.PathLike[str]", IO[bytes], None]


def load(source: Source) -> bytes:
    if isinstance(source, (str, os.PathLike)):
        return Path(source).read_bytes()
    data = source.read() if hasattr(source, "read") else source
    if not isinstance(data, (bytes, bytearray, memoryview)):
        raise TypeError(f"a GIF must be a path, bytes or a binary file, not {type(data).__name__}")
    return bytes(data)


def check_target(target: object) -> None:
    """Before the work is done, not after."""
    if not (target is None or isinstance(target, (str, os.PathLike)) or hasattr(target, "write")):
        kind = type(target).__name__
        raise TypeError(f"the target must be a path, a binary file or None, not {kind}")


def save(target: Target, gif: bytes) -> bytes:
    if isinstance(target, (str, os.PathLike)):
        replace(Path(target), gif)
    elif target is not None:
        target.write(gif)
    return gif


def replace(path: Path, data: bytes) -> None:
    """A file appears whole or not at all. A device or a pipe is written directly."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    path = path.resolve()
    unfinished = path.with_name(f".lzgif-{secrets.token_hex(8)}")
    try:
        unfinished.write_bytes(data)
        with contextlib.suppress(FileNotFoundError):
            shutil.copymode(path, unfinished)
        unfinished.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        unfinished.unlink(missing_ok=True)
