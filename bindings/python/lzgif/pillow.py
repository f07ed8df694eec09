"""Importing this makes Pillow save its GIFs with lzgif, wherever that can only be better.

A save shows the same pictures for the same times as without it, or better ones where Pillow would
have to quantize. So Pillow's own writer keeps the saves in which indexes or the file's structure
matter, unless one of lzgif's own options is given.
"""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import IO, Any

import numpy as np
from PIL import GifImagePlugin, Image, ImagePalette

from . import Limits, read
from ._files import save as save_to
from ._pictures import Levels, pages_of, without_soft_edges
from ._writing import Encoder

Writer = Callable[[Any, IO[bytes], Any], None]

GIF = GifImagePlugin.GifImageFile.format
PILLOWS_SAVE: Writer = Image.SAVE[GIF]
PILLOWS_SAVE_ALL: Writer = Image.SAVE_ALL[GIF]

STRUCTURE = ("disposal", "palette", "background", "transparency", "include_color_table")
OWN_NAMES = ("effort", "max_size", "shrink", "colors", "plays", "one_palette", "whole_frames",
             "keep_duplicates", "threads", "on_progress", *Limits.__annotations__)
# Other formats have these too, so a value that is not one of ours is meant for them.
SHARED_NAMES = {"quality": range(1, 101), "dither": range(101)}


def own_options(given: Mapping[str, Any]) -> dict[str, Any]:
    options = {name: given[name] for name in OWN_NAMES if given.get(name) is not None}
    options.update((name, given[name]) for name, values in SHARED_NAMES.items()
                   if isinstance(given.get(name), (int, np.integer))
                   and not hasattr(given[name], "name") and given[name] in values)
    return options


def has_holes(page: Any) -> bool:
    return page.mode == "RGBA" and bool(page.getchannel("A").getextrema()[0] == 0)


def is_for_pillow(pages: Sequence[Any], given: Mapping[str, Any]) -> bool:
    """Pillow is exact in all modes but two. And it lets earlier frames show through holes."""
    options = own_options(given)
    if options.keys() - SHARED_NAMES or ("quality" in options and len(pages) > 1):
        return False
    return (any(given.get(name) is not None for name in STRUCTURE)
            or not given.get("optimize", True)
            or any(page.mode not in ("RGB", "RGBA") or "transparency" in page.info
                   or page.size != pages[0].size or 0 in page.size
                   or (len(pages) > 1 and has_holes(page)) for page in pages))


def pictures_of(pages: Iterable[Any], transparency: object) -> Iterator[Any]:
    """A frame of another size is drawn over the one before it, from the top left."""
    shown = None
    for page in pages:
        if transparency is not None and page.mode in ("P", "L"):
            page = page.copy()
            page.info["transparency"] = transparency
        if shown is not None and page.size != shown.size:
            shown = shown.convert("RGBA")
            shown.paste(page.convert("RGBA"))
        else:
            shown = page
        yield without_soft_edges(Levels().rows_of(shown))


def stand_in(page: Any, number: int) -> Any:
    dot = Image.new("L", (1, 1), number % 2 * 255)
    dot.info = {key: page.info[key] for key in ("duration", "loop", "comment") if key in page.info}
    return dot


def are_equal(a: Any, b: Any) -> bool:
    """A row in the middle tells most frames apart, at little cost."""
    row = (0, a.height // 2, a.width, a.height // 2 + 1)
    return bool((a.mode, a.size, a.getpalette()) == (b.mode, b.size, b.getpalette())
                and a.crop(row).tobytes() == b.crop(row).tobytes() and a.tobytes() == b.tobytes())


class Timing:
    """What Pillow makes of the times, the loop count and the comment, which has changed between its
    versions. It is asked by having it write frames of one pixel, which are equal where ours are."""

    def __init__(self, pages: Sequence[Any], given: Mapping[str, Any], write: Writer) -> None:
        merges = not given.get("keep_duplicates")
        self.firsts = [number for number, page in enumerate(pages)
                       if not (merges and number > 0 and are_equal(page, pages[number - 1]))]
        starts, run, dots = set(self.firsts), 0, []
        for number, page in enumerate(pages):
            run += number in starts
            dots.append(stand_in(page, run))
        dots[0].encoderinfo = {key: given[key] for key in ("duration", "loop", "comment")
                               if key in given} | {"append_images": dots[1:]}
        write(dots[0], file := io.BytesIO(), "")
        _, self.durations, self.plays = read(file.getvalue())
        with Image.open(file) as written:
            self.comment = written.info.get("comment")
            self.is_timed = len(self.firsts) > 1 or bool(written.info.get("duration"))


def save_pages(image: Any, pages: Sequence[Any], file: IO[bytes], name: Any, write: Writer) -> None:
    given = image.encoderinfo
    if is_for_pillow(pages, given):
        write(image, file, name)
        return
    timing = Timing(pages, given, write)
    palette = given.get("palette")
    encoder = Encoder({
        "plays": timing.plays, "comment": timing.comment, "interlace": given.get("interlace"),
        "palette": bytes(palette.palette) if isinstance(palette, ImagePalette.ImagePalette)
        else palette, **own_options(given)})
    pictures = pictures_of((pages[n] for n in timing.firsts), given.get("transparency"))
    for number, rows in enumerate(pictures):
        encoder.add(rows, timing.durations[number] if timing.is_timed else None)
    save_to(file, encoder.finish())


def save(image: Image.Image, file: IO[bytes], name: str | bytes) -> None:
    save_pages(image, [image], file, name, PILLOWS_SAVE)


def pages_in(image: Any) -> list[Any]:
    is_animated = getattr(image, "n_frames", 1) > 1
    return [page.copy() for page in pages_of(image)] if is_animated else [image]


def save_all(image: Image.Image, file: IO[bytes], name: str | bytes) -> None:
    others = image.encoderinfo.get("append_images", [])
    if not isinstance(others, (list, tuple)):
        # An iterator can be gone through only once, and may yield one image again and again.
        others = [page.copy() for each in others for page in pages_of(each)]
        image.encoderinfo["append_images"] = others
    pages = [page for each in (image, *others) for page in pages_in(each)]
    save_pages(image, pages, file, name, PILLOWS_SAVE_ALL)


# Pillow's own plugin has been imported, so it will not register itself over these later.
Image.register_save(GIF, save)
Image.register_save_all(GIF, save_all)
