from __future__ import annotations

import sys
import warnings
from typing import NoReturn


class Error(Exception):
    """`code` is DAMAGED or a status of the library's, such as NOT_GIF or PIXEL_LIMIT."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class DamageWarning(UserWarning):
    """A part of a GIF is lost, and the result is what can be shown."""


class LossWarning(UserWarning):
    """The result has lost colours, frames or values, which no option asked for."""


def fail(code: str, message: str) -> NoReturn:
    raise Error(code, message)


def fail_in_library(code: str, message: str, option: str | None, reason: str, loss: str | None,
                    size: int, width: int, fps: float) -> NoReturn:
    """The native module calls this. The last three are for a size limit that cannot be met."""
    if option is not None:
        raise ValueError(f"{option} {reason}")
    if code == "DOES_NOT_FIT":
        remedies = [f"width={width}"] * (width > 0) + [f"{fps:g} frames a second"] * (fps > 0)
        message += f", at {size} bytes" + "; try " * bool(remedies) + " or ".join(remedies)
    fail(code, f"{message}: {loss}" if code == "INEXACT" else message)


def warn(message: str, category: type[Warning]) -> None:
    """It is blamed on the nearest caller outside the package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def note_damage(damage: str | None, strict: bool) -> None:
    if damage and strict:
        fail("DAMAGED", damage)
    if damage:
        warn(damage, DamageWarning)
