"""The options, and their types. Their ranges are the library's."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._pictures import Levels, as_rgba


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


class Edits(Limits, total=False):
    """They apply in this order, and mean what the program's options do. Times are in ms."""

    select: str | int | Iterable[int]  # only these frames: "0,3-5,8-" or "last"
    drop: str | int | Iterable[int]
    delay: float | Iterable[float]  # each frame's time; the last one repeats
    start: float
    duration: float
    speed: float
    crop: Sequence[int] | str | float  # (x, y, width, height), or a shape such as "16:9"
    rotate: Literal[0, 90, 180, 270]  # clockwise
    flip: Literal["horizontal", "vertical"]
    width: int  # one side alone keeps the shape, and both give a box to fit inside
    height: int
    fit: Literal["cover", "pad", "stretch"]  # fills that box exactly
    scale: float
    no_enlarge: bool
    filter: Literal["smooth", "linear", "nearest"]
    overlay: Any  # a picture, drawn over each frame
    at: tuple[float, float]  # its place; a negative one, or -0.0, is from the right or the bottom
    background: str | Sequence[int]  # "white", "#1e90ff" or (30, 144, 255)
    matte: str | Sequence[int]
    reverse: bool
    bounce: bool
    final_delay: float


class Options(Edits, total=False):
    quality: int  # 1 to 100; by default exact for as long as the frames fit GIF, and else 80
    exact: bool  # raise an Error rather than lose anything
    effort: int  # 1 to 5; default 3
    max_size: int  # in bytes: the best picture that fits
    shrink: bool  # to meet that, lower the frame rate too, and the size unless there is a `fit`
    colors: int  # 2 to 256
    dither: int  # 0 to 100; default 100
    plays: int  # 0 is for ever, which is an animation's default
    palette: ArrayLike  # the only colours to use, as (n, 3)
    one_palette: bool
    whole_frames: bool
    keep_duplicates: bool
    interlace: bool
    compatible: bool  # for the few old decoders that cannot go on with a full dictionary
    comment: str | bytes
    threads: int  # default all usable cores; the bytes are the same
    on_progress: Callable[[Progress], object]


Settings = dict[str, "bytes | float"]

MAX_THREADS = 256


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MAX_THREADS)


def whole_number(name: str, value: Any) -> float:
    try:
        return float(min(max(operator.index(value), -1), 2**63))
    except TypeError:
        raise TypeError(f"{name} must be an int, not {value!r}") from None


def number(name: str, value: Any) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def text(name: str, value: Any) -> bytes:
    if not isinstance(value, (str, bytes)):
        raise TypeError(f"{name} must be a str, not {value!r}")
    return value.encode() if isinstance(value, str) else value


def frame_list(name: str, value: Any) -> bytes:
    if isinstance(value, str):
        return value.encode()
    numbers = value if isinstance(value, Iterable) else [value]
    return b",".join(b"%d" % whole_number(name, each) for each in numbers)


def color(name: str, value: Any) -> bytes:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return text(name, value)
    return b"".join(b"%02x" % int(whole_number(name, level)) for level in value)


def delays(name: str, value: Any) -> bytes:
    times = value if isinstance(value, Iterable) else [value]
    return np.array([number(name, time) for time in times] or [0], np.float64).tobytes()


def palette_bytes(_name: str, palette: Any) -> bytes:
    levels = np.asarray(bytearray(palette) if isinstance(palette, bytes) else palette)
    is_shaped = levels.ndim == 1 or levels.shape[1:] == (3,)
    if not (is_shaped and levels.dtype.kind in "iu" and levels.size in range(3, 769, 3)
            and levels.min() >= 0 and levels.max() <= 255):
        raise ValueError("palette must be 1 to 256 colours of three levels from 0 to 255")
    return levels.astype(np.uint8).tobytes()


def parts(name: str, value: Any, keys: Sequence[str],
          convert: Callable[[str, Any], float]) -> Settings:
    if not (isinstance(value, Iterable) and len(values := list(value)) == len(keys)):
        raise TypeError(f"{name} must be ({', '.join(keys)}), not {value!r}")
    return {f"{name}_{key}": convert(name, values[place]) for place, key in enumerate(keys)}


def crop_settings(crop: Any) -> Settings:
    if isinstance(crop, Real):
        return {"crop_aspect": float(crop)}
    if not isinstance(crop, str):
        return parts("crop", crop, ("x", "y", "width", "height"), whole_number)
    try:
        across, down = map(float, crop.split(":"))
        return {"crop_aspect": across / down}
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"crop must be four numbers or a shape such as 16:9, not {crop}") from None


def overlay_settings(picture: Any) -> Settings:
    rgba = as_rgba(Levels().rows_of(picture))
    return {"overlay_height": rgba.shape[0], "overlay_width": rgba.shape[1],
            "overlay": rgba.tobytes()}


GROUPS: dict[str, Callable[[Any], Settings]] = {
    "crop": crop_settings,
    "overlay": overlay_settings,
    "at": lambda place: parts("at", place, ("x", "y"), number),
}

FORMS: dict[str, Callable[[str, Any], bytes | float]] = {
    **dict.fromkeys(("one_palette", "whole_frames", "keep_duplicates", "interlace", "compatible",
                     "exact", "shrink", "no_enlarge", "reverse", "bounce", "strip"),
                    lambda _name, value: float(bool(value))),
    **dict.fromkeys(("start", "duration", "final_delay", "speed", "fps", "scale"), number),
    **dict.fromkeys(("flip", "fit", "filter", "comment"), text),
    **dict.fromkeys(("select", "drop"), frame_list),
    **dict.fromkeys(("background", "matte"), color),
    "delay": delays,
    "palette": palette_bytes,
}


def start_job(options: Mapping[str, Any], kind: type, gif: bytes | None,
              **own: object) -> _native.Job:
    """A job for `Options` converts. None asks for an option's default."""
    known = kind.__annotations__
    if unknown := options.keys() - known:
        raise TypeError(f"{min(unknown)} is not among the options: {', '.join(known)}")
    given = {name: value for name, value in {**options, **own}.items() if value is not None}
    on_progress = given.pop("on_progress", None)
    settings: Settings = {"threads": usable_cores()}
    for name, value in given.items():
        settings.update(GROUPS[name](value) if name in GROUPS
                        else {name: FORMS.get(name, whole_number)(name, value)})
    return _native.start({name.encode(): value for name, value in settings.items()}, gif,
                         on_progress and (lambda *facts: on_progress(Progress(*facts))),
                         kind is Options)
