// Files whose frames have times of their own. The package reads GIFs, and the browser the others.
import { decode, info } from "../js/index.js";

/**
 * @typedef {import("./sources.js").Source} Source
 * @typedef {(reason: Error) => never} Fail
 */

// Browsers show a frame this short for a tenth of a second.
const TOO_SHORT_MS = 10;
const DEFAULT_MS = 100;
// A colour profile may stand before a PNG's animation chunk.
const SNIFFED_BYTES = 1 << 20;

/** Each has to match the file's start. A WebP's flags have 2 set if it moves. */
const MOVING = {
  "image/gif": /^GIF8/,
  "image/png": /^.PNG(?:(?!IDAT).)*acTL/s,
  "image/webp": /^RIFF.{4}WEBPVP8X.{4}(.)/s,
  "image/avif": /^.{4}ftypavis/s,
};

/** @param {File} file */
async function movingTypeOf(file) {
  const bytes = await file.slice(0, SNIFFED_BYTES).arrayBuffer().catch(() => new ArrayBuffer(0));
  const start = new TextDecoder("latin1").decode(bytes);
  for (const [type, pattern] of Object.entries(MOVING)) {
    const found = pattern.exec(start);
    if (found && (found[1] === undefined || found[1].charCodeAt(0) & 2)) return type;
  }
}

/** @param {File} file @returns {Fail} */
function failureOf(file) {
  return ({ message }) => {
    throw new Error(`“${file.name}” cannot be read: ${message.replace(/\.$/, "")}.`);
  };
}

/** @param {File} file @returns {Promise<Source>} */
export async function openGif(file) {
  const fail = failureOf(file);
  const { width, height, duration, plays } = await info(file).catch(fail);
  const picture = document.createElement("canvas");
  let frames = decode(file);
  let [start, end] = [0, 0];
  /** @type {Source["at"]} */
  const at = async (time) => {
    if (time < start) {
      await frames.return();
      [frames, start, end] = [decode(file), 0, 0];
    }
    let frame;
    for (let next; end <= time && !(next = await frames.next().catch(fail)).done; ) {
      frame = next.value;
      [start, end] = [end, end + frame.duration];
    }
    if (frame) {
      const data = /** @type {Uint8ClampedArray<ArrayBuffer>} */ (frame.data);
      Object.assign(picture, { width, height });
      picture.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
    }
    return { picture, width, height, end: end > time ? end : Infinity };
  };
  await at(0);
  const close = () => void frames.return();
  const shape = { width, height, length: duration };
  return { kind: "animation", isGif: true, files: [file], ...shape, plays, at, close };
}

/** When each frame ends. @param {ImageDecoder} decoder @param {number} count */
async function endsOf(decoder, count) {
  const ends = [];
  for (let frameIndex = 0, end = 0; frameIndex < count; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    const duration = Math.round((image.duration ?? 0) / 1000);
    image.close();
    ends.push((end += duration > TOO_SHORT_MS ? duration : DEFAULT_MS));
  }
  return ends;
}

/** @param {File} file @param {string} type @returns {Promise<Source>} */
async function openByBrowser(file, type) {
  if (!("ImageDecoder" in globalThis)) throw new Error("this browser gives only its first frame");
  const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type, preferAnimation: true });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const { frameCount = 1, repetitionCount = 0 } = decoder.tracks.selectedTrack ?? {};
  const ends = await endsOf(decoder, frameCount);
  /** @type {VideoFrame | undefined} */
  let picture;
  /** @type {Source["at"]} */
  const at = async (time) => {
    const index = ends.findIndex((end) => end > time);
    picture?.close();
    picture = (await decoder.decode({ frameIndex: index < 0 ? frameCount - 1 : index })).image;
    const end = ends[index] ?? Infinity;
    return { picture, width: picture.displayWidth, height: picture.displayHeight, end };
  };
  const { width, height } = await at(0);
  const plays = repetitionCount < 65536 ? repetitionCount + 1 : 0;
  const close = () => (picture?.close(), decoder.close());
  const shape = { width, height, length: ends[frameCount - 1] };
  return { kind: "animation", files: [file], ...shape, plays, at, close };
}

/** Gives nothing for a file of another kind. @param {File} file */
export async function openAnimation(file) {
  const type = await movingTypeOf(file);
  if (type === "image/gif") return openGif(file);
  if (type) return openByBrowser(file, type).catch(failureOf(file));
}
