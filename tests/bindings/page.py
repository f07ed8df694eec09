"""page.py CONVERTER LZGIF [FOLDER]: uses the converter page in Chromium, from disk.

With a folder, it leaves screenshots there.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

sys.path.insert(0, str(Path(__file__).parent.parent / "page"))
from browser import Browser  # noqa: E402

PAGE, LZGIF = (Path(word).resolve() for word in sys.argv[1:3])
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
KEYS = {"Tab": 9, "Enter": 13, "ArrowRight": 39, "ArrowDown": 40}


def run(*words):
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE).stdout


def facts_of(gif):
    facts = json.loads(run(LZGIF, "info", "--json", gif))
    return facts["width"], facts["height"], facts["duration_ms"]


def pixels_of(path, filters="null"):
    rgb = run("ffmpeg", "-v", "error", "-i", path, "-vf", filters, "-f", "rawvideo", "-pix_fmt",
              "rgb24", "-")
    return np.frombuffer(rgb, np.uint8).astype(float)


class Converter(Browser):
    def visit(self, downloads, scheme="light"):
        self.downloads = downloads
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(downloads))
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])
        self.call("Page.navigate", url=PAGE.as_uri())
        self.wait_for("document.getElementById('pair')?.style.length > 0")

    def drop(self, *paths):
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        self.value("facts.textContent = error.textContent = ''")
        for kind in "dragEnter", "dragOver", "drop":
            self.call("Input.dispatchDragEvent", type=kind, x=50, y=100, data=data)
        self.wait_for("error.textContent || (facts.textContent && !editor.hidden)")

    def enter(self, **values):
        for name, value in values.items():
            self.value(f"""Object.assign(document.getElementById("{name.replace("_", "-")}"),
                {{ value: "{value}" }}).dispatchEvent(new Event("input", {{ bubbles: true }}))""")

    def key(self, *keys):
        for key in keys:
            text = {"text": "\r"} if key == "Enter" else {}
            for kind in "keyDown", "keyUp":
                self.call("Input.dispatchKeyEvent", type=kind, key=key,
                          windowsVirtualKeyCode=KEYS[key], **text)

    def tab_to(self, name):
        for _ in range(30):
            if self.value("document.activeElement.id") == name:
                return
            self.key("Tab")
        raise AssertionError(f"the keyboard does not reach {name}")

    def make(self):
        """By the keyboard alone. Returns the file that is downloaded."""
        self.tab_to("make")
        self.key("Enter")
        self.wait_for("!result.hidden || error.textContent")
        assert not self.text("error"), self.text("error")
        for old in self.downloads.glob("*"):
            old.unlink()
        self.tab_to("download")
        self.key("Enter")
        deadline = time.monotonic() + 30
        while not (found := list(self.downloads.glob("*.gif"))):
            assert time.monotonic() < deadline, "nothing was downloaded"
            time.sleep(0.05)
        assert self.value("bytes.title") == f"{found[0].stat().st_size} bytes"
        return found[0]

    def drag(self, start, end):
        """Over the preview, in shares of its sides."""
        box = self.value("preview.scrollIntoView(), preview.getBoundingClientRect().toJSON()")
        for kind, (x, y) in ("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1,
                      buttons=int(kind != "mouseReleased"), x=box["x"] + x * box["width"],
                      y=box["y"] + y * box["height"])

    def shoot(self, name):
        assert self.value("document.documentElement.scrollWidth <= innerWidth"), name
        if len(sys.argv) > 3:
            self.value("scrollTo(0, 0)")
            (Path(sys.argv[3]) / f"{name}.png").write_bytes(self.screenshot())


def a_video_is_trimmed_and_cropped(page, video):
    page.drop(video)
    assert page.text("name") == video.name and page.value("window.hit") is None
    assert page.text("facts").startswith("720 × 480, 2.40 s"), page.text("facts")
    page.tab_to("start")
    page.key("ArrowRight", "ArrowRight")
    page.drag((0.25, 0.25), (0.75, 0.75))
    assert abs(page.value("document.getElementById('crop-width').valueAsNumber") - 360) <= 2
    page.enter(end=1200, left=120, top=40, crop_width=480, crop_height=320, width=360, fps=10)
    gif = page.make()
    assert facts_of(gif) == (360, 240, 1000), facts_of(gif)
    wanted = pixels_of(video, "select='between(n,4,23)*not(mod(n,2))',setpts=N/20/TB,"
                              "crop=480:320:120:40,scale=360:240")
    assert abs(pixels_of(gif, "fps=10") - wanted).mean() < 3
    assert page.value("after.getBoundingClientRect().width") == 360
    page.shoot("video")


def a_size_limit_is_kept(page):
    page.tab_to("by-quality")
    page.key("ArrowDown")
    page.enter(limit=0.03)
    assert 24_000 < page.make().stat().st_size <= 30_000
    page.enter(limit=0.001)
    page.value("make.click()")
    page.wait_for("error.textContent.includes('does not fit')")
    page.value("document.getElementById('by-quality').click()")


def work_shows_progress_and_can_be_cancelled(page):
    page.value("uncrop.click()")
    page.enter(start=0, end=2400, width=2000, fps=50)
    page.tab_to("make")
    page.key("Enter")
    page.wait_for("progress.value > 0")
    page.shoot("working")
    page.key("Enter")
    page.wait_for("working.hidden")
    assert page.text("status") == "Cancelled." and page.value("result.hidden")


def a_gif_is_shrunk_or_edited(page):
    page.drop(SAMPLES / "orbit.gif")
    page.enter(quality=30)
    gif = page.make()
    assert gif.name == "orbit.min.gif"
    assert gif.read_bytes() == run(LZGIF, "optimize", SAMPLES / "orbit.gif", "--quality", 30, "-o",
                                   "-")
    page.enter(start=100, width=120)
    assert facts_of(page.make()) == (120, 80, 700)
    page.value("play.click()")
    page.wait_for("playing.naturalWidth === 120")


def other_animations_keep_their_frames(page, folder):
    pictures = [Image.open(path) for path in sorted((SAMPLES / "orbit").glob("*.png"))[:9:4]]
    for path in folder / "moving.png", folder / "moving.webp":
        pictures[0].save(path, save_all=True, append_images=pictures[1:], lossless=True, loop=0,
                         duration=[50, 200, 80])
        page.drop(path)
        page.enter(quality=90)
        gif = Image.open(page.make())
        assert gif.n_frames == 3 and gif.info["loop"] == 0
        for index, duration in enumerate([50, 200, 80]):
            gif.seek(index)
            shown, wanted = (np.array(one.convert("RGB"), float) for one in (gif, pictures[index]))
            assert gif.info["duration"] == duration and abs(shown - wanted).mean() < 3


def pictures_go_in_their_order(page):
    pictures = sorted((SAMPLES / "orbit").glob("*.png"))[:3]
    page.drop(*reversed(pictures))
    page.enter(quality=80)
    assert page.make().read_bytes() == run(LZGIF, "encode", *pictures, "--quality", 80, "-o", "-")


def bad_files_get_a_message(page, folder):
    for name, content in ("<b>notes.mp4", b"text"), ("empty.png", b""), ("cut.gif", b"GIF89a"):
        (folder / name).write_bytes(content)
        page.drop(folder / name)
        assert f"“{name}”" in page.text("error"), page.text("error")


def main(folder):
    video = folder / "<img src=x onerror=window.hit=1>.mp4"
    run("ffmpeg", "-v", "error", "-stream_loop", 2, "-framerate", 20, "-i",
        SAMPLES / "orbit/%02d.png", "-vf", "scale=720:480:out_color_matrix=bt709", "-crf", 15,
        "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
        "-pix_fmt", "yuv420p", video)
    with Converter(1100, 1120) as page:
        page.visit(folder / "downloads")
        page.shoot("empty")
        a_video_is_trimmed_and_cropped(page, video)
        a_size_limit_is_kept(page)
        work_shows_progress_and_can_be_cancelled(page)
        a_gif_is_shrunk_or_edited(page)
        other_animations_keep_their_frames(page, folder)
        pictures_go_in_their_order(page)
        assert not page.errors(), page.errors()
        bad_files_get_a_message(page, folder)
        assert all(url.startswith(("blob:", "data:", PAGE.as_uri())) for url in page.requests())
    for name, size, scheme in ("phone", (360, 1400), "dark"), ("readme", (1000, 1110), "light"):
        with Converter(*size) as page:
            page.visit(folder / "downloads", scheme)
            page.drop(shutil.copy(video, folder / "orbit.mp4"))
            page.enter(end=800, left=60, top=70, crop_width=600, crop_height=300, fps=20)
            page.make()
            page.shoot(name)
    print("The converter page works.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
