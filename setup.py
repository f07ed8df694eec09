"""What pyproject.toml cannot say: the library's sources and its version."""

import re
from glob import glob
from pathlib import Path

from setuptools import Extension, setup

HEADER = Path("include/lzgif/common.h").read_text(encoding="utf-8")

setup(
    version=re.findall(r'LZGIF_VERSION "(.*)"', HEADER)[0],
    license="MIT",
    ext_modules=[
        Extension(
            "lzgif._native",
            sources=["bindings/python/native.c", *sorted(glob("src/**/*.c", recursive=True))],
            include_dirs=["include", "src"],
            # Python's own flags have -fwrapv, which keeps loops from being vectorised.
            extra_compile_args=["-std=c11", "-O3", "-g0", "-fno-wrapv", "-fvisibility=hidden"],
        )
    ],
)
