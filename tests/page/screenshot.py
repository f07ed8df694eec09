"""screenshot.py CONVERTER LZGIF: draws docs/inspector.png and docs/converter.png again."""

import os
import sys

import converter
from browser import SAMPLES, run

DOCS = SAMPLES.parent / "docs"
sys.argv[1:] = sys.argv[2:]
import inspector  # noqa: E402

os.chdir(SAMPLES.parent)
with inspector.Inspector("chromium") as page:
    run(inspector.LZGIF, "inspect", "samples/orbit.gif", "--html", page.folder / "orbit.html")
    page.visit(page.folder / "orbit.html", (1280, 900))
    page.wait_for_frame(0)
    page.click("zoom-in")
    page.click("progress", 0.72)
    page.pointer(page.pixel(186, 58))
    page.screenshot().save(DOCS / "inspector.png", optimize=True)

converter.make_files()
with converter.Converter("chromium") as page:
    page.start("orbit.mp4", size=(1000, 1140))
    page.make(end=800, left=60, top=70, crop_width=600, crop_height=300, fps=20)
    page.value("scrollTo(0, 0)")
    page.screenshot().save(DOCS / "converter.png", optimize=True)
