"""converter.py CONVERTER LZGIF: uses the converter page from disk, in each browser."""

import base64
import json
import random
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from browser import DESKTOP, PHONE, SAMPLES, Browser, only_in, run, run_checks
from PIL import Image, ImageSequence

PAGE, LZGIF = (Path(word).resolve() for word in sys.argv[1:3])
SCRATCH = tempfile.TemporaryDirectory()
FILES = Path(SCRATCH.name)
ORBIT = sorted((SAMPLES / "orbit").glob("*.png"))
VIDEO = FILES / "<img src=x onerror=window.hit=1>.mp4"
SRGB = ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
        "-pix_fmt", "yuv420p"]
# The page's policy lets no script fetch its own link, so the file is caught on its way there.
CATCH = """const make = URL.createObjectURL;
    window.blobs = {};
    URL.createObjectURL = (blob) => { const url = make(blob); blobs[url] = blob; return url; };"""
READ = """const reader = new FileReader();
    reader.onload = () => arguments[0](reader.result.split(",")[1]);
    reader.readAsDataURL(blobs[document.getElementById("download").href]);"""


def ffmpeg(*words):
    return run("ffmpeg", "-v", "error", *words)


def drawn(name, graph, *options):
    ffmpeg("-f", "lavfi", "-i", graph, "-g", 10, *SRGB, *options, FILES / name)
    return (FILES / name).read_bytes()


def make_files():
    ffmpeg("-stream_loop", 2, "-framerate", 20, "-i", SAMPLES / "orbit/%02d.png", "-vf",
           "scale=720:480:out_color_matrix=bt709", "-crf", 15, "-g", 10, *SRGB, VIDEO)
    (FILES / "orbit.mp4").symlink_to(VIDEO)
    moving = "testsrc2=160x120:r=10:d=8"
    mp4 = drawn("whole.mp4", moving, "-movflags", "+faststart")
    webm = drawn("whole.webm", moving, "-c:v", "libvpx")
    drawn("resting.webm", "testsrc2=160x120:r=10:d=1,tpad=stop_mode=clone:stop_duration=2",
          "-c:v", "libvpx")
    drawn("blue.mp4", "color=blue:90x120:r=10:d=1")
    drawn("long.mp4", "color=red:32x32:r=1:d=600,drawbox=c=lime:t=fill:enable='between(t,300,302)'")
    drawn("lines.mp4", "color=white:1920x1080:r=10:d=0.2,drawgrid=w=33:h=2000:t=1:c=black",
          "-crf", 1)
    ffmpeg("-i", FILES / "lines.mp4", "-frames:v", 1, FILES / "lines.png")
    middle, spoilt = len(mp4) // 2, len(mp4) // 8
    noise = random.Random(1).randbytes(spoilt)
    gif = (SAMPLES / "orbit.gif").read_bytes()
    for name, content in {"damaged.mp4": mp4[:middle] + noise + mp4[middle + spoilt:],
                          "cut.mp4": mp4[:middle], "cut.webm": webm[:len(webm) // 2],
                          "cut.gif": gif[:len(gif) // 2], "<b>notes.mp4": b"text",
                          "empty.png": b"", "stub.gif": b"GIF89a", "notes.txt": b"text",
                          "stub.webp": b"RIFF\xff\0\0\0WEBPVP8X\x0a\0\0\0\x02\0\0\0"}.items():
        (FILES / name).write_bytes(content)
    (FILES / "frames").mkdir()
    for number, path in enumerate(ORBIT[:3]):
        (FILES / f"frames/{9 + number}.png").write_bytes(path.read_bytes())
    for name in ".DS_Store", "Thumbs.db", "._9.png":
        (FILES / "frames" / name).write_bytes(b"\0\0\0\1Bud1")
    pictures = [Image.open(path) for path in ORBIT[:9:4]]
    for name in "moving.png", "moving.webp":
        pictures[0].save(FILES / name, save_all=True, append_images=pictures[1:], lossless=True,
                         loop=0, duration=[50, 200, 80])
    (FILES / "cut.webp").write_bytes((FILES / "moving.webp").read_bytes()[:-200])


def facts_of(gif):
    facts = json.loads(run(LZGIF, "info", "--json", gif))
    return facts["width"], facts["height"], facts["duration_ms"]


def frames_of(gif):
    return [(np.array(frame.convert("RGBA"), float), frame.info.get("duration", 0))
            for frame in ImageSequence.Iterator(Image.open(gif))]


def pixels_of(path, filters):
    rgb = ffmpeg("-i", path, "-vf", filters, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
    return np.frombuffer(rgb, np.uint8).astype(float)


class Converter(Browser):
    def start(self, *paths, size=DESKTOP):
        self.visit(PAGE, size)
        self.wait_for("$('pair').style.length > 0")
        self.driver.execute_script(CATCH)
        if paths:
            self.choose(*paths)

    def choose(self, *paths, seconds=60):
        self.value("$('facts').textContent = $('error').textContent = ''")
        self.driver.find_element("id", "files").send_keys("\n".join(str(FILES / p) for p in paths))
        self.wait_to_open(seconds)

    def wait_to_open(self, seconds=60):
        self.wait_for("""$('error').textContent ||
            ($('facts').textContent && !$('editor').hidden && !$('drop').ariaBusy)""", seconds)

    def enter(self, **values):
        for name, value in values.items():
            self.value(f"""[$("{name.replace("_", "-")}")].map((field) => {{
                field[field.type === "radio" ? "checked" : "value"] = "{value}";
                for (const type of ["input", "change"]) {{
                  field.dispatchEvent(new Event(type, {{ bubbles: true }}));
                }}}})""")

    def try_to_make(self):
        self.value("$('make').click()")
        self.wait_for("$('working').hidden")

    def result(self):
        assert not self.text("error") and not self.value("$('result').hidden"), self.text("error")
        gif = self.folder / "made.gif"
        gif.write_bytes(base64.b64decode(self.driver.execute_async_script(READ)))
        assert self.value("$('bytes').title") == f"{gif.stat().st_size} bytes"
        return gif

    def make(self, **values):
        self.enter(**values)
        self.try_to_make()
        return self.result()

    def crop(self):
        return self.value("['left', 'top', 'crop-width', 'crop-height'].map((id) => +$(id).value)")

    def drag(self, start, end, kind="mouse"):
        """Over the preview, in shares of its sides."""
        self.pointer(self.place("preview", *start), self.place("preview", *end), kind)

    def canvas(self, name):
        data = self.value(f"$('{name}').toDataURL()").split(",")[1]
        (self.folder / "canvas.png").write_bytes(base64.b64decode(data))
        return frames_of(self.folder / "canvas.png")[0][0]

    def show_frame(self, number):
        self.enter(frame=number)
        self.wait_for(f"$('frame-text').textContent === '{number + 1}'")


def a_video_is_trimmed_and_cropped(page):
    page.start(VIDEO)
    assert page.text("name") == VIDEO.name and page.value("window.hit") is None
    assert page.text("facts").startswith("720 × 480, 2.40 s"), page.text("facts")
    page.value("$('start').focus()")
    page.press("Right", "Right")
    page.drag((0.25, 0.25), (0.75, 0.75))
    assert abs(page.crop()[2] - 360) <= 2, page.crop()
    gif = page.make(end=1200, left=120, top=40, crop_width=480, crop_height=320, width=360, fps=10)
    assert facts_of(gif) == (360, 240, 1000) and len(frames_of(gif)) == 10, facts_of(gif)
    wanted = pixels_of(VIDEO, "select='between(n,4,23)*not(mod(n,2))',setpts=N/20/TB,"
                              "crop=480:320:120:40,scale=360:240")
    assert abs(pixels_of(gif, "fps=10") - wanted).mean() < 3
    page.show_frame(6)
    assert abs(page.canvas("before") - page.canvas("after")).mean() < 2
    assert page.box("after")["width"] == 360
    page.shoot("converter")


def shrinking_keeps_every_thin_line(page):
    for name in "lines.mp4", "lines.png":
        page.start(name)
        made = frames_of(page.make(width=480))[0][0]
        for picture in made, page.canvas("before"):
            is_dark = picture[100, 2:, 0] < picture[100, :, 0].max() - 15
            assert np.count_nonzero(is_dark[1:] & ~is_dark[:-1]) == 1920 // 33, name


def a_damaged_video_gives_what_it_can(page):
    page.start("damaged.mp4")
    assert facts_of(page.make(fps=4))[2] == 8000
    assert "“damaged.mp4” is damaged from" in page.text("remarks"), page.text("remarks")
    started = time.monotonic()
    assert facts_of(page.make(end=2000))[2] == 2000 and not page.text("remarks")
    assert time.monotonic() - started < 10


def nothing_waits_for_a_video_that_is_gone(page):
    page.start(VIDEO)
    page.enter(width=2000, fps=50)
    page.value("$('make').click()")
    page.wait_for("$('progress').value > 0")
    page.choose("whole.webm", seconds=10)
    assert page.value("$('working').hidden") and page.text("facts").startswith("160 × 120")
    page.enter(start=7999)
    page.enter(start=3000)
    page.choose("whole.mp4", seconds=10)
    assert facts_of(page.make(end=400))[2] == 400 and not page.text("no-preview")


def a_cut_off_file_says_so_and_ends_there(page):
    for name in "cut.webm", "cut.mp4":
        page.start(name)
        assert f"“{name}” is cut off" in page.text("warning")
        gif = page.make(fps=4)
        assert 2900 <= facts_of(gif)[2] <= 4400, (name, facts_of(gif))
        assert max(duration for _, duration in frames_of(gif)) <= 500
    page.start("cut.gif")
    assert "“cut.gif” is damaged: the file is cut short" in page.text("warning")
    page.shoot("cut")
    page.choose("resting.webm")
    assert not page.text("warning") and facts_of(page.make(fps=2))[2] == 3000


def a_finger_that_scrolls_crops_nothing(page):
    page.start("orbit.mp4", size=PHONE)
    whole = page.crop()
    for end in (0.52, 0.1), (0.6, 0.05):
        page.drag((0.5, 0.9), end, "touch")
        assert page.crop() == whole, page.crop()
        page.value("scrollTo(0, 0)")
    page.drag((0.5, 0.9), (0.51, 0.1))
    assert page.crop() == whole
    page.drag((0.1, 0.25), (0.9, 0.75), "touch")
    assert abs(np.array(page.crop()) - [72, 120, 576, 240]).max() <= 4, page.crop()
    page.shoot("phone")
    page.make(end=400)
    page.shoot("phone-result")


def pictures_go_in_their_order_without_litter(page):
    page.start(*sorted((FILES / "frames").iterdir()))
    assert "3 pictures" in page.text("facts") and not page.text("warning")
    assert page.make().read_bytes() == run(LZGIF, "encode", *ORBIT[:3], "-o", "-")
    assert page.make(by_quality=1, quality=60, width=100, fps=4, start_text=2).read_bytes() == run(
        LZGIF, "encode", *ORBIT[1:3], "--quality=60", "--width=100", "--fps=4", "-o", "-")
    page.choose("notes.txt", "frames/9.png", "frames/10.png")
    assert "2 pictures" in page.text("facts") and page.text("warning") == "Left out: “notes.txt”."


@only_in("chromium")
def a_folder_is_dropped_and_the_keyboard_downloads(page):
    page.start()
    page.value("$('facts').textContent = ''")
    data = {"items": [], "files": [str(FILES / "frames")], "dragOperationsMask": 1}
    for kind in "dragEnter", "dragOver", "drop":
        page.driver.execute_cdp_cmd("Input.dispatchDragEvent",
                                    {"type": kind, "x": 50, "y": 100, "data": data})
    page.wait_to_open()
    assert page.text("name") == "9.png and 2 more", page.text("error")
    page.tab_to("make")
    page.press("Enter")
    page.wait_for("document.activeElement.id === 'download'")
    page.press("Enter")
    deadline = time.monotonic() + 30
    while not (page.folder / "9.gif").exists():
        assert time.monotonic() < deadline, "nothing was downloaded"
        time.sleep(0.05)
    assert (page.folder / "9.gif").read_bytes() == run(LZGIF, "encode", *ORBIT[:3], "-o", "-")


def gifs_and_videos_are_joined(page):
    page.start(SAMPLES / "orbit.gif", FILES / "cut.gif")
    own = frames_of(SAMPLES / "orbit.gif")
    for (made, duration), (wanted, own_duration) in zip(frames_of(page.make())[-16:], own):
        assert duration == own_duration and abs(made - wanted).mean() < 1
    page.start("blue.mp4", "whole.webm")
    for crop, size in (120, (50, 67)), (60, (50, 33)):
        gif = page.make(crop_height=crop, end=2000, width=50, fps=5)
        frames = frames_of(gif)
        assert facts_of(gif) == (*size, 2000) and [time for _, time in frames] == [1000] + 5 * [200]
        assert abs(frames[0][0] - [0, 0, 255, 255]).max() < 30
        assert frames[1][0][0, 25, 3] == 0 and frames[1][0][30, 25, 3] == 255


def a_size_limit_says_what_it_cost(page):
    page.start(VIDEO)
    gif = page.make(end=800, by_size=1, unit="1e3", limit=8)
    assert 5000 < gif.stat().st_size <= 8000 and facts_of(gif)[0] < 480
    assert f"lowered the width to {facts_of(gif)[0]}" in page.text("remarks")
    assert ", quality " in page.text("details")
    page.shoot("limit")
    kept = gif.read_bytes()
    page.enter(limit=0.02)
    page.try_to_make()
    assert "does not fit" in page.text("error") and not page.value("$('stale').hidden")
    page.value("$('error').textContent = ''")
    assert page.result().read_bytes() == kept


def a_gif_gets_the_programs_bytes(page):
    def optimized(*options):
        return run(LZGIF, "optimize", SAMPLES / "orbit.gif", *options, "-o", "-")

    page.start(SAMPLES / "orbit.gif")
    assert page.make().read_bytes() == optimized() and "lossless" in page.text("details")
    assert page.value("$('download').download") == "orbit.min.gif"
    narrower = page.make(width=220).read_bytes()
    assert narrower == optimized("--width=220")
    assert len(narrower) < (SAMPLES / "orbit.gif").stat().st_size
    assert page.make(start=100, width=120, fps=10, by_quality=1, quality=30).read_bytes() == (
        optimized("--start=0.1", "--width=120", "--fps=10", "--quality=30"))
    page.value("$('play').click()")
    page.wait_for("$('playing').naturalWidth === 120")


def times_are_typed(page):
    page.start("long.mp4")
    for name, text in ("start-text", "5:00"), ("end-text", "303,0 s"):
        page.value(f"($('{name}').focus(), $('{name}').select())")
        page.press(text, "Tab")
    assert page.value("$('end-text').value") == "5:03.00"
    frames = frames_of(page.make(fps=2))
    assert sum(duration for _, duration in frames) == 3000
    assert all(pixels[..., 1].min() > 180 for pixels, _ in frames)
    page.enter(start_text="soon")
    assert "Type a time" in page.value("$('start-text').validationMessage")


def squares_are_exact(page):
    page.start(SAMPLES / "orbit.gif")
    for side, fit, alpha in (128, "cover", 255), (320, "pad", 0):
        gif = page.make(square=side, fit=fit)
        assert facts_of(gif)[:2] == (side, side) and frames_of(gif)[0][0][0, 0, 3] == alpha
        assert abs(page.canvas("before") - page.canvas("after")).mean() < 4
    page.shoot("square")


def a_result_is_stepped_by_frames_and_goes_stale(page):
    page.start(SAMPLES / "orbit.gif")
    frames = frames_of(page.make())
    assert page.value("$('frame').max") == "15" and page.value("$('stale').hidden")
    page.show_frame(1)
    assert (page.canvas("after") == frames[1][0]).all()
    assert (page.canvas("before") == frames[1][0]).all()
    for width, is_stale in (100, True), (240, False):
        page.enter(width=width)
        assert page.value("$('stale').hidden") != is_stale


def a_double_click_makes_and_cancel_cancels(page):
    page.start(VIDEO)
    page.enter(width=2000, fps=50)
    page.pointer(page.place("make", 0.9), presses=2)
    page.wait_for("$('progress').value > 0", seconds=20)
    assert not page.value("$('working').hidden")
    page.shoot("working")
    page.click("cancel")
    page.wait_for("$('working').hidden", seconds=5)
    assert page.text("status") == "Cancelled." and page.value("$('result').hidden")


@only_in("chromium", "firefox")
def other_animations_keep_their_frames(page):
    for name in "moving.png", "moving.webp":
        page.start(name)
        frames = frames_of(page.make(by_quality=1, quality=90))
        assert [duration for _, duration in frames] == [50, 200, 80]
        for (made, _), path in zip(frames, ORBIT[::4]):
            assert abs(made - frames_of(path)[0][0]).mean() < 3
    assert [duration for _, duration in frames_of(page.make(fps=10))] == [100, 200, 30]
    page.choose("cut.webp")
    assert "“cut.webp”" in page.text("warning") + page.text("error")


def bad_files_get_our_own_words(page):
    page.start("frames/9.png")
    for name in "<b>notes.mp4", "empty.png", "stub.gif", "stub.webp":
        page.choose(name)
        assert f"“{name}”" in page.text("error"), page.text("error")
        assert "Decoder" not in page.text("error") and page.text("name") == "9.png"
    page.value("window.ImageData = CanvasRenderingContext2D.prototype.getImageData = undefined")
    page.try_to_make()
    assert page.text("error").startswith("This browser could not finish."), page.text("error")


if __name__ == "__main__":
    make_files()
    run_checks("The converter", Converter, [
        a_video_is_trimmed_and_cropped, shrinking_keeps_every_thin_line,
        a_damaged_video_gives_what_it_can, nothing_waits_for_a_video_that_is_gone,
        a_cut_off_file_says_so_and_ends_there, a_finger_that_scrolls_crops_nothing,
        pictures_go_in_their_order_without_litter, a_folder_is_dropped_and_the_keyboard_downloads,
        gifs_and_videos_are_joined, a_size_limit_says_what_it_cost, a_gif_gets_the_programs_bytes,
        times_are_typed, squares_are_exact, a_result_is_stepped_by_frames_and_goes_stale,
        a_double_click_makes_and_cancel_cancels, other_animations_keep_their_frames,
        bad_files_get_our_own_words])
