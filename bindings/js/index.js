// types.d.ts describes what this file exports.
import { bytesAtHand, feed, itemsOf, noteDamage, wholeOf } from "./arguments.js";
import { MODULE } from "./built-converter.js";
import { decode as decodeAsItIs } from "./decode.js";
import { joined } from "./engine.js";
import { wrongArgument } from "./errors.js";
import { durationOf, pictureOf, positiveNumber } from "./frames.js";
import { Job, abandoned, embeddedModule } from "./job.js";
import { EDITING, EDITS, ENCODING, OPTIMIZING, settingsOf } from "./options.js";
import { IS_PAGE, framesOf } from "./reading.js";
import { inTurn } from "./turns.js";

export { LzgifError, info, open } from "./decode.js";

/**
 * @typedef {typeof import("./types.js")} Api
 * @typedef {import("./types.js").Encoder} PublicEncoder
 * @typedef {import("./types.js").EncodeOptions} EncodeOptions
 * @typedef {import("./types.js").Result} Result
 */

const module = embeddedModule("converter", MODULE);

/**
 * @param {Job} job @param {import("./types.js").ReadOptions} options
 * @returns {Promise<{ data: Uint8Array<ArrayBuffer>, result: Result }>}
 */
async function finish(job, options) {
  const { data, result, warnings, damage } = await job.call("finish", []);
  job.end();
  noteDamage(damage, options);
  for (const warning of warnings) options.onWarning?.(warning);
  return { data, result };
}

/**
 * They are hidden, so that it still compares as bytes.
 * @param {Uint8Array} bytes
 * @param {Result} result
 */
function described(bytes, result) {
  for (const [name, value] of Object.entries(result)) Object.defineProperty(bytes, name, { value });
  return /** @type {import("./types.js").Gif} */ (bytes);
}

/** Here `fps` times the frames, and does not resample them. @param {EncodeOptions} options */
function startEncoding({ fps, ...options }) {
  const { duration, start, delay } = options;
  if (duration !== undefined && (start ?? delay ?? fps) === undefined) {
    throw wrongArgument("duration trims the frames, and needs a start; delay sets their times");
  }
  const settings = settingsOf(options, ENCODING);
  const usualDuration = fps === undefined ? 0 : 1000 / positiveNumber("fps", fps);
  const job = new Job({ module, needsWorker: true, settings }, options);
  const hasBox = options.width !== undefined && options.height !== undefined;
  let firstSize = "";

  /** A frame that is refused here leaves the job as it was. @type {PublicEncoder["add"]} */
  async function add(frame, timing) {
    const { data, width, height, format } = pictureOf(frame);
    const time = durationOf(frame, timing) ?? usualDuration;
    const size = `${width}x${height}`;
    if ((firstSize ||= size) !== size && !hasBox) {
      throw wrongArgument(`a frame is ${size}, and the first is ${firstSize}`);
    }
    const copy = new Uint8Array(data);
    return (await job.call("add", [copy, width, height, format, time], [copy.buffer])).data;
  }
  return { job, add };
}

/** @implements {PublicEncoder} */
export class Encoder {
  #encoding;
  #options;
  /** @type {Result | undefined} */
  result;

  /** @param {EncodeOptions} options */
  constructor(options = {}) {
    this.#encoding = startEncoding(options);
    this.#options = options;
    abandoned.register(this, this.#encoding.job);
  }

  /** @type {PublicEncoder["add"]} */
  add(frame, timing) {
    return this.#encoding.add(frame, timing);
  }

  async finish() {
    const { data, result } = await finish(this.#encoding.job, this.#options);
    this.result = result;
    return data;
  }

  close() {
    this.#encoding.job.stop(wrongArgument("the encoder is closed"));
  }
}

/** @type {Api["encode"]} */
async function encodeNow(frames, options = {}) {
  const { job, add } = startEncoding(options);
  const pieces = [];
  let added = Promise.resolve(new Uint8Array());
  try {
    // The worker has the next frame by the time that it is done with one.
    for await (const frame of itemsOf(frames, job)) {
      const adding = job.wait(add(frame));
      adding.catch(() => {});
      pieces.push(await added);
      added = adding;
    }
    pieces.push(await added);
    const { data, result } = await finish(job, options);
    return described(joined([...pieces, data]), result);
  } finally {
    job.end();
  }
}

/** @type {Api["encode"]} */
export async function encode(frames, options = {}) {
  const given = Object(frames);
  if (!(Symbol.iterator in given || Symbol.asyncIterator in given || "getReader" in given)) {
    throw wrongArgument("frames must be an array or another iterable; put a lone one in brackets");
  }
  const work = () => encodeNow(frames, options);
  return Array.isArray(frames) ? inTurn(options.signal, work) : work();
}

/** @type {Api["optimize"]} */
export async function optimize(gif, options = {}) {
  const job = new Job(
    { module, needsWorker: true, settings: settingsOf(options, OPTIMIZING) },
    options,
  );
  try {
    // A slow stream must not keep a turn from others.
    const source = bytesAtHand(gif) ?? ("size" in Object(gif) ? gif : await wholeOf(gif, job));
    return await inTurn(options.signal, async () => {
      await feed(job, await wholeOf(source, job), true);
      const { data, result } = await finish(job, options);
      return described(data, result);
    });
  } finally {
    job.end();
  }
}

/** @type {Api["decode"]} */
export async function* decode(gif, options = {}) {
  const hasEdits = Object.keys(options).some((name) => Object.hasOwn(EDITS, name));
  yield* hasEdits
    ? framesOf(
        { module, needsWorker: IS_PAGE, settings: settingsOf(options, EDITING) },
        gif,
        options,
      )
    : decodeAsItIs(gif, options);
}
