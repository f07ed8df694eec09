// From a source and the form's choices to a GIF. The page reads frames; the library does the rest.
import { encodeAll } from "../js/encoding.js";
import { optimize } from "../js/index.js";
import { describeTime } from "./elements.js";
import { STILL_MS } from "./pictures.js";
import { paint, pixelsOf } from "./pixels.js";
import { nameOf } from "./trouble.js";
import { Damage } from "./video.js";

/**
 * @typedef {import("./sources.js").Source} Source
 * @typedef {object} Plan
 * @property {number} start  In the source's time, as is the end.
 * @property {number} end
 * @property {import("./pixels.js").Rect} crop
 * @property {number} width
 * @property {"cover" | "pad"} [fit]  Into a square.
 * @property {number} fps  0 keeps an animation's own times.
 * @property {{ quality?: number, maxSize?: number, shrink?: boolean }} aim
 * @typedef {object} Listener
 * @property {AbortSignal} signal
 * @property {(text: string, share?: number) => void} show
 * @property {(text: string) => void} warn
 */

// What rounding leaves at the end is no frame.
const INSTANT_MS = 0.5;

/** The source's time for each millisecond of the GIF. @param {Source} source @param {Plan} plan */
export function pace(source, plan) {
  return source.kind === "still" ? (plan.fps * STILL_MS) / 1000 : 1;
}

/** @param {Source} source @param {Plan} plan */
export function isCropped(source, { crop }) {
  return crop.width !== source.width || crop.height !== source.height;
}

/**
 * Whether the library fits the parts into one box. For that it has to hold all the frames.
 * @param {Source} source @param {Plan} plan
 */
const needsBox = (source, plan) => !source.hasOneSize && !isCropped(source, plan);

/**
 * A crop is a part of the first picture, so one of another size has to be laid on that first. So
 * has a video's, if it changes its size on the way.
 * @param {Source} source @param {Plan} plan @param {ImageData} pixels
 */
function croppable(source, plan, pixels) {
  const isAlike = pixels.width === source.width && pixels.height === source.height;
  if (isAlike || needsBox(source, plan)) return pixels;
  return pixelsOf(paint(document.createElement("canvas"), source, pixels), source);
}

/**
 * Each picture of the trimmed source, and its stretch of time. A video's are taken at the GIF's
 * rate, and are missing where it is damaged.
 * @param {Source} source @param {Plan} plan
 */
async function* picturesOf(source, plan) {
  for (let time = plan.start; time < plan.end - INSTANT_MS; ) {
    const { part, end: partEnd } = source.partAt(time + INSTANT_MS);
    const shown = await source.at(time + INSTANT_MS).catch((error) => {
      if (!(error instanceof Damage) || time === plan.start) throw error;
    });
    const end = Math.min(shown?.end ?? time + 1000 / plan.fps, partEnd, plan.end);
    yield { pixels: shown?.pixels, file: part.file, time, end };
    time = end;
  }
}

/**
 * As a player does, it holds the picture over a damaged stretch. One at the end is left out.
 * @param {Source} source @param {Plan} plan @param {Listener} listener
 * @param {(share: number) => void} onRead
 */
async function* framesOf(source, plan, { warn }, onRead) {
  /** @type {import("../js/types.js").Frame | undefined} */
  let frame;
  /** @type {{ text: string, start: number } | undefined} */
  let gap;
  for await (const { pixels, file, time, end } of picturesOf(source, plan)) {
    onRead((end - plan.start) / (plan.end - plan.start));
    if (!pixels) {
      gap ??= { text: `${nameOf(file)} is damaged from ${describeTime(time)}`, start: time };
      continue;
    }
    if (gap && frame) {
      warn(`${gap.text} to ${describeTime(time)}, and the picture stands still there.`);
      yield { ...frame, duration: time - gap.start };
      gap = undefined;
    }
    const { data, width, height } = croppable(source, plan, pixels);
    frame = { data, width, height, duration: source.kind === "still" ? undefined : end - time };
    yield frame;
  }
  if (gap) warn(`${gap.text} on, and the GIF ends there.`);
}

/** @param {Source} source @param {Plan} plan @returns {import("../js/types.js").CodingOptions} */
function optionsOf(source, plan) {
  const { crop, width, fit, fps, aim } = plan;
  return {
    ...aim,
    ...(isCropped(source, plan) && { crop }),
    ...(fps > 0 && { fps }),
    ...(needsBox(source, plan) && { height: Math.ceil((width * crop.height) / crop.width) }),
    ...(fit && { fit, height: width }),
    width,
  };
}

/** @param {Source} source @param {Plan} plan @param {Listener} listener */
export function convert(source, plan, listener) {
  const { signal, show } = listener;
  const [{ isGif, file, plays, ends = [] }, ...others] = source.parts;
  const isLoneGif = isGif && others.length === 0;
  let count = isLoneGif ? ends.length : 0;
  let hasRead = isLoneGif;
  /** @param {import("../js/types.js").Progress} progress */
  const onProgress = ({ frames, pass }) => {
    if (hasRead) show(pass > 0 ? `Fitting, pass ${pass + 1}…` : "Encoding…", frames / count);
  };
  const options = { ...optionsOf(source, plan), signal, onProgress };
  if (isLoneGif) {
    return optimize(file, { ...options, start: plan.start, duration: plan.end - plan.start });
  }
  const frames = framesOf(source, plan, listener, (share) => {
    count++;
    hasRead = share > 1 - 1e-3;
    show(plan.aim.maxSize ? "Reading the frames…" : "Encoding…", share);
  });
  return encodeAll(frames, { ...options, plays: others.length === 0 ? plays : undefined });
}
