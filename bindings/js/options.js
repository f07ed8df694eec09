// The library says only that some argument is wrong, so they are checked here, by name.
import { wrongArgument } from "./errors.js";

/**
 * @typedef {object} Checked
 * @property {import("./engine.js").Settings} settings
 * @property {Uint8Array} [palette]
 * @property {AbortSignal} [signal]
 * @property {import("./types.js").CodingOptions["onProgress"]} [onProgress]
 * @typedef {{ [name: string]: [least: number, most: number] | "flag" | "own" }} Rules
 */

const MOST = Number.MAX_SAFE_INTEGER;
const MAX_SIDE = 65535;
const MAX_DURATION_MS = 366 * 86400e3;

// To the library 0 asks for the default, and this for no dither, or for plays without end.
const NONE = 0xffffffff;

/** Those marked "own" are for the binding, not the library. @type {Rules} */
export const COMMON = {
  signal: "own",
  maxPixels: [1, MOST],
  maxFrames: [1, MOST],
  maxWork: [1, MOST],
  maxMetadata: [1, MOST],
  maxMemory: [1, MOST],
};

/** @type {Rules} */
const CODING = {
  ...COMMON,
  quality: [1, 100],
  effort: [1, 5],
  maxSize: [1, MOST],
  colors: [2, 256],
  dither: [0, 100],
  plays: [0, 65536],
  palette: "own",
  onePalette: "flag",
  wholeFrames: "flag",
  keepDuplicates: "flag",
  onProgress: "own",
};

/** @type {Rules} */
export const ENCODING = { ...CODING, fps: "own" };
/** @type {Rules} */
export const OPTIMIZING = { ...CODING, strip: "flag", strict: "own" };
/** @type {Rules} */
export const DECODING = { ...COMMON, strict: "own", reuse: "own" };

/** @param {string} name @param {unknown} value @param {number} least @param {number} most */
function wholeNumber(name, value, least, most) {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) {
    return value;
  }
  const range = most === MOST ? `of ${least} or more` : `from ${least} to ${most}`;
  throw wrongArgument(`${name} must be a whole number ${range}, not ${String(value)}`);
}

/** @param {ArrayLike<number>} palette */
function checkPalette(palette) {
  const { length } = palette;
  if (!(length >= 3 && length <= 768 && length % 3 === 0)) {
    throw wrongArgument("palette must be red, green and blue for 1 to 256 colours, in one list");
  }
  return Uint8Array.from(palette, (level) => wholeNumber("a palette's level", level, 0, 255));
}

/**
 * @param {import("./types.js").CodingOptions} options
 * @param {Rules} rules
 * @returns {Checked}
 */
export function checkOptions(options, rules) {
  /** @type {Checked["settings"]} */
  const settings = {};
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) throw wrongArgument(`${name} is not among ${Object.keys(rules).join(", ")}`);
    if (rule === "own" || value === undefined) continue;
    settings[name] = rule === "flag" ? Number(!!value) : wholeNumber(name, value, ...rule) || NONE;
  }
  const palette = options.palette && checkPalette(options.palette);
  if (palette) settings.paletteSize = palette.length / 3;
  return { settings, palette, signal: options.signal, onProgress: options.onProgress };
}

/** @param {string} name @param {unknown} value @param {number} most */
export function positiveNumber(name, value, most = MAX_DURATION_MS) {
  if (typeof value === "number" && value > 0 && value <= most) return value;
  throw wrongArgument(`${name} must be a number above 0, not ${String(value)}`);
}

/** By its tag, since it may come from another window. @param {unknown} value */
function kindOf(value) {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Returns its lzgif_pixel_format. @param {import("./types.js").Frame} frame */
export function checkFrame(frame) {
  if (!/^Uint8(Clamped)?Array$/.test(kindOf(frame?.data))) {
    throw wrongArgument(`a frame's data must be a Uint8Array, not ${kindOf(frame?.data)}`);
  }
  const width = wholeNumber("a frame's width", frame.width, 1, MAX_SIDE);
  const height = wholeNumber("a frame's height", frame.height, 1, MAX_SIDE);
  const format = { 4: 0, 3: 4, 1: 6 }[frame.data.length / (width * height)];
  if (format !== undefined) return format;
  const size = `${width}x${height}`;
  throw wrongArgument(`${size} needs 4, 3 or 1 bytes a pixel, not ${frame.data.length} in all`);
}

/** It may be the caller's own memory. @param {import("./types.js").Source} gif */
export async function bytesOf(gif) {
  const kind = kindOf(gif);
  if (kind === "Uint8Array") return /** @type {Uint8Array} */ (gif);
  if (kind === "ArrayBuffer") return new Uint8Array(/** @type {ArrayBuffer} */ (gif));
  if (kind === "Blob" || kind === "File") {
    return new Uint8Array(await /** @type {Blob} */ (gif).arrayBuffer());
  }
  throw wrongArgument(`a GIF must be a Uint8Array, an ArrayBuffer or a Blob, not ${kind}`);
}
