from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from numbers import Real
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import note_damage
from ._files import Source, Target, check_target, load, save
from ._options import Options, settings_of
from ._pictures import Frame, Pixels, is_pillow, pictures_in, rows_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_DURATION_MS = 366 * 86400e3


def positive(name: str, value: Any) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not 0 < float(value) <= MAX_DURATION_MS:
        raise ValueError(f"{name} must be above 0, and under a year's milliseconds, not {value}")
    return float(value)


class Encoder:
    """Takes frames one at a time. A size limit plays them several times, so then it holds them."""

    def __init__(self, options: Mapping[str, object]) -> None:
        self.settings = settings_of(options, Options)
        self.job: _native.Job | None = None
        self.held: list[tuple[Pixels, int]] = []
        self.size = ""

    def add(self, picture: object, duration: float | None) -> None:
        rows = rows_of(picture)
        height, width, _ = rows.shape
        if self.job is None:
            self.job = _native.start({**self.settings, "width": width, "height": height})
            self.size = f"{width}x{height}"
        if self.size != f"{width}x{height}":
            raise ValueError(f"a frame is {width}x{height}, and the first is {self.size}")
        # To the library, 0 asks for the default.
        time = 0 if duration is None else max(round(1000 * positive("a duration", duration)), 1)
        if "max_size" in self.settings:
            self.held.append((rows.copy(), time))
        else:
            _native.add_frame(self.job, (rows, time))

    def finish(self) -> bytes:
        if self.job is None:
            raise ValueError("there are no frames")
        return _native.fit(self.job, tuple(self.held)) if self.held else _native.finish(self.job)


def own_duration(picture: Any) -> float | None:
    """Browsers play a GIF's frame of 10 ms or less for the default time."""
    if isinstance(picture, Frame):
        return picture.duration
    duration = picture.info.get("duration") if is_pillow(picture) else None
    return float(duration) if duration and duration > 10 else None


def timed(frames: object, durations: Any) -> Iterator[tuple[object, float | None]]:
    is_listed = isinstance(durations, Iterable)
    times = iter(durations) if is_listed else repeat(durations)
    for number, picture in enumerate(pictures_in(frames)):
        time = next(times, None)
        if time is None and is_listed:
            raise ValueError(f"there are more frames than the {number} durations")
        pixels = picture.pixels if isinstance(picture, Frame) else picture
        yield pixels, own_duration(picture) if time is None else time


def write(target: Target, frames: object, *, fps: float | None = None,
          durations: float | Iterable[float] | None = None, **options: Unpack[Options]) -> bytes:
    """Makes a GIF, writes it to the target unless that is None, and returns it.

    `frames` is one picture, an array of them or any iterable of them. Each is grey, RGB or RGBA, in
    uint8. `durations` are in milliseconds. Without those or `fps`, a frame has its own, or 100.
    """
    check_target(target)
    if fps is not None and durations is not None:
        raise TypeError("fps and durations both set the timing; give one of them")
    encoder = Encoder(options)
    for picture, time in timed(frames, durations if fps is None else 1000 / positive("fps", fps)):
        encoder.add(picture, time)
    return save(target, encoder.finish())


def optimize(source: Source, target: Target = None, *, strip: bool = False, strict: bool = False,
             **options: Unpack[Options]) -> bytes:
    """Makes a GIF smaller, writes it to the target unless that is None, and returns it.

    It is lossless and never larger, unless the options ask otherwise. `strip` drops comments and
    other extensions. `strict` makes damage an Error, not a warning.
    """
    check_target(target)
    settings = {**settings_of(options, Options), "strip": bool(strip)}
    gif, damage = _native.optimize(_native.start(settings, load(source)))
    note_damage(damage, strict)
    return save(target, gif)
