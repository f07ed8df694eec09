"""check.py LZGIF: other people's decoders show a spread of our files as lzgif does.

It needs Chromium, Firefox, Pillow, ffmpeg, and omggif in the folder $MODULES.
"""

import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from PIL import Image, ImageSequence
from spread import make_spread, run

HERE = Path(__file__).resolve().parent
PATIENCE_SECONDS = 120


def with_pillow(gifs):
    for gif in gifs:
        with Image.open(gif.path) as image:
            yield b"".join(f.convert("RGBA").tobytes() for f in ImageSequence.Iterator(image))


def with_ffmpeg(gifs):
    # Each frame gets a second of its own, so that none is repeated or dropped.
    for gif in gifs:
        yield run("ffmpeg", "-v", "error", "-i", gif.path, "-vf", "settb=1,setpts=N", "-r", 1,
                  "-frames:v", gif.frame_count, "-pix_fmt", "rgba", "-f", "rawvideo", "-")


def with_omggif(gifs):
    for gif in gifs:
        yield run("node", HERE / "omggif.js", gif.path)


def serve(gifs, posted):
    files = {f"/{n}.gif": ("image/gif", gif.path.read_bytes()) for n, gif in enumerate(gifs)}
    files["/names"] = "application/json", json.dumps(list(files)).encode()
    files["/browser.js"] = "text/javascript", (HERE / "browser.js").read_bytes()
    files["/"] = "text/html", b'<script type="module" src="browser.js"></script>'

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            kind, body = files.get(self.path, ("text/plain", b""))
            self.send_response(200 if body else 404)
            self.send_header("Content-Type", kind)
            self.end_headers()
            self.wfile.write(body)

        def do_POST(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if self.path in files:
                posted.put(body)
            self.send_response(204)
            self.end_headers()

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.handle_error = lambda *_: None
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server


def with_browser(command_for, gifs):
    """The server is the browser's proxy too, so that it reaches nothing else."""
    posted = queue.Queue()
    server = serve(gifs, posted)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [*command_for(profile, server.server_port),
                   f"http://127.0.0.1:{server.server_port}/"]
        browser = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                   env=os.environ | {"HOME": profile}, start_new_session=True)
        try:
            return [posted.get(timeout=PATIENCE_SECONDS) for _ in gifs]
        finally:
            os.killpg(browser.pid, signal.SIGKILL)
            browser.wait()
            server.shutdown()


def chromium(profile, port):
    return ["chromium", "--headless", "--disable-gpu", "--no-first-run",
            "--remote-debugging-port=0", f"--user-data-dir={profile}",
            f"--proxy-server=127.0.0.1:{port}", *["--no-sandbox"] * (os.geteuid() == 0)]


def firefox(profile, port):
    settings = {"type": 1, "http": "127.0.0.1", "http_port": port, "ssl": "127.0.0.1",
                "ssl_port": port, "failover_direct": False, "allow_bypass": False}
    Path(profile, "user.js").write_text("".join(
        f'user_pref("network.proxy.{key}", {json.dumps(value)});\n'
        for key, value in settings.items()))
    return ["firefox-esr", "--headless", "--no-remote", "--profile", profile]


def visible(rgba):
    """Decoders differ in the colour that they give a transparent pixel."""
    if len(rgba) % 4 != 0 or not rgba:
        return None
    image = Image.frombytes("RGBA", (len(rgba) // 4, 1), rgba)
    return Image.composite(image, Image.new("RGBA", image.size), image).tobytes()


DECODERS = {
    "Chromium": lambda gifs: with_browser(chromium, gifs),
    "Firefox": lambda gifs: with_browser(firefox, gifs),
    "Pillow": with_pillow,
    "ffmpeg": with_ffmpeg,
    "omggif": with_omggif,
}


def main(lzgif):
    with tempfile.TemporaryDirectory() as folder:
        gifs = make_spread(lzgif, Path(folder))
        wanted = [run(lzgif, "decode", g.path, "--format", "rgba", "-o", "-") for g in gifs]
        has_failed = False
        for name, decode in DECODERS.items():
            wrong = [gif.path.stem for gif, ours, theirs
                     in zip(gifs, wanted, decode(gifs), strict=True) if visible(theirs) != ours]
            print(f"{name}: {len(gifs) - len(wrong)} of {len(gifs)} right", *wrong, flush=True)
            has_failed |= bool(wrong)
    sys.exit(has_failed)


if __name__ == "__main__":
    main(sys.argv[1])
