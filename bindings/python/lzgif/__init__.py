"""Make, shrink and decode GIFs."""

from ._errors import DamageWarning, Error
from ._native import version as __version__
from ._options import Limits, Options, Progress
from ._pictures import Frame
from ._reading import Animation, Info, frames, info, read
from ._writing import optimize, write

__all__ = ["Animation", "DamageWarning", "Error", "Frame", "Info", "Limits", "Options", "Progress",
           "__version__", "frames", "info", "optimize", "read", "write"]
