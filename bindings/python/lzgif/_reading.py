from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _native
from ._errors import fail, note_damage
from ._files import Source, load
from ._options import Limits, settings_of
from ._pictures import Frame, Pixels

if TYPE_CHECKING:
    from typing_extensions import Unpack

DEFAULT_MAX_MEMORY = 4 << 30


class Info(NamedTuple):
    width: int
    height: int
    frame_count: int
    duration: int  # of one play, in milliseconds
    plays: int  # 0 is for ever


class Animation(NamedTuple):
    frames: Pixels  # (count, height, width, 4), as a browser shows them
    durations: list[int]  # in milliseconds
    plays: int  # 0 is for ever


def info(source: Source, **limits: Unpack[Limits]) -> Info:
    """Decodes no pixel."""
    return Info(*_native.probe(_native.start(settings_of(limits, Limits), load(source))))


def frames(source: Source, *, strict: bool = False, **limits: Unpack[Limits]) -> Iterator[Frame]:
    """One at a time, each in an array of its own. `strict` makes damage an Error, not a warning."""
    job = _native.start(settings_of(limits, Limits), load(source))

    def each() -> Iterator[Frame]:
        while isinstance(found := _native.next_frame(job), tuple):
            pixels = np.empty((*found[:2], 4), np.uint8)
            _native.copy_canvas(job, pixels)
            yield Frame(pixels, found[2])
        note_damage(found, strict)

    return each()


def read(source: Source, *, strict: bool = False, **limits: Unpack[Limits]) -> Animation:
    """All frames in one array, which counts against `max_memory`."""
    job = _native.start(settings_of(limits, Limits), load(source))
    whole = Info(*_native.probe(job))
    found = _native.next_frame(job)
    height, width, _ = found if isinstance(found, tuple) else (0, 0, 0)
    if 4 * whole.frame_count * height * width > (limits.get("max_memory") or DEFAULT_MAX_MEMORY):
        fail("MEMORY_LIMIT", "its frames need more than max_memory; frames() holds one at a time")
    pixels = np.empty((whole.frame_count, height, width, 4), np.uint8)
    durations: list[int] = []
    while isinstance(found, tuple):
        _native.copy_canvas(job, pixels[len(durations)])
        durations.append(found[2])
        found = _native.next_frame(job)
    note_damage(found, strict)
    return Animation(pixels[: len(durations)], durations, whole.plays)
