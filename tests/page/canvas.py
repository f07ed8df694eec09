"""canvas.py SCRIPT: runs the bundle of canvas.js in each browser, and checks what it has seen."""

import sys
from pathlib import Path

from browser import Browser, run_checks

EXPECTED = [[255, 0, 0, 500], [0, 255, 0, 50], [0, 0, 255, 30], [255, 255, 0, 70],
            [0, 255, 255, 50], [255, 0, 255, 50], [255, 0, 0, 500]]


def six_kinds_of_picture_are_frames_and_come_back(page):
    path = page.folder / "canvas.html"
    path.write_text(f'<script type="module">{Path(sys.argv[1]).read_text()}</script>')
    page.visit(path)
    page.wait_for("window.outcome")
    assert page.value("window.outcome") == EXPECTED, page.value("window.outcome")


run_checks("The package", Browser, [six_kinds_of_picture_are_frames_and_come_back])
