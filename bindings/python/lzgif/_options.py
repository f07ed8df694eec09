"""The library says only that some argument is wrong, so they are checked here, by name."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike


class Progress(NamedTuple):
    frames: float  # of the source, that this pass has finished with
    size: int  # of this pass's GIF so far
    pass_number: int  # from 0; a size limit takes several


class Limits(TypedDict, total=False):
    """They default to the C library's."""

    max_pixels: int
    max_frames: int
    max_work: int
    max_metadata: int
    max_memory: int


class Options(Limits, total=False):
    quality: int  # 1 to 100; by default exact for as long as the frames fit GIF, and else 80
    effort: int  # 1 to 5; default 3
    max_size: int  # in bytes: the best picture that fits
    colors: int  # 2 to 256
    dither: int  # 0 to 100; default 100
    plays: int  # 0 is for ever, which is an animation's default
    palette: ArrayLike  # the only colours to use, as (n, 3)
    one_palette: bool
    whole_frames: bool
    keep_duplicates: bool
    threads: int  # default all usable cores; the bytes are the same
    on_progress: Callable[[Progress], object]


MAX_THREADS = 256
RANGES = {"quality": (1, 100), "effort": (1, 5), "colors": (2, 256), "dither": (0, 100),
          "plays": (0, 65536), "threads": (1, MAX_THREADS)}
AMOUNTS = (1, 2**63)
FLAGS = ("one_palette", "whole_frames", "keep_duplicates")
# To the library 0 asks for the default, and this for no dither, or for plays without end.
NONE = 0xFFFFFFFF


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MAX_THREADS)


def whole_number(name: str, value: Any) -> int:
    least, most = RANGES.get(name, AMOUNTS)
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an int, not {value!r}") from None
    if not least <= number <= most:
        bounds = f"from {least} to {most}" if name in RANGES else f"{least} or more"
        raise ValueError(f"{name} must be {bounds}, not {number}")
    return number


def palette_bytes(palette: Any) -> bytes:
    levels = np.asarray(bytearray(palette) if isinstance(palette, bytes) else palette)
    is_shaped = levels.ndim == 1 or levels.shape[1:] == (3,)
    if not (is_shaped and levels.dtype.kind in "iu" and levels.size in range(3, 769, 3)
            and levels.min() >= 0 and levels.max() <= 255):
        raise ValueError("palette must be 1 to 256 colours of three levels from 0 to 255")
    return levels.astype(np.uint8).tobytes()


def setting(name: str, value: Any) -> object:
    if name == "palette":
        return palette_bytes(value)
    if name == "on_progress":
        return lambda *facts: value(Progress(*facts))
    return bool(value) if name in FLAGS else whole_number(name, value) or NONE


def settings_of(options: Mapping[str, object], kind: type) -> dict[str, object]:
    """For the native module. None asks for an option's default."""
    known = kind.__annotations__
    if unknown := options.keys() - known:
        raise TypeError(f"{min(unknown)} is not among the options: {', '.join(known)}")
    given = {name: setting(name, value) for name, value in options.items() if value is not None}
    return {"threads": usable_cores(), **given}
