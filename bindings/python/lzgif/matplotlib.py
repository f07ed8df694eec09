"""A writer for Matplotlib's animations. Importing this also registers it as "lzgif"."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import animation
from matplotlib.figure import Figure

from ._files import save
from ._options import Options
from ._pictures import without_soft_edges
from ._writing import Encoder, positive

if TYPE_CHECKING:
    from typing_extensions import Unpack


@animation.writers.register("lzgif")
class Writer(animation.AbstractMovieWriter):
    """In place of PillowWriter, with the options of `lzgif.write`.

    `durations` gives each frame its own time, in milliseconds; `fps` is for any that follow.
    """

    def __init__(self, fps: float = 5, metadata: dict[str, str] | None = None,
                 codec: str | None = None, bitrate: int | None = None, *,
                 durations: Iterable[float] = (), **options: Unpack[Options]) -> None:
        super().__init__(round(fps), metadata, codec, bitrate)
        self.duration = 1000 / positive("fps", fps)
        self.durations = list(durations)
        self.options = options
        self.encoder: Encoder | None = None

    @classmethod
    def isAvailable(cls) -> bool:
        return True

    def _supports_transparency(self) -> bool:
        return True

    def setup(self, fig: Figure, outfile: str | Path, dpi: float | None = None) -> None:
        super().setup(fig, outfile, dpi)
        self.encoder = Encoder(self.options)
        self.times = iter(self.durations)

    def grab_frame(self, **savefig_kwargs: Any) -> None:
        assert self.encoder is not None, "setup comes first"
        rgba = io.BytesIO()
        self.fig.savefig(rgba, **{**savefig_kwargs, "format": "rgba", "dpi": self.dpi})
        pixels = np.frombuffer(rgba.getbuffer(), np.uint8).reshape(-1, self.frame_size[0], 4)
        # A translucent fill on a clear figure shows in full, unless there is a ground for it.
        has_ground = any(self.options.get(name) is not None for name in ("background", "matte"))
        self.encoder.add(pixels if has_ground else without_soft_edges(pixels),
                         next(self.times, self.duration))

    def finish(self) -> None:
        encoder, self.encoder = self.encoder, None
        if encoder is not None:
            save(self.outfile, encoder.finish())

    @contextmanager
    def saving(self, *args: Any, **kwargs: Any) -> Iterator[Writer]:
        """Matplotlib finishes even after an error, which would leave a part of the animation."""
        with super().saving(*args, **kwargs):
            try:
                yield self
            except BaseException:
                self.encoder = None
                raise
