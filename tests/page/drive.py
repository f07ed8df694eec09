"""Uses the pages that tests/cli/inspect.sh has made, and compares them with `inspect --codes`."""

import json
import subprocess
import sys

from browser import Browser, find_chromium


def code_at(frame, x, y):
    return json.loads(subprocess.check_output(
        ["lzgif", "inspect", "orbit.gif", "--json", f"--frame={frame}", f"--pixel={x},{y}"]))


def wait_for_frame(page, number):
    page.wait_for(f"document.body.dataset.frame === '{number}'")


def picture(page):
    return page.value("document.getElementById('stage').toDataURL()")


def pointing_shows_the_code(page):
    page.open("orbit.html")
    page.point_at(100, 50)
    code = code_at(0, 100, 50)
    assert page.text("code-title") == f"Code {code['number']:,}"
    assert "".join(page.text("bits").split()) == f"{code['code']:0{code['width']}b}"
    assert f"from bit {code['bit']:,}" in page.text("code")
    entries = subprocess.check_output(["lzgif", "inspect", "orbit.gif", "--json", "--dictionary",
                                       "--pixel=100,50"])
    [entry] = [row for row in map(json.loads, entries.splitlines()) if row["code"] == code["code"]]
    assert f"at {entry['x']}, {entry['y']}," in page.text("code"), (page.text("code"), entry)


def the_chart_and_the_keys_pick_frames(page):
    page.open("orbit.html")
    page.click("chart", 5.5 / 16)
    wait_for_frame(page, 5)
    page.press("ArrowRight", "]")
    wait_for_frame(page, 7)
    page.press("End")
    wait_for_frame(page, 15)
    assert page.text("frame-facts").startswith("Frame 15:")
    assert "every frame" in page.text("coverage")


def overlays_and_zoom_change_the_picture(page):
    page.open("orbit.html")
    seen = {picture(page)}
    for key in "2", "1", "4", "+":
        page.press(key)
        seen.add(picture(page))
    assert len(seen) == 5


def the_decoder_steps_and_plays(page):
    def width():
        return page.value("document.querySelector('#widths .on').textContent")

    page.open("orbit.html")
    whole = picture(page)
    page.click("rewind")
    page.press(".", ".", ".", ".", ",")
    assert "1 of 3,838 entries" in page.text("decoder") and width() == "9"
    assert picture(page) != whole
    page.value("document.getElementById('speed').value = 6000")
    page.press("p")
    page.wait_for("document.querySelector('#widths .on').textContent === '12'")
    page.wait_for("document.getElementById('play').textContent === 'Play'")
    assert picture(page) == whole


def the_keyboard_reaches_a_pixel(page):
    page.open("orbit.html")
    for _ in range(20):
        if page.value("document.activeElement.id") != "stage":
            page.press("Tab")
    page.press("ArrowRight", "ArrowDown")
    assert page.text("code-title") == f"Code {code_at(0, 121, 81)['number']:,}"


def it_follows_light_and_dark(page):
    grounds = []
    for scheme in "light", "dark":
        page.open("orbit.html", scheme)
        color = page.value("getComputedStyle(document.body).backgroundColor")
        grounds.append(int(color[len("rgb("):].split(",")[0]))
    assert grounds[0] > 200 and grounds[1] < 50, grounds


def hostile_text_stays_text(page):
    page.open("hostile.html")
    assert page.text("name").startswith("=<!--<script>\"',\\x1b[2J\\x0a")
    assert '</script><img src=x onerror="window.hit=1">' in page.text("findings")
    assert page.value("!window.hit && document.images.length === 0")


def a_large_file_says_what_is_left_out(page):
    page.open("large.html")
    assert "Code-level detail for frames 0 to" in page.text("coverage")
    page.click("chart", 0.995)
    wait_for_frame(page, 99)
    assert "--frame 99" in page.text("no-detail")


def main():
    if "--probe" in sys.argv:
        sys.exit(find_chromium() is None)
    with Browser() as page:
        for check in (pointing_shows_the_code, the_chart_and_the_keys_pick_frames,
                      overlays_and_zoom_change_the_picture, the_decoder_steps_and_plays,
                      the_keyboard_reaches_a_pixel, it_follows_light_and_dark,
                      hostile_text_stays_text, a_large_file_says_what_is_left_out):
            check(page)
        assert not page.errors(), page.errors()
        assert all(url.startswith(("file:", "data:")) for url in page.requests())


if __name__ == "__main__":
    main()
