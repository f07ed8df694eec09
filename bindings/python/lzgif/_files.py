"""Paths, bytes and file objects."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import secrets
import stat
import sys
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, Union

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


def save(target: Target, gif: bytes, source: Source = b"") -> None:
    if isinstance(target, (str, os.PathLike)):
        try:
            save_at(Path(target), gif, source)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(target)) from None
    elif target is not None:
        write_all(target.write, gif, isinstance(target, io.RawIOBase))


def write_all(write: Callable[[bytes], Any], data: bytes, is_raw: bool) -> None:
    """A raw file may take only a part. Other objects often return nothing, and take it all."""
    while data:
        count = write(data)
        if is_raw and not count:
            raise BlockingIOError(errno.EAGAIN, "the file takes no more bytes")
        data = data[count:] if type(count) is int and count > 0 else b""


def is_standard_output(path: Path, facts: os.stat_result) -> bool:
    with contextlib.suppress(OSError):
        return path.parts[:2] == ("/", "dev") and os.path.samestat(facts, os.fstat(1))
    return False


def save_at(path: Path, data: bytes, source: Source) -> None:
    """As the program does: a file appears whole or not at all, and a device is written directly."""
    old = path.stat() if path.exists() else None
    if old is not None and is_standard_output(path, old):
        if sys.stdout is not None:
            sys.stdout.flush()
        write_all(lambda rest: os.write(1, rest), data, True)
    elif old is not None and not stat.S_ISREG(old.st_mode):
        path.write_bytes(data)
    elif old is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    else:
        is_source = (old is not None and isinstance(source, (str, os.PathLike))
                     and path.samefile(source))
        replace(path.resolve(), data, old, is_source)


def copy_attributes(path: Path, old: os.stat_result, new: Path) -> bool:
    """Returns whether all could be copied. Where there is no call for a kind, it has none."""
    system: Any = os
    steps: list[Callable[[], object]] = [lambda: new.chmod(stat.S_IMODE(old.st_mode) & 0o777)]
    if hasattr(os, "chown"):
        steps.append(lambda: system.chown(new, old.st_uid, old.st_gid))
    with contextlib.suppress(OSError, AttributeError):
        names = system.listxattr(path)
        steps.insert(0, lambda: [system.setxattr(new, name, system.getxattr(path, name))
                                 for name in names])
    done = 0
    for step in steps:
        with contextlib.suppress(OSError):
            step()
            done += 1
    return done == len(steps)


def write_and_sync(path: Path, mode: str, data: bytes) -> None:
    with path.open(mode) as file:
        file.write(data)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())


def replace(path: Path, data: bytes, old: os.stat_result | None, is_source: bool) -> None:
    """A source that would lose a hard link or an attribute by renaming is overwritten instead,
    once the result is safe on the disk. If that fails, the result stays there."""
    unfinished = path.with_name(f".lzgif-{secrets.token_hex(8)}")
    try:
        unfinished.touch(0o666 if old is None else 0o600, exist_ok=False)
        if is_source:
            write_and_sync(unfinished, "wb", data)
        else:
            unfinished.write_bytes(data)
        keeps_all = old is None or (copy_attributes(path, old, unfinished) and old.st_nlink == 1)
        if keeps_all or not is_source:
            unfinished.replace(path)
            return
    except BaseException:
        unfinished.unlink(missing_ok=True)
        raise
    try:
        write_and_sync(path, "r+b", data)
    except OSError as error:
        cause = f"{error.strerror}; the result is kept in {unfinished}"
        raise OSError(error.errno, cause) from None
    unfinished.unlink()
