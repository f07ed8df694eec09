// Pictures, still or moving. The package reads GIFs, and the browser the others.
import { LzgifError, decode, info, open } from "../js/index.js";
import { counted } from "./elements.js";
import { isCutOff } from "./files.js";
import { pixelsOf } from "./pixels.js";
import { Trouble, nameOf, unreadable } from "./trouble.js";

/**
 * @typedef {import("./sources.js").Part} Part
 * @typedef {{ frame(number: number): Promise<ImageData>, close(): void }} Frames
 */

/** Beside videos and animations, a picture is a title card. */
export const STILL_MS = 1000;
// Browsers show a frame this short for a tenth of a second.
const TOO_SHORT_MS = 10;
const DEFAULT_MS = 100;
const UNREADABLE = "It is damaged, or of a kind that this browser does not show.";

/** An element learns the size without decoding the pixels. @param {File} file */
async function measureStill(file) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await new Promise((resolve) => (image.onload = image.onerror = resolve));
  URL.revokeObjectURL(image.src);
  if (image.naturalWidth === 0) throw unreadable(file, UNREADABLE);
  return { width: image.naturalWidth, height: image.naturalHeight };
}

/** @param {File} file @returns {Promise<Part>} */
export async function openStill(file) {
  async function at() {
    const picture = await createImageBitmap(file).catch(() => {
      throw unreadable(file, UNREADABLE);
    });
    const pixels = pixelsOf(picture, picture);
    picture.close();
    return { pixels, end: STILL_MS };
  }
  return { kind: "still", file, ...(await measureStill(file)), length: STILL_MS, at, release() {} };
}

/**
 * @param {File} file
 * @param {import("./pixels.js").Size & { ends: number[], plays: number, damage: string }} facts
 * @param {() => Promise<Frames>} openFrames
 * @returns {Part}
 */
function animationOf(file, { width, height, ends, plays, damage }, openFrames) {
  /** @type {Promise<Frames> | undefined} */
  let frames;
  const rest = `It has ${counted(ends.length, "frame")} that can be used.`;
  return {
    kind: "animation",
    file,
    width,
    height,
    length: ends[ends.length - 1],
    ends,
    plays,
    warning: damage ? `${nameOf(file)} is damaged: ${damage}. ${rest}` : undefined,
    async at(time) {
      const found = ends.findIndex((end) => end > time);
      const number = found < 0 ? ends.length - 1 : found;
      return { pixels: await (await (frames ??= openFrames())).frame(number), end: ends[number] };
    },
    release() {
      frames?.then((opened) => opened.close()).catch(() => {});
      frames = undefined;
    },
  };
}

/** @param {File} file */
async function surveyGif(file) {
  const facts = { ...(await info(file)), ends: [0], damage: "" };
  /** @param {import("../js/types.js").Warning} warning */
  const onWarning = ({ message }) => void (facts.damage = message);
  for await (const { duration } of decode(file, { onWarning })) {
    facts.ends.push(facts.ends[facts.ends.length - 1] + duration);
  }
  return { ...facts, ends: facts.ends.slice(1) };
}

/** @param {File} file @returns {Promise<Part>} */
export async function openGif(file) {
  const facts = await surveyGif(file).catch((error) => {
    if (!(error instanceof LzgifError) || error.code === "INTERNAL") throw error;
    throw new Trouble(`${nameOf(file)} cannot be read: ${error.message}.`);
  });
  const part = animationOf(file, facts, async () => {
    const { frame, close } = await open(file);
    return { frame: async (number) => (await frame(number)).imageData, close };
  });
  return { ...part, isGif: true };
}

/** @param {File} file @param {string} type */
async function decoderOf(file, type) {
  const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type, preferAnimation: true });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  return decoder;
}

/** Up to the first frame that fails. @param {File} file @param {ImageDecoder} decoder */
async function surveyByBrowser(file, decoder) {
  const { frameCount = 1, repetitionCount = 0 } = decoder.tracks.selectedTrack ?? {};
  const ends = [];
  const size = { width: 0, height: 0 };
  for (let frameIndex = 0, end = 0; frameIndex < frameCount; frameIndex++) {
    const decoded = await decoder.decode({ frameIndex }).catch(() => undefined);
    if (!decoded) break;
    const duration = Math.round((decoded.image.duration ?? 0) / 1000);
    Object.assign(size, { width: decoded.image.displayWidth, height: decoded.image.displayHeight });
    decoded.image.close();
    ends.push((end += duration > TOO_SHORT_MS ? duration : DEFAULT_MS));
  }
  decoder.close();
  const failure = ends.length < frameCount ? "a frame cannot be decoded" : "";
  const damage = (await isCutOff(file)) ? "the file is cut short" : failure;
  return { ...size, ends, plays: repetitionCount < 65536 ? repetitionCount + 1 : 0, damage };
}

/** @param {File} file @param {string} type @returns {Promise<Part>} */
export async function openByBrowser(file, type) {
  if (!("ImageDecoder" in globalThis)) {
    throw unreadable(file, "It gives only the first frame; Chrome and Firefox give them all.");
  }
  const facts = await decoderOf(file, type)
    .then((decoder) => surveyByBrowser(file, decoder))
    .catch(() => undefined);
  if (!facts?.ends.length) throw unreadable(file, UNREADABLE);
  return animationOf(file, facts, async () => {
    let decoder = await decoderOf(file, type);
    let latest = -1;
    /** Firefox gives each frame only once. @param {number} frameIndex */
    async function frame(frameIndex) {
      if (frameIndex <= latest) {
        decoder.close();
        decoder = await decoderOf(file, type);
      }
      latest = frameIndex;
      const { image } = await decoder.decode({ frameIndex });
      const pixels = pixelsOf(image, { width: image.displayWidth, height: image.displayHeight });
      image.close();
      return pixels;
    }
    return { frame, close: () => decoder.close() };
  });
}
