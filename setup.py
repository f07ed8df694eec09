"""What pyproject.toml cannot say: the library's sources and its version."""

import re
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

HEADER = Path("include/lzgif/common.h").read_text(encoding="utf-8")
VERSION = re.findall(r'LZGIF_VERSION "(.*)"', HEADER)[0]
SOURCES = ["bindings/python/native.c", *sorted(glob("bindings/common/*.c")),
           *sorted(glob("src/**/*.c", recursive=True))]


class Build(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            raise SystemExit(
                "lzgif needs gcc or clang, and this Python builds with Microsoft's compiler."
                f" Install the wheel lzgif-{VERSION}-cp39-abi3-win_amd64.whl instead, which needs"
                " none. `make deps wheels` makes it on Linux.")
        super().build_extensions()


setup(
    cmdclass={"build_ext": Build},
    version=VERSION,
    license="MIT",
    ext_modules=[
        Extension(
            "lzgif._native",
            sources=SOURCES,
            include_dirs=["include", "src"],
            # Python's own flags have -fwrapv, which keeps loops from being vectorised.
            extra_compile_args=["-std=c11", "-O3", "-g0", "-fno-wrapv", "-fvisibility=hidden"],
        )
    ],
)
