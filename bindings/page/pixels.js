// Between the browser's pictures and pixels. The GIF's are cropped and resized by the library.

/**
 * @typedef {{ width: number, height: number }} Size
 * @typedef {Size & { x: number, y: number }} Rect
 */

/** Cleared. @param {Size} size */
function contextOf({ width, height }, canvas = document.createElement("canvas")) {
  const context = Object.assign(canvas, { width, height }).getContext("2d", {
    willReadFrequently: true,
  });
  return /** @type {CanvasRenderingContext2D} */ (context);
}

const scratch = document.createElement("canvas");

/** @param {CanvasImageSource} picture @param {Size} size */
export function pixelsOf(picture, { width, height }) {
  const context = contextOf({ width, height }, scratch);
  context.drawImage(picture, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/**
 * The largest part of a size that has that shape, in its middle.
 * @param {Size} size
 * @param {Size} shape
 */
export function middleOf(size, shape) {
  const scale = Math.min(size.width / shape.width, size.height / shape.height);
  const [width, height] = [scale * shape.width, scale * shape.height];
  return { x: (size.width - width) / 2, y: (size.height - height) / 2, width, height };
}

/**
 * Draws them at a place on a canvas of that size. It shrinks by halves, since Firefox would skip
 * pixels in a larger step.
 * @param {HTMLCanvasElement} canvas @param {Size} size
 * @param {ImageData} pixels @param {Rect} place
 */
export function paint(canvas, size, pixels, place = middleOf(size, pixels)) {
  let from = contextOf(pixels);
  from.putImageData(pixels, 0, 0);
  while (from.canvas.width > 2 * Math.max(place.width, 1)) {
    const [width, height] = [Math.ceil(from.canvas.width / 2), Math.ceil(from.canvas.height / 2)];
    const half = contextOf({ width, height });
    half.drawImage(from.canvas, 0, 0, width, height);
    from = half;
  }
  contextOf(size, canvas).drawImage(from.canvas, place.x, place.y, place.width, place.height);
  return canvas;
}
