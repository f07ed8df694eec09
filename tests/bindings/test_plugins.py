"""The plugins, beside Pillow alone and Matplotlib's PillowWriter."""

import io
import random
import unittest
from contextlib import contextmanager

import imageio
import lzgif
import lzgif.pillow as plugin
import numpy as np
from lzgif.matplotlib import Writer
from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.testing import assert_array_equal
from PIL import Image
from test_package import FILM, IMAGES, ORBIT, InAFolder, by_pillow

MODES = ["RGB"] * 5 + ["RGBA"] * 4 + ["P", "L", "1", "LA", "I", "F", "CMYK"]
COMMON_OPTIONS = {"duration": [25, 100, 700.5, 0, 10, "list"], "loop": [0, 1, 5],
                  "comment": ["made here", b"bytes"], "interlace": [True, False],
                  "quality": ["keep", -1], "dither": ["None", Image.Dither.FLOYDSTEINBERG]}
RARE_OPTIONS = {"optimize": [True, False], "disposal": [1, 2], "transparency": [0, 2],
                "background": [1], "palette": [bytes(range(48))]}


@contextmanager
def pillow_alone():
    Image.register_save("GIF", plugin.PILLOWS_SAVE)
    Image.register_save_all("GIF", plugin.PILLOWS_SAVE_ALL)
    try:
        yield
    finally:
        Image.register_save("GIF", plugin.save)
        Image.register_save_all("GIF", plugin.save_all)


def random_image(dice, mode):
    """Its colours are so few and so far apart that Pillow keeps them."""
    size = (24, 20) if dice.random() < 0.95 else (20, 18)
    alphas = [255, 77] + [0] * (dice.random() < 0.2)
    colors = [(*dice.choices((0, 128, 255), k=3), dice.choice(alphas)) for _ in range(4)]
    blocks = np.array([dice.choices(colors, k=4) for _ in range(2)], np.uint8)
    image = Image.fromarray(blocks).resize(size, Image.Resampling.NEAREST)
    image = image if mode == "RGBA" else image.convert("RGB").convert(mode)
    image.info.update({key: dice.choice(values) for key, values in
                       {"duration": [40, 300], "loop": [0, 2], "comment": [b"own"]}.items()
                       if dice.random() < 0.2})
    return image


def random_save(seed):
    """Returns a function that saves the same way each time."""
    dice = random.Random(seed)
    mode = dice.choice(MODES)
    images = [random_image(dice, mode)]
    for _ in range(dice.randrange(4)):
        images.append(images[-1] if dice.random() < 0.2 else random_image(dice, mode))
    options = {name: dice.choice(values)
               for chance, group in ((0.3, COMMON_OPTIONS), (0.06, RARE_OPTIONS))
               for name, values in group.items() if dice.random() < chance}
    if options.get("duration") == "list":
        options["duration"] = [dice.choice((30, 45, 500)) for _ in images]
    kind, saves_all = dice.choice((list, iter)), len(images) > 1 or dice.random() < 0.5

    def save():
        first, *rest = (image.copy() for image in images)
        more = {"save_all": True, "append_images": kind(rest)} if saves_all else {}
        first.save(file := io.BytesIO(), "GIF", **more, **options)
        return file.getvalue()

    return save, mode


def timeline(gif):
    """Each picture with its time, where equal ones in a row are one."""
    shown = []
    for pixels, duration in lzgif.frames(gif):
        if shown and shown[-1][0] == pixels.tobytes():
            duration += shown.pop()[1]
        shown.append((pixels.tobytes(), duration))
    return shown


class Plugins(InAFolder):
    def test_a_save_shows_what_it_would_with_pillow_alone(self):
        compared = ours_alone = 0
        for seed in range(600):
            save, mode = random_save(seed)
            try:
                with pillow_alone():
                    theirs = save()
            except (ValueError, TypeError, LookupError, AttributeError):
                continue
            ours = save()
            compared, ours_alone = compared + 1, ours_alone + (ours != theirs)
            with self.subTest(seed):
                self.assertTrue(timeline(ours) == timeline(theirs))
                a, b = (Image.open(io.BytesIO(gif)) for gif in (ours, theirs))
                for key in "loop", "comment":
                    self.assertEqual(a.info.get(key), b.info.get(key), key)
                if mode not in ("RGB", "RGBA"):
                    assert_array_equal(a, b)
        self.assertGreater(compared, 500)
        self.assertGreater(ours_alone, 150)

    def test_a_photo_is_close_and_smaller_than_pillows(self):
        def save():
            IMAGES[0].save(self.path, save_all=True, append_images=IMAGES[1:], duration=50)
            error = np.abs(by_pillow(self.path.read_bytes())[0] - FILM.astype(int)).mean()
            return self.path.stat().st_size, error

        with pillow_alone():
            their_size, _ = save()
        size, error = save()
        self.assertLess(size, 0.7 * their_size)
        self.assertLess(error, 2)

    @unittest.skipUnless(hasattr(imageio, "v3"), "this imageio has a GIF writer of its own")
    def test_imageio_saves_with_lzgif(self):
        imageio.v3.imwrite(self.path, FILM[..., :3], duration=50, loop=0)
        self.assertEqual(self.path.read_bytes(), lzgif.write(None, FILM, fps=20))

    def test_translucent_fills_show_as_with_pillowwriter(self):
        def save(writer, **options):
            figure = Figure(figsize=(0.4, 0.2), dpi=100)
            cover = figure.add_artist(Rectangle((0, 0), 0.5, 1, alpha=0.3, linewidth=0))
            animation = FuncAnimation(figure, cover.set_facecolor, frames=["red", "blue", "lime"])
            animation.save(self.path, writer=writer, savefig_kwargs=options)
            return lzgif.read(self.path)

        for options in {}, {"transparent": True}, {"facecolor": "none"}:
            ours, theirs = save(Writer(fps=10), **options), save(PillowWriter(fps=10), **options)
            assert_array_equal(ours.frames[:, 5, 5], theirs.frames[:, 5, 5])
            assert_array_equal(ours.frames[0], theirs.frames[0])
            self.assertEqual(ours[1:], theirs[1:])
        self.assertEqual(save(Writer(fps=10, durations=[500, 20])).durations, [500, 20, 100])

    def test_pillow_saves_with_lzgif(self):
        IMAGES[0].save(self.path, save_all=True, append_images=iter(IMAGES[1:]), duration=50,
                       loop=2, optimize=True, quality=60)
        self.assertEqual(self.path.read_bytes(),
                         lzgif.write(None, FILM, fps=20, plays=3, quality=60))
        with Image.open(ORBIT) as animation:
            animation.save(self.path, save_all=True)
        self.assertEqual(lzgif.info(self.path)[3:], (800, 0))
        Image.new("L", (2, 1), 9).save(self.path, transparency=9, effort=1)
        self.assertEqual(lzgif.read(self.path).frames[..., 3].max(), 0)

    def test_matplotlib_saves_with_lzgif(self):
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
