"""screenshot.py LZGIF: draws docs/inspector.png again. Run it from the project's folder."""
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import Browser

with tempfile.NamedTemporaryFile(suffix=".html") as page, Browser(1280, 760) as browser:
    subprocess.run([sys.argv[1], "inspect", "samples/orbit.gif", "--html", page.name], check=True)
    browser.open(page.name)
    browser.click("zoom-in")
    browser.click("progress", across=0.72)
    browser.point_at(186, 58)
    browser.call("Runtime.evaluate", awaitPromise=True,
                 expression="new Promise(requestAnimationFrame)")
    Path("docs/inspector.png").write_bytes(browser.screenshot())
