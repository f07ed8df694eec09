from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import LossWarning, note_damage, warn
from ._files import Source, Target, check_target, load, save
from ._options import Options, number, start_job
from ._pictures import Frame, Levels, Pixels, is_pillow, pictures_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_DURATION_MS = 366 * 86400e3


def positive(name: str, value: Any) -> float:
    if not 0 < number(name, value) <= MAX_DURATION_MS:
        raise ValueError(f"{name} must be above 0, and under a year's milliseconds, not {value}")
    return float(value)


class Gif(bytes):
    """A GIF's bytes, with what came out. A notebook shows it."""

    width: int
    height: int
    frame_count: int
    duration: float  # of one play, in milliseconds
    quality: int
    exact: bool  # it shows the very pixels of the edited frames

    def _repr_html_(self) -> str:
        return f'<img src="data:image/gif;base64,{base64.b64encode(self).decode()}" alt="A GIF">'

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Otherwise IPython would keep all of the bytes as text too."""
        printer.text(f"<GIF of {self.width}x{self.height} in {len(self)} bytes>")


def finish(job: _native.Job, strict: bool = False) -> Gif:
    data, facts, damage, losses = _native.finish(job)
    note_damage(damage, strict)
    for loss in filter(None, losses):
        warn(loss, LossWarning)
    gif = Gif(data)
    gif.width, gif.height, gif.frame_count, gif.duration, gif.quality, gif.exact = facts
    return gif


class Encoder:
    """Takes frames one at a time."""

    def __init__(self, options: Mapping[str, object]) -> None:
        self.job = start_job(options, Options, None)
        self.has_frames = False

    def add(self, rows: Pixels, duration: float | None) -> None:
        time = 0 if duration is None else positive("a duration", duration)
        _native.add_frame(self.job, rows.ctypes.data, rows.shape, rows.strides[0], time)
        self.has_frames = True

    def finish(self) -> Gif:
        if not self.has_frames:
            raise ValueError("there are no frames")
        return finish(self.job)


def own_duration(picture: Any) -> float | None:
    """Browsers play a GIF's frame of 10 ms or less for the default time."""
    if isinstance(picture, Frame):
        return picture.duration
    duration = picture.info.get("duration") if is_pillow(picture) else None
    return float(duration) if duration and duration > 10 else None


def timed(frames: object, durations: Any) -> Iterator[tuple[object, float | None]]:
    is_listed = isinstance(durations, Iterable)
    times = iter(durations) if is_listed else repeat(durations)
    for count, picture in enumerate(pictures_in(frames)):
        time = next(times, None)
        if time is None and is_listed:
            raise ValueError(f"there are more frames than the {count} durations")
        pixels = picture.pixels if isinstance(picture, Frame) else picture
        yield pixels, own_duration(picture) if time is None else time


def write(target: Target, frames: object, *, fps: float | None = None,
          durations: float | Iterable[float] | None = None, colormap: Any = None,
          vmin: float | None = None, vmax: float | None = None, **options: Unpack[Options]) -> Gif:
    """Makes a GIF, writes it to the target unless that is None, and returns it.

    `frames` is one picture, an array of them or any iterable of them. Each is grey, RGB or RGBA.
    Floats run from 0 to 1, and bool, uint8 and uint16 over their whole range, unless `vmin` and
    `vmax` say otherwise. A `colormap` is a table of colours, or one of Matplotlib's or its name.

    `durations` are in milliseconds. Without those or `fps`, a frame has its own, or 100.
    """
    check_target(target)
    if fps is not None and durations is not None:
        raise TypeError("fps and durations both set the timing; give one of them")
    timing = (fps, durations, options.get("delay"), options.get("start"))
    if options.get("duration") is not None and all(each is None for each in timing):
        raise TypeError("duration trims the frames, and needs a start; durations sets their times")
    levels, encoder = Levels(colormap, vmin, vmax), Encoder(options)
    for picture, time in timed(frames, durations if fps is None else 1000 / positive("fps", fps)):
        encoder.add(levels.rows_of(picture), time)
    gif = encoder.finish()
    save(target, gif)
    return gif


def optimize(source: Source, target: Target = None, *, fps: float | None = None,
             strip: bool = False, strict: bool = False, **options: Unpack[Options]) -> Gif:
    """Edits a GIF or makes it smaller, writes it to the target unless that is None, and returns it.

    It is lossless and never larger, unless the options ask otherwise. `fps` resamples the frames.
    `strip` drops comments and other extensions. `strict` makes damage an Error, not a warning.
    """
    check_target(target)
    gif = finish(start_job(options, Options, load(source), fps=fps, strip=strip), strict)
    save(target, gif, source)
    return gif
