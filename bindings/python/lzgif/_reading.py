from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from . import _native
from ._errors import fail, note_damage
from ._files import Source, load
from ._options import Edits, Limits, start_job
from ._pictures import Animation, Frame

if TYPE_CHECKING:
    from typing_extensions import Unpack

DEFAULT_MAX_MEMORY = 4 << 30
Mode = Literal["RGBA", "RGB", "L"]
PIXEL_SHAPES = {"RGBA": (4,), "RGB": (3,), "L": ()}
# Of the edits, these may leave fewer frames than the file has.
TRIMMING = ("select", "drop", "start", "duration")


class Info(NamedTuple):
    width: int
    height: int
    frame_count: int
    duration: int  # of one play, in milliseconds
    plays: int  # 0 is for ever


class Reader:
    """Yields the shape and the duration of each edited frame, which `copy_to` then gives."""

    def __init__(self, source: Source, mode: str, fps: float | None, strict: bool,
                 edits: dict[str, Any]) -> None:
        if mode not in PIXEL_SHAPES:
            raise ValueError(f"mode must be RGBA, RGB or L, not {mode!r}")
        if mode != "RGBA" and edits.get("background") is None:
            edits["background"] = "black" if edits.get("matte") is None else edits["matte"]
        self.job = start_job(edits, Edits, load(source), fps=fps)
        self.mode, self.strict = mode, strict

    def __iter__(self) -> Iterator[tuple[tuple[int, ...], int]]:
        time_us = time_ms = 0
        while isinstance(found := _native.next_frame(self.job), tuple):
            time_us += found[2]
            duration = max((time_us + 500) // 1000 - time_ms, 1)
            time_ms += duration
            yield (*found[:2], *PIXEL_SHAPES[self.mode]), duration
        note_damage(found, self.strict)

    def copy_to(self, pixels: Any) -> Any:
        _native.copy_frame(self.job, pixels.ctypes.data, len(self.mode))
        return pixels


def info(source: Source, **limits: Unpack[Limits]) -> Info:
    """Decodes no pixel."""
    return Info(*_native.probe(start_job(limits, Limits, load(source))))


def frames(source: Source, *, mode: Mode = "RGBA", fps: float | None = None, strict: bool = False,
           **edits: Unpack[Edits]) -> Iterator[Frame]:
    """One at a time, each in an array of its own. The arguments are those of `read`."""
    reader = Reader(source, mode, fps, strict, dict(edits))
    return (Frame(reader.copy_to(np.empty(shape, np.uint8)), time) for shape, time in reader)


def read(source: Source, *, mode: Mode = "RGBA", fps: float | None = None, strict: bool = False,
         **edits: Unpack[Edits]) -> Animation:
    """All frames in one array, which counts against `max_memory`.

    In mode RGB or L, which has no last axis, clear pixels are black or of the `background`. `fps`
    resamples the frames. `strict` makes damage an Error, not a warning.
    """
    reader = Reader(source, mode, fps, strict, dict(edits))
    whole = Info(*_native.probe(reader.job))
    takes_all = fps is None and all(edits.get(name) is None for name in TRIMMING)
    pixels = np.empty(0, np.uint8)
    durations: list[int] = []
    for shape, time in reader:
        count = len(durations) + 1
        if count > len(pixels):
            most = (edits.get("max_memory") or DEFAULT_MAX_MEMORY) // math.prod(shape)
            needed = max(count, whole.frame_count * takes_all)
            if needed > most:
                fail("MEMORY_LIMIT",
                     "its frames need more than max_memory; frames() holds one at a time")
            room = min(max(needed, 2 * len(pixels)), most)
            earlier, pixels = pixels, np.empty((room, *shape), np.uint8)
            pixels.reshape(-1)[: earlier.size] = earlier.reshape(-1)
        reader.copy_to(pixels[count - 1])
        durations.append(time)
    return Animation(pixels[: len(durations)], durations, whole.plays)
