// The converter's options, as settings for the library, which knows their ranges.
import { COMMON, READING, checkOptions, kindOf, wholeNumber } from "./arguments.js";
import { RANGES } from "./built-converter.js";
import { wrongArgument } from "./errors.js";
import { pictureOf } from "./frames.js";

/**
 * @typedef {import("./engine.js").Settings} Settings
 * @typedef {(name: string, value: any) => Settings} Form
 */

/** @param {string} name @param {unknown} value @param {"number" | "string" | "object"} type */
function ofType(name, value, type) {
  if (typeof value === type && value !== null) return /** @type {any} */ (value);
  throw wrongArgument(`${name} must be of the type ${type}, not ${kindOf(value)}`);
}

/** Where the range is known here, a constructor can throw. @type {Form} */
const number = (name, value) => [
  [
    name,
    name in RANGES ? wholeNumber(name, value, ...RANGES[name]) : ofType(name, value, "number"),
  ],
];
/** @type {Form} */
const amount = (name, value) => [[name, wholeNumber(name, value)]];
/** @type {Form} */
const flag = (name, value) => [[name, Number(!!value)]];
/** @type {Form} */
const text = (name, value) => [[name, ofType(name, value, "string")]];
/** @type {Form} */
const list = (name, value) => [[name, String(value)]];

/** @type {Form} */
function color(name, value) {
  if (typeof value !== "object") return text(name, value);
  const digits = Array.from(value, (level) => wholeNumber(name, level, 0, 255).toString(16));
  return [[name, digits.map((pair) => pair.padStart(2, "0")).join("")]];
}

/** @type {(name: string, value: any, keys: string[]) => Settings} */
const parts = (name, value, keys) =>
  keys.flatMap((key) => number(`${name}_${key}`, ofType(name, value, "object")[key] ?? 0));

/** @type {Form} */
function crop(name, value) {
  if (typeof value === "object") return parts(name, value, ["x", "y", "width", "height"]);
  const [across, down = 1] = String(value).split(":").map(Number);
  return [["crop_aspect", across / down]];
}

/** @type {Form} */
function delay(name, value) {
  const times = typeof value === "object" ? [...value] : [value];
  const doubles = Float64Array.from(times.length ? times : [0], (time) =>
    ofType(name, time, "number"),
  );
  return [[name, new Uint8Array(doubles.buffer)]];
}

/** @type {Form} */
function palette(name, value) {
  if (!(value.length >= 3 && value.length % 3 === 0)) {
    throw wrongArgument("palette must be red, green and blue for each colour, in one list");
  }
  return [
    [name, Uint8Array.from(value, (level) => wholeNumber("a palette's level", level, 0, 255))],
  ];
}

/** @type {Form} */
function overlay(name, value) {
  const { data, width, height } = pictureOf(value);
  const channels = data.length / (width * height);
  const rgba = new Uint8Array(4 * width * height).map((_, i) =>
    i % 4 === 3 && channels < 4 ? 255 : data[(i >> 2) * channels + ((i % 4) % channels)],
  );
  return [...parts(name, { width, height }, ["width", "height"]), [name, rgba]];
}

/** @type {{ [name: string]: Form }} */
export const EDITS = {
  select: list,
  drop: list,
  delay,
  start: number,
  duration: number,
  speed: number,
  fps: number,
  crop,
  rotate: number,
  flip: text,
  width: number,
  height: number,
  fit: text,
  scale: number,
  noEnlarge: flag,
  filter: text,
  overlay,
  at: (name, value) => parts(name, value, ["x", "y"]),
  background: color,
  matte: color,
  reverse: flag,
  bounce: flag,
  finalDelay: number,
};

/** @type {{ [name: string]: Form }} */
const FORMS = {
  ...EDITS,
  ...Object.fromEntries(COMMON.filter((name) => name !== "signal").map((name) => [name, amount])),
  quality: number,
  exact: flag,
  effort: number,
  maxSize: amount,
  shrink: flag,
  colors: number,
  dither: number,
  plays: number,
  palette,
  onePalette: flag,
  wholeFrames: flag,
  keepDuplicates: flag,
  interlace: flag,
  interlaceFirst: flag,
  compatible: flag,
  comment: text,
};

export const ENCODING = [...Object.keys(FORMS), "signal", "onProgress", "onWarning"];
export const OPTIMIZING = [...ENCODING, "strict", "strip"];
export const EDITING = [...Object.keys(EDITS), ...READING, "reuse"];

/** @param {object} options @param {string[]} known @returns {Settings} */
export function settingsOf(options, known) {
  checkOptions(options, known);
  return Object.entries(options).flatMap(([name, value]) => {
    const form = name === "strip" ? flag : FORMS[name];
    /** @type {Settings} */
    const settings =
      form && value !== undefined && (value || form !== palette) ? form(name, value) : [];
    for (const setting of settings) setting[0] = setting[0].replace(/[A-Z]/g, "_$&").toLowerCase();
    return settings;
  });
}
