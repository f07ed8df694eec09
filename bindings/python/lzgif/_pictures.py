"""Arrays, Pillow's images and other buffers, as the rows that the library takes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]

MAX_SIDE = 65535
SHAPES = "(height, width), or (height, width, channels) with 1, 3 or 4"
# Pillow would clip these to 8 bits, not scale them.
DEEP_MODES = ("I", "F")


class Frame(NamedTuple):
    pixels: Pixels  # when it has been read: (height, width, 4), as a browser shows it
    duration: float  # in milliseconds


def is_pillow(picture: object) -> bool:
    return hasattr(picture, "getbands")


def from_pillow(image: Any) -> Any:
    if image.mode.startswith(DEEP_MODES):
        raise TypeError(f"a frame must have 8 bits a channel, not Pillow's mode {image.mode}")
    is_plain = image.mode in ("L", "RGB", "RGBA") and "transparency" not in image.info
    return image if is_plain else image.convert("RGBA")


def rows_of(picture: Any) -> Pixels:
    """As (height, width, channels). It is copied only if its rows have gaps or run backwards."""
    if isinstance(picture, (str, bytes, bytearray)):
        raise TypeError(f"a frame must have the shape {SHAPES}, which {type(picture).__name__}"
                        " lacks; memoryview.cast gives bytes one")
    array = np.asarray(from_pillow(picture) if is_pillow(picture) else picture)
    if array.dtype != np.uint8:
        raise TypeError(f"a frame must hold uint8, from 0 to 255, not {array.dtype}")
    rows = array[..., None] if array.ndim == 2 else array
    if rows.ndim != 3 or rows.shape[2] not in (1, 3, 4):
        raise ValueError(f"a frame must have the shape {SHAPES}, not {array.shape}")
    if not all(1 <= side <= MAX_SIDE for side in rows.shape[:2]):
        raise ValueError(f"a frame's sides must be from 1 to {MAX_SIDE}, not {rows.shape[:2]}")
    is_usable = rows[0].flags.c_contiguous and rows.strides[0] >= rows[0].nbytes
    return rows if is_usable else np.ascontiguousarray(rows)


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
    if is_pillow(frames):
        return pages_of(frames)
    if hasattr(frames, "shape"):
        array = np.asarray(frames)
        is_one = array.ndim < 3 or (array.ndim == 3 and array.shape[2] in (1, 3, 4))
        return [array] if is_one else array
    if isinstance(frames, (str, bytes)) or not isinstance(frames, Iterable):
        raise TypeError(f"frames must be pictures, not {type(frames).__name__}")
    pictures: Iterable[Any] = frames
    return pictures
