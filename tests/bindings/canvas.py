"""canvas.py SCRIPT: runs the bundle of canvas.js in Chromium, and checks what it has seen."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "page"))
from browser import Browser  # noqa: E402

EXPECTED = [[255, 0, 0, 500], [0, 255, 0, 50], [0, 0, 255, 30], [255, 255, 0, 70],
            [0, 255, 255, 50], [255, 0, 255, 50], [255, 0, 0, 500]]

with tempfile.TemporaryDirectory() as folder, Browser() as browser:
    page = Path(folder) / "canvas.html"
    page.write_text(f'<script type="module">{Path(sys.argv[1]).read_text()}</script>')
    browser.call("Page.navigate", url=page.as_uri())
    browser.wait_for("globalThis.outcome")
    outcome = browser.value("outcome")
assert outcome == EXPECTED, outcome
print("In Chromium, six kinds of picture were frames, and came back to a canvas.")
