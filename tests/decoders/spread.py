"""GIFs that between them hold all that lzgif writes and few other encoders do."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

SAMPLES = Path(__file__).resolve().parents[2] / "samples"

# What must be in the spread, as tests of a frame's facts from `info` and `inspect`.
FEATURES = {
    "a full dictionary": lambda f: f["full_percent"] > 5,
    "clears in mid-frame": lambda f: f["clears"] > 1,
    "narrow codes": lambda f: f["min_code_size"] == 2,
    "restoring": lambda f: f["disposal"] == "restore",
    "clearing": lambda f: f["disposal"] == "clear",
    "a split frame": lambda f: f["disposal"] == "clear" and f["delay"] == 5,
    "a local palette": lambda f: f["local_colors"] > 0,
    "interlace": lambda f: f["interlaced"],
    "a frame of two to four rows": lambda f: 2 <= f["height"] <= 4,
}


def run(*words):
    return subprocess.run([str(word) for word in words], check=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE).stdout


@dataclass
class Gif:
    path: Path
    frame_count: int


def draw_sprite(folder, ground):
    """The star, with few colours, crosses a ground."""
    folder.mkdir()
    star = Image.open(SAMPLES / "star.png").convert("RGBA").resize((24, 24), Image.NEAREST)
    star.putalpha(star.getchannel("A").point(lambda alpha: 255 * (alpha > 127)))
    for number in range(5):
        frame = ground.copy()
        frame.alpha_composite(star.quantize(8).convert("RGBA"), (3 + 23 * number, 9 * number))
        frame.save(folder / f"{number}.png")
    return folder


def draw_tiles(path, tile):
    """What a dictionary learns from the first rows serves for the rest, so it is not cleared."""
    wall = Image.new("RGBA", (600, 400))
    for y in range(0, wall.height, 8):
        for x in range(0, wall.width, 20):
            wall.paste(tile.crop((40, 20, 60, 28)), (x, y))
    wall.save(path)
    return path


def recipes(folder):
    dusk, orbit, terminal = (SAMPLES / name for name in ("dusk.png", "orbit", "terminal.png"))
    scene = Image.open(dusk).convert("RGB").resize((120, 64)).quantize(100).convert("RGBA")
    over_scene = draw_sprite(folder / "scene", scene)
    over_nothing = draw_sprite(folder / "nothing", Image.new("RGBA", scene.size))
    figure = Image.new("RGBA", scene.size)
    figure.paste(scene.crop((30, 0, 90, 64)), (30, 0))
    yield "split", "encode", draw_sprite(folder / "figure", figure)
    yield "tiles", "encode", draw_tiles(folder / "tiles.png", scene)
    for effort in range(1, 6):
        yield f"clip-{effort}", "encode", orbit, "--effort", effort
        yield f"text-{effort}", "encode", terminal, "--effort", effort
    for quality in (20, 100):
        yield f"large-{quality}", "encode", dusk, "--width", 700, "--quality", quality
        yield f"sprite-{quality}", "encode", over_scene, "--quality", quality
        yield f"sticker-{quality}", "encode", over_nothing, "--quality", quality
    for rows in (1, 2, 3, 4, 5, 60):
        yield f"interlaced-{rows}", "encode", orbit, "--crop", f"240x{rows}+0+70", "--interlace"
    yield "two-colors", "encode", orbit, "--colors", 2
    yield "scenes", "encode", dusk, terminal, SAMPLES / "star.png", "--width", 150, "--height", 99
    yield "compatible", "encode", dusk, "--compatible", "--comment", "a comment"
    for name in ("dusk", "orbit", "terminal"):
        yield f"optimized-{name}", "optimize", SAMPLES / f"{name}.gif", "--effort", 4
        yield f"lossy-{name}", "optimize", SAMPLES / f"{name}.gif", "--quality", 40


def make_spread(lzgif, folder):
    gifs, frames = [], []
    for name, *words in recipes(folder):
        path = folder / f"{name}.gif"
        run(lzgif, *words, "--quiet", "-o", path)
        listed, inspected = (json.loads(run(lzgif, command, "--json", path))["frames"]
                             for command in ("info", "inspect"))
        frames += [a | b for a, b in zip(listed, inspected, strict=True)]
        gifs.append(Gif(path, len(listed)))
    missing = [name for name, has in FEATURES.items() if not any(map(has, frames))]
    assert not missing, f"the spread lacks {missing}"
    return gifs
