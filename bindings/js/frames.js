// The kinds of frame that can be given, as pixels with a time.
import { kindOf, wholeNumber } from "./arguments.js";
import { wrongArgument } from "./errors.js";

/** @typedef {import("./types.js").Frame} Frame */

const MAX_DURATION_MS = 366 * 86400e3;
const DRAWABLE = /^(ImageBitmap|VideoFrame|OffscreenCanvas|HTML(Canvas|Image|Video)Element)$/;

/** @type {OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D | undefined} */
let scratch;

/** By drawing, since a canvas may be WebGL's. @param {any} picture @returns {Frame} */
function drawn(picture) {
  const width = picture.displayWidth ?? picture.videoWidth ?? picture.naturalWidth ?? picture.width;
  const height =
    picture.displayHeight ?? picture.videoHeight ?? picture.naturalHeight ?? picture.height;
  if (!(width > 0 && height > 0)) throw wrongArgument(`this ${kindOf(picture)} has no picture`);
  /** @type {any} */
  const canvas =
    scratch?.canvas ??
    (typeof OffscreenCanvas === "function"
      ? new OffscreenCanvas(1, 1)
      : document.createElement("canvas"));
  Object.assign(canvas, { width, height });
  const context = (scratch ??= canvas.getContext("2d", { willReadFrequently: true }));
  context.drawImage(picture, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/**
 * A canvas of a package for Node is read through its own context.
 * @param {any} frame @returns {Frame}
 */
function pixelsOf(frame) {
  const picture = frame?.canvas ?? frame;
  if (frame?.data !== undefined) return frame;
  if (
    DRAWABLE.test(kindOf(picture)) &&
    ("OffscreenCanvas" in globalThis || "document" in globalThis)
  )
    return drawn(picture);
  const context = frame?.getImageData ? frame : frame?.getContext?.("2d");
  if (context) return context.getImageData(0, 0, picture.width, picture.height);
  throw wrongArgument(`a frame must have data, or be a canvas or a picture, not ${kindOf(frame)}`);
}

/** Its pixels, and their lzgif_pixel_format. @param {unknown} frame */
export function pictureOf(frame) {
  const pixels = pixelsOf(frame);
  const { data } = pixels;
  if (!/^Uint8(Clamped)?Array$/.test(kindOf(data))) {
    throw wrongArgument(`a frame's data must be a Uint8Array, not ${kindOf(data)}`);
  }
  const width = wholeNumber("a frame's width", pixels.width);
  const height = wholeNumber("a frame's height", pixels.height);
  const format = { 4: 0, 3: 4, 1: 6 }[data.length / (width * height)];
  if (format !== undefined) return { data, width, height, format };
  throw wrongArgument(
    `${width}x${height} needs 4, 3 or 1 bytes a pixel, not ${data.length} in all`,
  );
}

/** @param {string} name @param {unknown} value */
export function positiveNumber(name, value) {
  if (typeof value === "number" && value > 0 && value <= MAX_DURATION_MS) return value;
  throw wrongArgument(`${name} must be a number above 0, not ${String(value)}`);
}

/**
 * In milliseconds. A VideoFrame's own is in microseconds, and a video element's is not a frame's.
 * Other packages have a `delay` of 0 for none.
 * @param {any} frame @param {import("./types.js").Timing | undefined} timing
 */
export function durationOf(frame, timing) {
  const kind = kindOf(frame);
  const own =
    kind === "VideoFrame"
      ? frame.duration / 1000 || undefined
      : kind === "HTMLVideoElement"
        ? undefined
        : frame.duration;
  const time =
    timing?.duration ?? (timing?.delay || undefined) ?? own ?? (frame.delay || undefined);
  return time === undefined ? undefined : positiveNumber("duration", time);
}
