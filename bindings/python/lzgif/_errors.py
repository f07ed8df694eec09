from __future__ import annotations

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


def fail(code: str, message: str) -> NoReturn:
    raise Error(code, message)


def note_damage(damage: str | None, strict: bool) -> None:
    if damage and strict:
        fail("DAMAGED", damage)
    if damage:
        warnings.warn(damage, DamageWarning, stacklevel=3)
