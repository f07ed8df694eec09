"""The installed Python package, beside Pillow and the program that LZGIF names."""

import io
import os
import signal
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

import lzgif
import numpy as np
from numpy.testing import assert_array_equal
from PIL import Image, ImageSequence

SAMPLES = Path(os.environ["SAMPLES"])
ORBIT = SAMPLES / "orbit.gif"
IMAGES = [Image.open(io.BytesIO(path.read_bytes()))
          for path in sorted((SAMPLES / "orbit").glob("*.png"))[:4]]
FILM = np.stack([image.convert("RGBA") for image in IMAGES])
NOISE = np.random.default_rng(0).integers(0, 256, (40, 300, 300, 3), np.uint8)


def native(line, data):
    return subprocess.run([os.environ["LZGIF"], *line.split(), "-o", "-"], input=data,
                          capture_output=True, check=True).stdout


def by_pillow(gif):
    pages = [(np.array(page.convert("RGBA")), page.info.get("duration"))
             for page in ImageSequence.Iterator(Image.open(io.BytesIO(gif)))]
    return np.stack([pixels for pixels, _ in pages]), [time for _, time in pages]


class InAFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "ä.gif"


class Writing(InAFolder):
    def test_every_kind_of_frame_gives_the_native_bytes(self):
        wanted = native("encode - --size 240x160 --fps 20", FILM.tobytes())
        padded = np.pad(FILM, [(0, 0), (0, 0), (3, 5), (0, 0)])
        kinds = [FILM, list(FILM[..., :3]), IMAGES, padded[:, :, 3:-5], np.asfortranarray(FILM),
                 FILM[:, ::-1].copy()[:, ::-1], (memoryview(frame) for frame in FILM)]
        for number, frames in enumerate(kinds):
            self.assertEqual(lzgif.write(None, frames, fps=20), wanted, number)

    def test_options_are_the_commands(self):
        def reused():
            buffer = np.empty_like(FILM[0])
            for frame in FILM:
                buffer[:] = frame
                yield buffer

        gif = lzgif.write(None, reused(), durations=[50, 70, 90, 20], max_size=9000, plays=2,
                          effort=2, dither=0, colors=64, one_palette=True, quality=None)
        self.assertEqual(gif, native(
            "encode - --size 240x160 --delay 50,70,90,20 --max-size 9000 --plays 2 --effort 2"
            " --dither 0 --colors 64 --one-palette", FILM.tobytes()))
        shown, _ = by_pillow(lzgif.write(None, FILM, palette=[(0, 0, 0), (255, 255, 0)]))
        self.assertEqual(np.unique(shown.reshape(-1, 4), axis=0).tolist(),
                         [[0, 0, 0, 255], [255, 255, 0, 255]])

    def test_grey_is_exact_alone_or_stacked(self):
        greys = FILM[..., 1]
        assert_array_equal(by_pillow(lzgif.write(None, greys))[0][..., 2], greys)
        assert_array_equal(by_pillow(lzgif.write(None, greys[0]))[0][0, ..., 0], greys[0])

    def test_a_file_is_whole_or_as_it_was(self):
        stream = io.BytesIO()
        self.assertEqual(lzgif.write(stream, FILM), stream.getvalue())
        lzgif.write(self.path, FILM)
        self.path.chmod(0o640)
        with self.assertRaisesRegex(ValueError, "first is 240x160"):
            lzgif.write(str(self.path), [FILM[0], FILM[0, 1:]])
        self.assertEqual(self.path.read_bytes(), stream.getvalue())
        lzgif.optimize(self.path, self.path, quality=20)
        self.assertEqual(self.path.read_bytes(),
                         native("optimize - --quality 20", stream.getvalue()))
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o640)
        self.assertEqual(list(self.path.parent.iterdir()), [self.path])

    def test_mistakes_say_what_was_expected(self):
        for error, text, frames, options in [
            (TypeError, "uint8.*float64", FILM / 255, {}),
            (TypeError, "8 bits", Image.new("I;16", (2, 2)), {}),
            (TypeError, "memoryview", [b"1234"], {}),
            (TypeError, "pictures, not str", "a.png", {}),
            (ValueError, r"1, 3 or 4, not \(160, 240, 2\)", FILM[..., :2], {}),
            (ValueError, "sides", FILM[:, :0], {}),
            (ValueError, "no frames", [], {}),
            (ValueError, "1 to 100", FILM, {"quality": 0}),
            (TypeError, "quality must be an int", FILM, {"quality": 0.8}),
            (TypeError, "loop is not among", FILM, {"loop": 0}),
            (ValueError, "the 2 durations", FILM, {"durations": [20, 20]}),
            (ValueError, "above 0", FILM, {"fps": 0}),
            (ValueError, "palette", FILM, {"palette": [1, 2, 300]}),
            (lzgif.Error, "size limit", FILM, {"max_size": 50}),
        ]:
            with self.subTest(text), self.assertRaisesRegex(error, text):
                lzgif.write(None, frames, **options)

    def test_other_threads_run_and_ctrl_c_stops_it(self):
        """With a size limit all the work is in one call, which lasts until the signal."""
        is_working = threading.Event()
        seen = []

        def interrupt():
            is_working.wait()
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            lzgif.write(self.path, NOISE, max_size=10**6, effort=5, threads=1,
                        on_progress=lambda progress: (seen.append(progress), is_working.set()))
        self.assertLess(seen[-1].frames, len(NOISE))
        self.assertFalse(self.path.exists())


class Reading(unittest.TestCase):
    def test_frames_are_pillows_from_any_source(self):
        wanted, durations = by_pillow(ORBIT.read_bytes())
        for source in ORBIT, str(ORBIT), ORBIT.read_bytes(), io.BytesIO(ORBIT.read_bytes()):
            animation = lzgif.read(source)
            assert_array_equal(animation.frames, wanted)
            self.assertEqual((animation.durations, animation.plays), (durations, 0))
        assert_array_equal([frame.pixels for frame in lzgif.frames(ORBIT)], wanted)
        self.assertEqual(lzgif.info(ORBIT), (240, 160, 16, 800, 0))
        self.assertEqual(lzgif.info(lzgif.write(None, lzgif.frames(ORBIT))).duration, 800)

    def test_bad_files_have_a_code(self):
        cut = ORBIT.read_bytes()[:30000]
        for code, source, options in [
            ("NOT_GIF", SAMPLES / "star.png", {}),
            ("PIXEL_LIMIT", ORBIT, {"max_pixels": 100}),
            ("MEMORY_LIMIT", ORBIT, {"max_memory": 10**6}),
            ("DAMAGED", cut, {"strict": True}),
        ]:
            with self.assertRaises(lzgif.Error) as caught:
                lzgif.read(source, **options)
            self.assertEqual(caught.exception.code, code)
        with self.assertWarnsRegex(lzgif.DamageWarning, "cut short"):
            self.assertGreater(len(lzgif.read(cut).frames), 1)


class Plugins(InAFolder):
    def test_pillow_saves_with_lzgif(self):
        import lzgif.pillow

        IMAGES[0].save(self.path, save_all=True, append_images=iter(IMAGES[1:]), duration=50,
                       loop=2, optimize=True, quality=60)
        self.assertEqual(self.path.read_bytes(),
                         lzgif.write(None, FILM, fps=20, plays=3, quality=60))
        with Image.open(ORBIT) as animation:
            animation.save(self.path, save_all=True)
        self.assertEqual(lzgif.info(self.path)[3:], (800, 0))
        Image.new("L", (2, 1), 9).save(self.path, transparency=9)
        self.assertEqual(lzgif.read(self.path).frames[..., 3].max(), 0)

    def test_matplotlib_saves_with_lzgif(self):
        from lzgif.matplotlib import Writer
        from matplotlib.animation import FuncAnimation
        from matplotlib.figure import Figure
        from matplotlib.patches import Rectangle

        def animate(colors):
            figure = Figure(figsize=(0.57, 0.29), dpi=100)
            cover = figure.add_artist(Rectangle((0, 0), 1, 1))
            return FuncAnimation(figure, cover.set_facecolor, frames=colors)

        for writer in {"writer": Writer(fps=12.5)}, {"writer": "lzgif", "fps": 12.5}:
            animate(["red", "blue"]).save(self.path, **writer)
            shown, durations = by_pillow(self.path.read_bytes())
            self.assertEqual(shown[:, 5, 5, :3].tolist(), [[255, 0, 0], [0, 0, 255]])
            self.assertEqual(durations, [80, 80])
        self.path.unlink()
        with self.assertRaisesRegex(ValueError, "no colour"):
            animate(["red", "no colour"]).save(self.path, writer=Writer())
        self.assertFalse(self.path.exists())


if __name__ == "__main__":
    unittest.main()
