"""inspector.py LZGIF: uses the inspector's page in each browser, beside the program's tables."""

import functools
import itertools
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import DESKTOP, PHONE, SAMPLES, Browser, only_in, run, run_checks
from PIL import Image

LZGIF = Path(sys.argv[1]).resolve()
SCRATCH = tempfile.TemporaryDirectory()
FILES = Path(SCRATCH.name)
ORBIT = SAMPLES / "orbit.gif"
HOSTILE = FILES / "=<!--<script>\"',\x1b[2J\n.gif"
# Presses Step, and reads the panels after each press.
STEP = """const text = (id) => document.getElementById(id).textContent.trim();
    return Array.from({ length: arguments[0] }, () => {
      document.getElementById("step").click();
      return [text("code-title"), text("bits"), text("indexes"), text("sentence"),
              document.querySelector("#widths .on").textContent];
    });"""
# Has the picture drawn again, and gives what is written on it.
DRAWN_TEXTS = """const texts = [];
    document.getElementById("stage").getContext("2d").fillText = (text) => texts.push(text);
    document.getElementById("zoom").click();
    delete document.getElementById("stage").getContext("2d").fillText;
    document.getElementById("zoom").click();
    return texts;"""


def make_files():
    run(LZGIF, "encode", SAMPLES / "orbit", "-o", HOSTILE, "--comment",
        '</script><img src=x onerror="window.hit=1">')
    noise = random.Random(1)
    runs = Image.frombytes("L", (100, 40), bytes(3569) + bytes([142]) + noise.randbytes(430))
    runs.save(FILES / "runs.gif", optimize=False, interlace=False, transparency=142)
    Image.frombytes("L", (100, 100), noise.randbytes(10000)).save(FILES / "noise.gif")
    # Its last frames are the costliest, and all are too much for a page.
    frames = [Image.frombytes("L", (400, 300), noise.randbytes(400 * rows).ljust(120000, b"\0"))
              for rows in range(240, 300, 2)]
    frames[0].save(FILES / "large.gif", save_all=True, append_images=frames[1:])
    whole = (FILES / "runs.gif").read_bytes()
    (FILES / "cut-row.gif").write_bytes(whole[:-40])
    descriptor = whole.index(b",\0\0\0\0d\0(\0")
    (FILES / "cut-descriptor.gif").write_bytes(whole[:descriptor + 5])
    (FILES / "cut-later.gif").write_bytes(ORBIT.read_bytes()[:22000])


def table(gif, *options):
    listed = subprocess.run([LZGIF, "inspect", gif, "--json", *options], capture_output=True)
    return [json.loads(line) for line in listed.stdout.splitlines()]


def folded(indexes):
    runs = [(index, len(list(equal))) for index, equal in itertools.groupby(indexes)]
    return " ".join(f"{index}×{count}" if count > 1 else f"{index}" for index, count in runs)


@functools.cache
def page_of(gif, *options):
    page = Path(tempfile.mkdtemp(dir=FILES), "page.html")
    subprocess.run([LZGIF, "inspect", gif, "--html", page, *options], check=True,
                   stderr=subprocess.DEVNULL)
    return page


class Inspector(Browser):
    def open(self, gif, *options, size=DESKTOP):
        self.visit(page_of(FILES / gif, *options), size)
        self.wait_for("document.body.dataset.frame !== undefined")

    def wait_for_frame(self, number):
        self.wait_for(f"document.body.dataset.frame === '{number}'")

    def picture(self):
        return self.value("$('stage').toDataURL()")

    def global_value(self, expression):
        """Firefox's driver does not see a page's own constants."""
        return self.value(f"""(document.head.append(Object.assign(document.createElement("script"),
            {{ text: "window.seen = JSON.stringify({expression})" }})), JSON.parse(window.seen))""")

    def pixel(self, x, y):
        """Its place in the window."""
        left, top = self.place("stage", 0, 0)
        across, down = self.global_value(f"stage.box({x + 0.5}, {y + 0.5}, 0, 0)")[:2]
        return left + across, top + down

    def code_number(self):
        return int(self.text("code-title").split()[1].replace(",", ""))


def stepping_shows_every_code_as_it_is_listed(page):
    for gif in "runs.gif", "cut-row.gif":
        page.open(gif)
        codes = table(FILES / gif, "--codes")
        shown = page.driver.execute_script(STEP, len(codes))
        for code, (title, bits, indexes, sentence, width) in zip(codes, shown, strict=True):
            assert title == f"Code {code['number']:,}" and indexes == folded(code["indexes"]), code
            assert bits == f"{code['code']:0{code['width']}b}" and width == f"{code['width']}", code
            assert sentence.startswith(f"{code['code']} ")
            assert not code["entry"] or f"ntry {code['entry']}" in sentence, (code, sentence)
    assert any(indexes.startswith("0×83") for _, _, indexes, _, _ in shown)


def home_and_end_show_the_first_and_last_code(page):
    page.open("runs.gif")
    page.tab_to("stage")
    page.press("Home")
    assert page.code_number() == 0 and "the clear code" in page.text("sentence")
    page.press("End")
    assert "the end code" in page.text("sentence")


def entries_show_their_indexes(page):
    page.open("runs.gif")
    page.driver.execute_script(STEP, 87)
    entries = table(FILES / "runs.gif", "--dictionary", "--range=0-86")[:-6:-1]
    shown = page.value("[...document.querySelectorAll('#newest li')].map((li) => li.textContent)")
    assert shown == [f"Entry {row['code']}{folded(row['indexes'])} " for row in entries], shown
    assert page.value("document.querySelectorAll('#newest .hole').length") > 0
    page.shoot("entries")


def a_pixel_leads_to_the_code_that_added_its_entry(page):
    page.open(ORBIT)
    page.pointer(page.pixel(100, 50))
    [code] = table(ORBIT, "--frame=0", "--pixel=100,50")
    assert page.code_number() == code["number"] and f"from bit {code['bit']:,}" in page.text("code")
    assert page.value("document.querySelector('#widths .on').textContent") == f"{code['width']}"
    [entry] = [row for row in table(ORBIT, "--dictionary", "--pixel=100,50")
               if row["code"] == code["code"]]
    assert f"at {entry['x']}, {entry['y']}," in page.text("code"), (page.text("code"), entry)
    page.shoot("inspector")
    page.value("document.querySelector('#code .link').click()")
    assert f"ntry {code['code']}" in page.text("sentence") and code["number"] > page.code_number()
    assert f"Addsentry {code['code']}" in page.value("$('code').textContent")


def jumps_go_to_the_next_clear_and_width(page):
    page.open("noise.gif")
    codes = table(FILES / "noise.gif", "--codes")
    page.click("rewind")
    for before, code in itertools.pairwise(codes[:4000]):
        if code["width"] != before["width"]:
            page.click("next-width")
            assert page.code_number() == code["number"]
    page.press(",")
    assert "Codes go back to 9 bits" in page.text("sentence")
    page.press("c")
    assert page.code_number() == [code["number"] for code in codes if code["kind"] == "clear"][2]


def the_chart_has_a_scale_and_picks_frames(page):
    page.open(ORBIT)
    most = max(frame["bytes"] for frame in table(ORBIT)[0]["frames"])
    top, half = (float(text.split()[0]) for text in page.text("scale").splitlines()[:2])
    assert top == 2 * half and 500 * top < most <= 1000 * top
    page.click("chart", 5.5 / 16)
    page.wait_for_frame(5)
    page.press("Right", "]")
    page.wait_for_frame(7)
    page.press("End")
    page.wait_for_frame(15)
    assert page.text("frame-facts").startswith("Frame 15:")
    assert "every frame" in page.text("coverage")


def a_large_file_keeps_its_costliest_frames(page):
    page.open("large.gif")
    assert page_of(FILES / "large.gif").stat().st_size < 20_000_000
    kept = sorted(page.global_value("[...details.keys()]"))
    assert 10 < len(kept) < 30 and kept == [0, *range(31 - len(kept), 30)], kept
    assert "the costliest" in page.text("coverage")
    page.press("]")
    page.wait_for_frame(1)
    assert "--frame 1" in page.text("no-detail")
    page.shoot("large")
    page.open("large.gif", "--frame=1")
    assert page.value("document.body.dataset.frame") == "1" and page.code_number() > 0


def damage_is_told_beside_the_picture(page):
    page.open("cut-descriptor.gif")
    assert page.text("damage").startswith("This file is cut short in frame 0,"), page.text("damage")
    page.open("cut-later.gif")
    [fault] = table(FILES / "cut-later.gif")[0]["faults"]
    assert "cut short in frame" in page.text("damage")
    assert 0 < page.box("stage")["top"] - page.box("damage")["bottom"] < 100
    assert "The data ends here" not in page.driver.execute_script(DRAWN_TEXTS)
    page.value("document.querySelector('#damage .link').click()")
    page.wait_for_frame(fault["frame"])
    assert "The data ends here" in page.driver.execute_script(DRAWN_TEXTS)
    page.shoot("damage")
    page.open(ORBIT)
    assert page.box("damage")["height"] == 0


def a_click_holds_its_pixel(page):
    page.open(ORBIT)
    page.pointer(page.pixel(100, 50))
    held = page.code_number()
    for place in page.pixel(10, 10), page.place("code"):
        page.pointer(place, presses=0)
        assert page.code_number() == held
    page.press("Escape")
    page.pointer(page.pixel(10, 10), presses=0)
    assert page.code_number() == table(ORBIT, "--frame=0", "--pixel=10,10")[0]["number"]


def a_phone_scrolls_and_taps(page):
    page.open(ORBIT, size=PHONE)
    sides = page.value("""[...document.querySelectorAll("button, select, label")].map(
        (control) => Math.min(control.offsetWidth, control.offsetHeight))""")
    assert min(sides) >= 44, sides
    page.pointer(page.pixel(120, 80), kind="touch")
    assert "held" in page.text("code")
    page.shoot("inspector-phone")
    assert page.value("getComputedStyle($('stage')).touchAction") != "none"
    # Firefox's driver gives a page the events of a finger, and does not scroll by them.
    if page.name != "firefox":
        scrolled = page.value("scrollY")
        page.pointer(page.place("stage", 0.5, 0.9), page.place("stage", 0.5, 0.2), "touch")
        page.wait_for(f"scrollY > {scrolled} + 50", seconds=5)
    page.shoot("inspector-scrolled")
    page.press("+", "+", "+")
    assert page.value("getComputedStyle($('stage')).touchAction") == "none"


def the_picture_refits(page):
    page.open(ORBIT)
    page.resize(400)
    page.wait_for("2.4 * parseInt($('zoom').textContent) <= $('stage').clientWidth + 2", seconds=5)


def overlays_and_zoom_change_the_picture(page):
    page.open("runs.gif")
    seen = {page.picture()}
    for key in "5", "2", "1", "4", "+":
        page.press(key)
        seen.add(page.picture())
    assert len(seen) == 6


def the_decoder_plays(page):
    page.open(ORBIT)
    whole = page.picture()
    page.click("rewind")
    page.press(".", ".", ".", ",")
    assert "1 of 3,838 entries" in page.text("decoder") and page.picture() != whole
    page.value("$('speed').value = 6000")
    page.press("p")
    page.wait_for("$('play').textContent === 'Play'")
    assert page.picture() == whole


def the_keyboard_reaches_a_pixel(page):
    page.open(ORBIT)
    page.tab_to("stage")
    page.press("Right", "Down")
    assert page.code_number() == table(ORBIT, "--frame=0", "--pixel=121,81")[0]["number"]


@only_in("chromium")
def it_follows_light_and_dark(page):
    for scheme, grounds in ("dark", range(50)), ("light", range(200, 256)):
        page.prefer(scheme)
        page.open(ORBIT)
        color = page.value("getComputedStyle(document.body).backgroundColor")
        assert int(color[len("rgb("):].split(",")[0]) in grounds
        page.shoot(scheme)


def hostile_text_stays_text(page):
    page.open(HOSTILE)
    assert "=<!--<script>\"',\\x1b[2J\\x0a" in page.text("name")
    assert '</script><img src=x onerror="window.hit=1">' in page.text("findings")
    assert page.value("!window.hit && document.images.length === 0")


if __name__ == "__main__":
    make_files()
    run_checks("The inspector", Inspector, [
        stepping_shows_every_code_as_it_is_listed, home_and_end_show_the_first_and_last_code,
        entries_show_their_indexes, a_pixel_leads_to_the_code_that_added_its_entry,
        jumps_go_to_the_next_clear_and_width, the_chart_has_a_scale_and_picks_frames,
        a_large_file_keeps_its_costliest_frames, damage_is_told_beside_the_picture,
        a_click_holds_its_pixel, a_phone_scrolls_and_taps, the_picture_refits,
        overlays_and_zoom_change_the_picture, the_decoder_plays, the_keyboard_reaches_a_pixel,
        it_follows_light_and_dark, hostile_text_stays_text])
