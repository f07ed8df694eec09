"""Importing this makes Pillow save its GIFs with lzgif.

`save` keeps its `save_all`, `append_images`, `duration`, `loop` and `transparency`, and takes the
options of `lzgif.write` too. Each image is shown as it is, so `disposal` has no effect.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

from PIL import GifImagePlugin, Image, ImagePalette

from . import Options, write
from ._pictures import pages_of


def with_transparency(page: Any, transparency: object) -> Any:
    if transparency is None or page.mode not in ("P", "L"):
        return page
    marked = page.copy()
    marked.info["transparency"] = transparency
    return marked


def as_lzgif_times(duration: Any) -> Any:
    """Pillow writes these short ones as they are, and browsers play them for 100 ms."""
    if isinstance(duration, Iterable):
        return [as_lzgif_times(time) or 100 for time in duration]
    return duration if duration is None or duration >= 20 else 100


def save_pages(image: Any, pages: Iterable[Any], file: IO[bytes]) -> None:
    asked = image.encoderinfo
    options = {name: asked[name] for name in Options.__annotations__ if name in asked}
    if isinstance(options.get("palette"), ImagePalette.ImagePalette):
        options["palette"] = bytes(options["palette"].palette)
    loop = asked.get("loop", image.info.get("loop"))
    options.setdefault("plays", 1 if loop is None else loop and loop + 1)
    write(file, (with_transparency(page, asked.get("transparency")) for page in pages),
          durations=as_lzgif_times(asked.get("duration")), **options)


def save(image: Image.Image, file: IO[bytes], _name: str | bytes) -> None:
    save_pages(image, [image], file)


def save_all(image: Image.Image, file: IO[bytes], _name: str | bytes) -> None:
    def pages() -> Iterator[Any]:
        for each in chain([image], image.encoderinfo.get("append_images", [])):
            yield from pages_of(each)

    save_pages(image, pages(), file)


# Pillow's own plugin has been imported, so it will not register itself over these later.
Image.register_save(GifImagePlugin.GifImageFile.format, save)
Image.register_save_all(GifImagePlugin.GifImageFile.format, save_all)
