"""Chromium, Firefox or WebKit behind WebDriver, and a runner for a page's checks.

BROWSERS and CHECKS narrow a run to those that they name. SCREENSHOTS is a folder for pictures.
The page is in a frame of the wanted size, since no desktop browser's window is as narrow as a
phone.
"""

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.keys import Keys

NAMES = os.environ.get("BROWSERS", "chromium firefox webkit").split()
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
DESKTOP, PHONE = (1100, 1100), (360, 740)
WINDOW = 1400, 1400
KEYS = {"Tab": Keys.TAB, "Enter": Keys.ENTER, "Escape": Keys.ESCAPE, "Home": Keys.HOME,
        "End": Keys.END, "Right": Keys.ARROW_RIGHT, "Down": Keys.ARROW_DOWN}
CHROMIUM_FLAGS = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                  "hide-scrollbars", "disable-background-networking", "disable-component-update",
                  "touch-events"]
WATCH = """window.failures = [];
    addEventListener("error", (event) => failures.push(event.message));
    addEventListener("unhandledrejection", (event) => failures.push(String(event.reason)));
    addEventListener("securitypolicyviolation", (event) => failures.push(event.blockedURI));"""
# WebKit's driver has no finger. These are the events that one would cause.
FINGER = """const [x, y, toX, toY] = arguments;
    const target = document.elementFromPoint(x, y);
    const action = getComputedStyle(target).touchAction;
    const scrolls = action !== "none" && Math.abs(toY - y) > Math.abs(toX - x);
    const send = (type, share, buttons) => target.dispatchEvent(new PointerEvent(type, {
      bubbles: true, pointerType: "touch", pointerId: 1, isPrimary: true, buttons,
      clientX: x + share * (toX - x), clientY: y + share * (toY - y) }));
    send("pointerdown", 0, 1);
    for (const share of scrolls ? [0.2] : [0.2, 1]) send("pointermove", share, 1);
    send(scrolls ? "pointercancel" : "pointerup", 1, 0);
    if (scrolls) scrollBy(0, y - toY);"""


def run(*words):
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE).stdout


def start_chromium(stack, folder):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in CHROMIUM_FLAGS:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    return webdriver.Chrome(options=options, service=service)


def start_firefox(stack, folder):
    options = webdriver.FirefoxOptions()
    options.binary_location = os.path.realpath(shutil.which("firefox-esr"))
    options.add_argument("--headless")
    for name, value in ("network.dns.disabled", True), ("dom.w3c_touch_events.enabled", 1):
        options.set_preference(name, value)
    service = webdriver.firefox.service.Service(shutil.which("geckodriver"), log_path=os.devnull,
                                                env=os.environ | {"HOME": str(folder)})
    return webdriver.Firefox(options=options, service=service)


def start_webkit(stack, folder):
    """It has no headless mode, so it gets a screen of its own."""
    screen = stack.enter_context(subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "{}x{}x24".format(*WINDOW)],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
    stack.callback(screen.terminate)
    os.environ.update(DISPLAY=":" + screen.stdout.readline().strip(), XDG_CACHE_HOME=str(folder),
                      XDG_DATA_HOME=str(folder))
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
    for flag in "--automation", "--geometry={}x{}".format(*WINDOW):
        options.add_argument(flag)
    return webdriver.WebKitGTK(executable_path=shutil.which("WebKitWebDriver"), options=options,
                               service_log_path=os.devnull)


class Browser(contextlib.ExitStack):
    def __init__(self, name):
        super().__init__()
        self.name = name
        self.folder = Path(self.enter_context(
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        self.driver = globals()[f"start_{name}"](self, self.folder)
        self.callback(self.driver.quit)
        self.driver.set_window_size(*WINDOW)

    def visit(self, path, size=DESKTOP):
        host = self.folder / "host.html"
        host.write_text(f"""<body style="margin: 0"><iframe src="{Path(path).resolve().as_uri()}"
            width={size[0]} height={size[1]} style="display: block; border: 0"></iframe>""")
        self.driver.get(host.as_uri())
        self.driver.switch_to.frame(0)
        self.driver.execute_script(WATCH)
        # WebKit sends no key to a frame until that has been clicked.
        self.pointer((1, 1))

    @contextlib.contextmanager
    def frame(self):
        self.driver.switch_to.default_content()
        yield self.driver.find_element("tag name", "iframe")
        self.driver.switch_to.frame(0)

    def resize(self, width):
        with self.frame() as frame:
            self.driver.execute_script("arguments[0].width = arguments[1]", frame, width)
        self.wait_for(f"innerWidth === {width}")

    def prefer(self, scheme):
        """Only in Chromium."""
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def value(self, expression):
        """In it, `$(id)` is an element."""
        return self.driver.execute_script(
            f"const $ = (id) => document.getElementById(id); return ({expression})")

    def wait_for(self, expression, seconds=60):
        deadline = time.monotonic() + seconds
        while not self.value(f"Boolean({expression})"):
            assert time.monotonic() < deadline, (expression, self.value("document.body.innerText"))
            time.sleep(0.02)

    def text(self, name):
        return self.value(f"$('{name}').innerText")

    def box(self, name):
        return self.value(f"$('{name}').getBoundingClientRect().toJSON()")

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*(KEYS.get(k, k) for k in keys)).perform()

    def tab_to(self, name):
        for _ in range(40):
            if self.value("document.activeElement.id") == name:
                return
            self.press("Tab")
        raise AssertionError(f"the keyboard does not reach {name}")

    def place(self, name, across=0.5, down=0.5):
        """In the window, of shares of an element's sides."""
        self.value(f"$('{name}').scrollIntoView({{ block: 'nearest' }})")
        box = self.box(name)
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def pointer(self, start, end=None, kind="mouse", presses=1):
        """Presses at a place, and lets go there or at another."""
        if kind == "touch" and self.name == "webkit":
            return self.driver.execute_script(FINGER, *start, *(end or start))
        actions = ActionBuilder(self.driver, PointerInput(kind, kind), duration=0)
        actions.pointer_action.move_to_location(*map(round, start))
        for _ in range(presses):
            actions.pointer_action.pointer_down()
            for step in range(1, 11) if end else ():
                place = (round(a + (b - a) * step / 10) for a, b in zip(start, end))
                actions.pointer_action.move_to_location(*place).pause(0.02)
            actions.pointer_action.pointer_up()
        actions.perform()

    def click(self, name, across=0.5):
        self.pointer(self.place(name, across))

    def screenshot(self):
        size = self.value("[innerWidth, innerHeight]")
        with self.frame():
            return Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).crop((0, 0, *size))

    def shoot(self, name):
        assert self.value("document.documentElement.scrollWidth <= innerWidth"), name
        if folder := os.environ.get("SCREENSHOTS"):
            self.screenshot().save(Path(folder, f"{name}-{self.name}.png"))


def only_in(*names):
    """For a check that needs what the other drivers or browsers lack."""
    return lambda check: setattr(check, "browsers", names) or check


def outcome_of(check, page):
    if page.name not in getattr(check, "browsers", NAMES):
        return "skipped"
    try:
        check(page)
        assert not page.value("window.failures"), page.value("failures")
        return "passed"
    except Exception:
        print(f"{check.__name__} fails in {page.name}:", traceback.format_exc(), file=sys.stderr)
        return "failed"


def run_checks(title, kind, checks):
    """Exits."""
    wanted = os.environ.get("CHECKS", "").split()
    checks = [check for check in checks if not wanted or check.__name__ in wanted]
    has_failed = not checks
    for name in NAMES:
        with kind(name) as page:
            outcomes = [outcome_of(check, page) for check in checks]
        counts = (f"{outcomes.count(word)} {word}" for word in ("passed", "failed", "skipped"))
        print(f"{title} in {name}:", ", ".join(counts), flush=True)
        has_failed |= "failed" in outcomes
    sys.exit(has_failed)
