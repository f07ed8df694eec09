"""The installed Python package, beside Pillow and the program that LZGIF names."""

import io
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from pathlib import Path

import lzgif
import numpy as np
from numpy.testing import assert_array_equal
from PIL import Image, ImageSequence

SAMPLES = Path(os.environ["SAMPLES"])
ORBIT, STAR = SAMPLES / "orbit.gif", SAMPLES / "star.png"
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

    def test_edits_give_the_native_bytes(self):
        for options, words in [
            ({"width": 64, "height": 64, "fit": "pad", "background": "white"},
             "--width 64 --height 64 --fit pad --background white"),
            ({"crop": (8, 4, 100, 80), "rotate": 90}, "--crop 100x80+8+4 --rotate 90"),
            ({"crop": "1:1", "flip": "vertical", "matte": (1, 2, 3)}, "--crop 1:1 --flip vertical"),
            ({"select": "0,2-3", "drop": [2], "speed": 2, "bounce": True},
             "--frames 0,2-3 --drop 2 --speed 2 --bounce"),
            ({"delay": [70, 30], "start": 20, "duration": 120, "reverse": True},
             "--delay 70,30 --start 20ms --duration 120ms --reverse"),
            ({"scale": 0.5, "filter": "nearest", "final_delay": 900},
             "--scale 0.5 --filter nearest --final-delay 900"),
            ({"overlay": Image.open(io.BytesIO(STAR.read_bytes())), "at": (-0.0, 4)},
             f"--overlay {STAR} --at -0+4"),
            ({"max_size": 4000, "shrink": True, "comment": "x"},
             "--max-size 4000 --shrink --comment x"),
        ]:
            with self.subTest(words), warnings.catch_warnings():
                warnings.simplefilter("ignore", lzgif.LossWarning)
                self.assertEqual(lzgif.optimize(ORBIT, **options),
                                 native(f"optimize - {words}", ORBIT.read_bytes()))
                self.assertEqual(lzgif.write(None, FILM, **options),
                                 native(f"encode - --size 240x160 {words}", FILM.tobytes()))

    def test_other_types_give_the_same_picture(self):
        ramp = np.arange(256, dtype=np.uint8).reshape(16, 16)
        deep = ramp.astype(np.uint16) * 257
        wanted = lzgif.write(None, [ramp])
        for frame in (ramp / 255, np.float32(ramp / 255), deep, deep.astype(">u2"),
                      np.stack([ramp] * 3), *map(Image.fromarray, (deep, np.float32(ramp)))):
            self.assertEqual(lzgif.write(None, [frame]), wanted)
        self.assertEqual(lzgif.write(None, [ramp.astype(int) - 9], vmin=-9, vmax=246), wanted)
        assert_array_equal(lzgif.read(lzgif.write(None, ramp > 9), mode="L").frames[0],
                           255 * (ramp > 9))
        with self.assertWarnsRegex(lzgif.LossWarning, "0 to 1 are clipped") as caught:
            lzgif.write(None, [ramp / 2, ramp / 3])
        self.assertEqual((len(caught.warnings), caught.filename), (1, __file__))

    def test_a_colormap_has_matplotlibs_very_colours(self):
        from matplotlib import colormaps

        fields = np.random.default_rng(0).uniform(-1, 1, (3, 40, 50))
        for name in "viridis", "tab10":
            gif = lzgif.write(None, fields, colormap=name, vmin=-1, vmax=1)
            assert_array_equal(by_pillow(gif)[0], colormaps[name]((fields + 1) / 2, bytes=True))
        gif = lzgif.write(None, [np.array([[0, np.nan, 1]])], colormap=[(0, 9, 0), (255, 0, 0)])
        self.assertEqual(lzgif.read(gif).frames[0, 0].tolist(),
                         [[0, 9, 0, 255], [0, 0, 0, 0], [255, 0, 0, 255]])

    def test_a_result_says_what_it_is(self):
        exact, lossy = lzgif.optimize(ORBIT), lzgif.optimize(ORBIT, quality=30, width=60)
        self.assertEqual((exact.exact, exact.quality, exact.frame_count), (True, 100, 16))
        self.assertEqual((lossy.exact, lossy.quality, lossy.height), (False, 30, 40))
        self.assertEqual(pickle.loads(pickle.dumps(lossy)).duration, 800)
        self.assertIn('src="data:image/gif;base64,R0lGOD', exact._repr_html_())
        with self.assertWarnsRegex(lzgif.LossWarning, "more colours"):
            lzgif.optimize(ORBIT, whole_frames=True)
        with self.assertRaisesRegex(lzgif.Error, r"try width=\d"):
            lzgif.optimize(ORBIT, max_size=6000)

    def test_a_raw_file_gets_all_or_an_error(self):
        class Slow(io.RawIOBase):
            got, room = b"", 10**6

            def write(self, data):
                taken = bytes(data[: min(1000, self.room - len(self.got))])
                self.got += taken
                return len(taken) or None

        file = Slow()
        self.assertEqual(lzgif.optimize(ORBIT, file), file.got)
        file.room = len(file.got) + 5
        with self.assertRaises(BlockingIOError):
            lzgif.optimize(ORBIT, file)

    def test_links_and_devices_are_written_through(self):
        self.path.write_bytes(ORBIT.read_bytes())
        hard, soft = self.path.with_name("hard.gif"), self.path.with_name("soft.gif")
        os.link(self.path, hard)
        soft.symlink_to(self.path)
        gif = lzgif.optimize(self.path, soft, quality=20)
        self.assertEqual((hard.read_bytes(), soft.is_symlink()), (gif, True))
        script = f"import lzgif; lzgif.optimize({str(ORBIT)!r}, '/dev/stdout', quality=20)"
        with hard.open("ab") as log:
            subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
        self.assertEqual(self.path.read_bytes(), 2 * gif)

    def test_a_file_is_whole_or_as_it_was(self):
        stream = io.BytesIO()
        self.assertEqual(lzgif.write(stream, FILM), stream.getvalue())
        lzgif.write(self.path, FILM)
        self.path.chmod(0o640)
        with self.assertRaisesRegex(ValueError, "first frame is 240x160"):
            lzgif.write(str(self.path), [FILM[0], FILM[0, 1:]])
        self.assertEqual(self.path.read_bytes(), stream.getvalue())
        lzgif.optimize(self.path, self.path, quality=20)
        self.assertEqual(self.path.read_bytes(),
                         native("optimize - --quality 20", stream.getvalue()))
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o640)
        self.assertEqual(list(self.path.parent.iterdir()), [self.path])

    def test_mistakes_say_what_was_expected(self):
        for error, text, frames, options in [
            (TypeError, "vmax, not int32", FILM.astype(np.int32), {}),
            (ValueError, "one channel", FILM, {"colormap": [(0, 0, 0)]}),
            (ValueError, "no colormap 'x'", FILM, {"colormap": "x"}),
            (TypeError, "durations sets", FILM, {"duration": 500}),
            (ValueError, "select names frame 4; the frames are 0 to 3", FILM, {"select": "4"}),
            (ValueError, "width must be from 1 to 65535", FILM, {"width": 0}),
            (ValueError, "dither must be from 0 to 100", FILM, {"dither": -1}),
            (ValueError, "max_size must be 1 or more", FILM, {"max_size": 0}),
            (ValueError, "final_delay must be above 0", FILM, {"final_delay": -1}),
            (ValueError, "cover, pad or stretch", FILM, {"fit": "fill"}),
            (ValueError, "matte must be a colour", FILM, {"matte": (1, 2, 300)}),
            (ValueError, "such as 16:9", FILM, {"crop": "wide"}),
            (TypeError, "x, y, width, height", FILM, {"crop": (1, 2)}),
            (lzgif.Error, "exactly: a frame has more colours", FILM, {"exact": True}),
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

    def test_reading_takes_a_mode_and_the_edits(self):
        with Image.open(ORBIT) as image:
            for mode in "RGB", "L":
                assert_array_equal(np.asarray(lzgif.read(ORBIT, select=0, mode=mode)),
                                   np.array(image.convert("RGB").convert(mode))[None])
        animation = lzgif.read(ORBIT, width=30, fps=30, bounce=True)
        wanted = native("decode - --format rgba --width 30 --fps 30 --bounce", ORBIT.read_bytes())
        self.assertEqual(animation.frames.tobytes(), wanted)
        self.assertEqual((animation.frames.shape, animation.durations[:3]),
                         ((46, 20, 30, 4), [33, 34, 33]))
        self.assertEqual(lzgif.write(None, lzgif.read(ORBIT)).duration, 800)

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


if __name__ == "__main__":
    unittest.main()
