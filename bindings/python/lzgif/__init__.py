"""Make, edit, shrink and decode GIFs."""

from ._errors import DamageWarning, Error, LossWarning
from ._native import version as __version__
from ._options import Edits, Limits, Options, Progress
from ._pictures import Animation, Frame
from ._reading import Info, frames, info, read
from ._writing import Gif, optimize, write

__all__ = ["Animation", "DamageWarning", "Edits", "Error", "Frame", "Gif", "Info", "Limits",
           "LossWarning", "Options", "Progress", "__version__", "frames", "info", "optimize",
           "read", "write"]
