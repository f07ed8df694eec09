// The files, one after another, as pictures by their time. Times are in milliseconds.
import { counted } from "./elements.js";
import { pictureTypeOf } from "./files.js";
import { openByBrowser, openGif, openStill } from "./pictures.js";
import { Trouble, nameOf } from "./trouble.js";
import { openVideo } from "./video.js";

/**
 * @typedef {{ pixels: ImageData, end?: number }} Shown  A video's frames do not say when they end.
 * @typedef {object} Part  One file.
 * @property {"video" | "still" | "animation"} kind
 * @property {boolean} [isGif]
 * @property {File} file
 * @property {number} width
 * @property {number} height
 * @property {number} length
 * @property {number[]} [ends]  Of an animation's frames.
 * @property {number} [plays]
 * @property {string} [warning]
 * @property {(time: number) => Promise<Shown>} at  Calls must not overlap.
 * @property {() => void} release  Frees its decoder until the next `at`, and fails one that waits.
 */

export class Source {
  length = 0;
  isClosed = false;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {Part | undefined} */
  #current;

  /** @param {Part[]} parts @param {string[]} [warnings] */
  constructor(parts, warnings = []) {
    this.parts = parts;
    this.width = parts[0].width;
    this.height = parts[0].height;
    this.hasOneSize = new Set(parts.map(({ width, height }) => `${width} ${height}`)).size === 1;
    this.warnings = [...warnings, ...parts.flatMap(({ warning }) => warning ?? [])];
    this.starts = parts.map(({ length }) => (this.length += length) - length);
    this.bytes = parts.reduce((sum, { file }) => sum + file.size, 0);
    const kinds = new Set(parts.map(({ kind }) => kind));
    /** @type {Part["kind"]} */
    this.kind = kinds.has("video") ? "video" : kinds.has("animation") ? "animation" : "still";
  }

  /** The part that is shown then, and where it lies. @param {number} time */
  partAt(time) {
    const next = this.starts.findIndex((start) => start > time);
    const index = (next < 0 ? this.parts.length : next) - 1;
    const [part, start] = [this.parts[index], this.starts[index]];
    return { part, start, end: start + part.length };
  }

  /**
   * The preview, the encoder and the comparison all ask, so each waits its turn.
   * @param {number} time @returns {Promise<Shown>}
   */
  at(time) {
    const shown = this.#queue.then(async () => {
      if (this.isClosed) throw new Trouble("The file has been closed.");
      const { part, start } = this.partAt(time);
      if (part !== this.#current) this.#current?.release();
      this.#current = part;
      const { pixels, end } = await part.at(time - start);
      return { pixels, end: end && start + end };
    });
    this.#queue = shown.catch(() => {});
    return shown;
  }

  close() {
    this.isClosed = true;
    this.#current?.release();
  }
}

/** @param {File} file @param {string | undefined} type */
async function openPart(file, type) {
  if (type === "still") return openStill(file);
  if (type === "image/gif") return openGif(file);
  return type ? openByBrowser(file, type) : openVideo(file);
}

/**
 * Among others, a file that claims to be neither picture nor video is left out.
 * @param {File[]} files
 */
async function openParts(files) {
  /** @type {Part[]} */
  const parts = [];
  /** @type {File[]} */
  const others = [];
  for (const file of files) {
    const type = await pictureTypeOf(file);
    try {
      parts.push(await openPart(file, type));
      parts[parts.length - 1].release();
    } catch (error) {
      if (type || files.length === 1 || /^(image|video)\//.test(file.type)) throw error;
      others.push(file);
    }
  }
  return { parts, others };
}

/** @param {File[]} files */
export async function openSource(files) {
  const { parts, others } = await openParts(files);
  if (parts.length === 0) throw new Trouble("There is no video or picture in that.");
  const more = others.length > 1 ? ` and ${counted(others.length - 1, "other file")}` : "";
  const warnings = others.slice(0, 1).map((file) => `Left out: ${nameOf(file)}${more}.`);
  return new Source(parts, warnings);
}
