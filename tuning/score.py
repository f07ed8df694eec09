"""How close frames look to their source: SSIMULACRA 2 (Sneyers, 2023), PSNR and flicker.

Frames are arrays of shape (count, height, width, 3), in sRGB from 0 to 255.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.float32]

# JPEG XL's: from linear RGB to the responses of the cones, and what is added to each.
CONES = np.array([[0.30, 0.622, 0.078], [0.23, 0.692, 0.078], [0.24342269, 0.20476744, 0.55180987]])
CONE_BIAS = 0.0037930733
BLUR_SIGMA, BLUR_RADIUS, SSIM_FLOOR = 1.5, 5, 0.0009
X, Y, B = range(3)

# The metric's published weights, less those under 0.01: for each map of errors and each channel,
# {(scale, norm): weight}.
WEIGHTS: dict[tuple[str, int], dict[tuple[int, int], float]] = {
    ("ssim", X): {(1, 4): 1.10417, (2, 4): 1.84225, (3, 4): 1.87876},
    ("ssim", Y): {(0, 4): 7.46689, (1, 4): 6.68368, (2, 1): 225.205, (2, 4): 19.2132,
                  (3, 1): 176.393, (3, 4): 24.433, (4, 4): 34.7791},
    ("ssim", B): {(3, 4): 8.82698, (4, 1): 95.108},
    ("artifact", X): {(2, 4): 11.4412, (3, 4): 10.9491, (4, 1): 0.967794, (4, 4): 0.998177},
    ("artifact", Y): {(3, 4): 0.285208, (4, 4): 44.8356},
    ("artifact", B): {(3, 4): 23.1924, (4, 1): 0.986398, (4, 4): 171.267},
    ("lost", Y): {(0, 4): 17.4458, (1, 4): 1.02789},
    ("lost", B): {(4, 1): 0.983438, (4, 4): 0.980786},
}
SCALES = 5
# More would add time and hardly move the mean.
SCORED_FRAMES = 6


@dataclass(frozen=True)
class Marks:
    score: float
    psnr: float
    flicker: float


def linear_light(srgb: Pixels) -> Pixels:
    value = srgb / 255
    light = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    return light.astype(np.float32)


def positive_xyb(light: Pixels) -> NDArray[np.float64]:
    long, medium, short = np.moveaxis(
        np.cbrt(light @ CONES.T + CONE_BIAS) - np.cbrt(CONE_BIAS), -1, 0)
    y = (long + medium) / 2
    return np.stack([7 * (long - medium) + 0.42, y + 0.01, short - y + 0.55])


def halved(light: Pixels) -> Pixels:
    even = np.pad(light, [(0, len(light) % 2), (0, light.shape[1] % 2), (0, 0)], mode="edge")
    total = even[::2, ::2] + even[1::2, ::2] + even[::2, 1::2] + even[1::2, 1::2]
    return (total / 4).astype(np.float32)


def blurred(planes: NDArray[np.float64]) -> NDArray[np.float64]:
    """A Gaussian along each axis in turn, with zeros outside the picture."""
    taps = np.exp(-np.arange(-BLUR_RADIUS, BLUR_RADIUS + 1) ** 2 / (2 * BLUR_SIGMA**2))
    for _ in range(2):
        padded = np.pad(planes, [(0, 0), (0, 0), (BLUR_RADIUS, BLUR_RADIUS)])
        windows = np.lib.stride_tricks.sliding_window_view(padded, len(taps), axis=2)
        planes = (windows @ (taps / taps.sum())).swapaxes(1, 2)
    return planes


def error_maps(source: Pixels, result: Pixels) -> dict[str, NDArray[np.float64]]:
    a, b = positive_xyb(source), positive_xyb(result)
    mean_a, mean_b = blurred(a), blurred(b)
    covariance = blurred(a * b) - mean_a * mean_b
    variances = blurred(a * a + b * b) - mean_a**2 - mean_b**2
    ssim = (1 - (mean_a - mean_b) ** 2) * (2 * covariance + SSIM_FLOOR) / (variances + SSIM_FLOOR)
    edges = (1 + abs(b - mean_b)) / (1 + abs(a - mean_a)) - 1
    return {"ssim": np.maximum(1 - ssim, 0), "artifact": np.maximum(edges, 0),
            "lost": np.maximum(-edges, 0)}


def ssimulacra2(source: Pixels, result: Pixels) -> float:
    """Of one frame: 90 looks lossless, 70 good and 50 middling."""
    source, result = linear_light(source), linear_light(result)
    error = 0.0
    for scale in range(SCALES):
        maps = error_maps(source, result)
        error += sum(weight * float(np.mean(maps[kind][channel] ** norm)) ** (1 / norm)
                     for (kind, channel), terms in WEIGHTS.items()
                     for (level, norm), weight in terms.items() if level == scale)
        source, result = halved(source), halved(result)
    error *= 0.9562382617
    error = 2.3267656429 * error - 0.0208845212 * error**2 + 6.2484966e-5 * error**3
    return float(100 - 10 * error**0.6276336468)


def mark(source: Pixels, result: Pixels) -> Marks:
    """Flicker is the change of luma from frame to frame that only one of the two has."""
    step = -(-len(source) // SCORED_FRAMES)
    scores = [ssimulacra2(a, b) for a, b in zip(source[::step], result[::step], strict=True)]
    error = result - source
    changes = np.diff(error @ np.array([0.299, 0.587, 0.114], np.float32), axis=0)
    return Marks(score=float(np.mean(scores)),
                 psnr=float(10 * np.log10(255**2 / max(float(np.mean(error**2)), 1e-6))),
                 flicker=float(np.sqrt(np.mean(changes**2))) if len(changes) else 0.0)
