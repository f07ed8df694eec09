"""Arrays, Pillow's images and other buffers, as the rows that the library takes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import LossWarning, warn

Pixels = NDArray[np.uint8]

CHANNELS = (1, 3, 4)
SHAPES = "(height, width), or (height, width, channels) with 1, 3 or 4"
MOST_COLORS = 256


class Frame(NamedTuple):
    pixels: Pixels  # when it has been read: (height, width, 4), as a browser shows it
    duration: float  # in milliseconds


class Animation(NamedTuple):
    frames: Pixels  # (count, height, width, 4), as a browser shows them
    durations: list[int]  # in milliseconds, rounded so that they add up
    plays: int  # 0 is for ever

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.frames, dtype) if copy else np.asarray(self.frames, dtype)


def is_pillow(picture: object) -> bool:
    return hasattr(picture, "getbands")


def from_pillow(image: Any) -> Any:
    """Modes F and I run from 0 to 255, as in Pillow's own conversions."""
    if image.mode in ("F", "I"):
        return image.convert("L")
    is_plain = image.mode in ("L", "RGB", "RGBA") and "transparency" not in image.info
    return image if is_plain or image.mode.startswith("I;16") else image.convert("RGBA")


def channels_last(picture: Any) -> NDArray[Any]:
    if isinstance(picture, (str, bytes, bytearray)):
        raise TypeError(f"a frame must have the shape {SHAPES}, which {type(picture).__name__}"
                        " lacks; memoryview.cast gives bytes one")
    array = np.asarray(from_pillow(picture) if is_pillow(picture) else picture)
    if array.ndim == 3 and array.shape[2] not in CHANNELS and array.shape[0] in CHANNELS:
        # Two channels, as in grey with alpha, are more likely than a width of 2.
        array = array if array.shape[2] == 2 else array.transpose(1, 2, 0)
    rows = array[..., None] if array.ndim == 2 else array
    if rows.ndim != 3 or rows.shape[2] not in CHANNELS:
        raise ValueError(f"a frame must have the shape {SHAPES}, not {array.shape}")
    if rows.size == 0:
        raise ValueError(f"a frame's sides must be 1 or more, not {rows.shape[:2]}")
    return rows


def as_rgba(rows: Pixels) -> Pixels:
    rgba = np.full((*rows.shape[:2], 4), 255, np.uint8)
    rgba[..., : max(rows.shape[2], 3)] = rows
    return rgba


def table_of(colormap: Any) -> Pixels:
    """The RGBA of each step, from a table or from one of Matplotlib's colour maps."""
    if isinstance(colormap, str):
        from matplotlib import colormaps

        if colormap not in colormaps:
            raise ValueError(f"Matplotlib has no colormap {colormap!r}")
        colormap = colormaps[colormap]
    table = np.asarray(colormap(np.arange(colormap.N), bytes=True) if callable(colormap)
                       else colormap)
    if table.ndim != 2 or table.shape[1] not in (3, 4) or len(table) == 0:
        raise ValueError(f"a colormap must have the shape (n, 3) or (n, 4), not {table.shape}")
    if len(table) > MOST_COLORS:
        table = table[np.linspace(0, len(table) - 1, MOST_COLORS).round().astype(int)]
    levels = Levels(vmax=255) if table.dtype.kind == "i" else Levels()
    return as_rgba(levels.rows_of(table[None])).reshape(-1, 4)


class Levels:
    """Turns values of any type into bytes. It warns once of those that are out of range."""

    def __init__(self, colormap: Any = None, vmin: float | None = None,
                 vmax: float | None = None) -> None:
        self.table = None if colormap is None else table_of(colormap)
        self.vmin, self.vmax = vmin, vmax
        self.has_warned = False

    def range_of(self, dtype: np.dtype[Any]) -> tuple[float, float]:
        top = {"b1": 1, "u1": 255, "u2": 65535}.get(dtype.str[1:], 1 if dtype.kind == "f" else None)
        high = top if self.vmax is None else self.vmax
        if high is None or dtype.kind not in "buif":
            raise TypeError("a frame must hold uint8, uint16, bool or floats, or other integers"
                            f" with a vmax, not {dtype}")
        low = self.vmin or 0
        if not low < high:
            raise ValueError(f"vmin must be below vmax, not {low} and {high}")
        return low, high

    def shares_of(self, rows: NDArray[Any]) -> NDArray[np.float64]:
        """From 0 to 1, or NaN. With a colour map, NaN is a hole and so no loss."""
        low, high = self.range_of(rows.dtype)
        shares = (rows.astype(np.float64) - low) / (high - low)
        clipped: NDArray[np.float64] = shares.clip(0, 1)
        is_kept = np.array_equal(clipped, shares, equal_nan=self.table is not None)
        if not (is_kept or self.has_warned):
            self.has_warned = True
            warn(f"values outside {low} to {high} are clipped; vmin and vmax set that range",
                 LossWarning)
        return clipped

    def through_table(self, rows: NDArray[Any], table: Pixels) -> Pixels:
        if rows.shape[2] != 1:
            raise ValueError(f"with a colormap, a frame has one channel, not {rows.shape[2]}")
        shares = self.shares_of(rows[..., 0])
        steps = np.minimum(np.nan_to_num(shares) * len(table), len(table) - 1)
        rgba: Pixels = table[steps.astype(np.intp)]
        rgba[np.isnan(shares)] = 0
        return rgba

    def rows_of(self, picture: Any) -> Pixels:
        """As (height, width, channels). Bytes are copied only if their rows have gaps in them."""
        rows = channels_last(picture)
        if self.table is not None:
            rows = self.through_table(rows, self.table)
        elif rows.dtype != np.uint8 or (self.vmin, self.vmax) != (None, None):
            rows = np.nan_to_num(255 * self.shares_of(rows)).round().astype(np.uint8)
        is_usable = rows[0].flags.c_contiguous and rows.strides[0] >= rows[0].nbytes
        return rows if is_usable else np.ascontiguousarray(rows)


def without_soft_edges(rows: Pixels) -> Pixels:
    """As Pillow writes a GIF: a pixel shows unless its alpha is 0."""
    if rows.shape[2] != 4:
        return rows
    hard = rows.copy()
    hard[..., 3] = np.where(rows[..., 3] > 0, 255, 0)
    return hard


def pages_of(image: Any) -> Iterator[Any]:
    """Of a Pillow image, which is left where it was."""
    first = image.tell()
    try:
        for number in range(getattr(image, "n_frames", 1)):
            image.seek(number)
            image.load()
            yield image
    finally:
        image.seek(first)


def pictures_in(frames: Any) -> Iterable[Any]:
    """An array whose last axis is 3 or 4 long, and that has three, is one picture in colour."""
    if isinstance(frames, Frame):
        return [frames]
    if isinstance(frames, Animation):
        return map(Frame, frames.frames, frames.durations)
    if is_pillow(frames):
        return pages_of(frames)
    if hasattr(frames, "shape"):
        array = np.asarray(frames)
        is_one = array.ndim < 3 or (array.ndim == 3 and array.shape[2] in CHANNELS)
        return [array] if is_one else array
    if isinstance(frames, (str, bytes)) or not isinstance(frames, Iterable):
        raise TypeError(f"frames must be pictures, not {type(frames).__name__}")
    pictures: Iterable[Any] = frames
    return pictures
