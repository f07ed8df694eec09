from collections.abc import Callable

version: str

class Job: ...

# With no GIF, a job that converts takes frames.
def start(
    settings: dict[bytes, bytes | float],
    gif: bytes | None,
    on_progress: Callable[[float, int, int], object] | None,
    converts: bool,
    /,
) -> Job: ...
def add_frame(
    job: Job, address: int, shape: tuple[int, ...], stride: int, duration: float, /
) -> None: ...

# The GIF, its facts, the source's damage, and the losses that were not asked for.
def finish(
    job: Job, /
) -> tuple[bytes, tuple[int, int, int, float, int, bool], str | None, tuple[str | None, ...]]: ...
def probe(job: Job, /) -> tuple[int, int, int, int, int]: ...

# A height, a width and microseconds; or, after the last frame, the file's damage.
def next_frame(job: Job, /) -> tuple[int, int, int] | str | None: ...
def copy_frame(job: Job, address: int, channels: int, /) -> None: ...
