// types.d.ts describes what this file exports.
import { wrongArgument } from "./errors.js";
import { Job, inTurn } from "./job.js";
import * as check from "./options.js";

export { LzgifError } from "./errors.js";

/**
 * @typedef {typeof import("./types.js")} Api
 * @typedef {import("./types.js").Encoder} PublicEncoder
 * @typedef {import("./types.js").Frame} Frame
 */

// Reading is so quick that a worker's messages would take most of the time. Only a page's thread
// needs one, and any other is given a turn this often.
const IS_PAGE = typeof document !== "undefined";
const TURN_MS = 16;

/** For an encoder that is dropped without a word. @type {FinalizationRegistry<Job>} */
const abandoned = new FinalizationRegistry((job) => job.stop(undefined));

/** To the library, 0 would ask for the default. @param {number} duration */
function inMicroseconds(duration) {
  return Math.max(Math.round(1000 * check.positiveNumber("duration", duration)), 1);
}

/** @implements {PublicEncoder} */
export class Encoder {
  #job;
  #duration;
  #size = "";

  /** @param {import("./types.js").EncodeOptions} options */
  constructor(options = {}) {
    const checked = check.checkOptions(options, check.ENCODING);
    const { fps } = options;
    this.#duration = fps === undefined ? undefined : 1000 / check.positiveNumber("fps", fps);
    this.#job = new Job(true, checked);
    abandoned.register(this, this.#job);
  }

  /** @param {Frame} frame @returns {Promise<Uint8Array>} */
  async add(frame) {
    const format = check.checkFrame(frame);
    const { width, height, duration = this.#duration } = frame;
    const microseconds = duration === undefined ? 0 : inMicroseconds(duration);
    const size = `${width}x${height}`;
    if (this.#size === "") this.#job.call("set", [{ width, height }]).catch(() => {});
    if ((this.#size ||= size) !== size) {
      throw wrongArgument(`a frame is ${size}, and the first is ${this.#size}`);
    }
    const data = new Uint8Array(frame.data);
    return this.#job.call("add", [data, format, microseconds], [data.buffer]);
  }

  /** @returns {Promise<Uint8Array>} */
  async finish() {
    const rest = await this.#job.call("finish", []);
    await this.#job.end();
    return rest;
  }

  close() {
    this.#job.stop(wrongArgument("the encoder is closed"));
  }
}

/** @param {Uint8Array[]} pieces */
function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** @type {Api["encode"]} */
async function encodeNow(frames, options) {
  const encoder = new Encoder(options);
  const pieces = [];
  /** @type {Promise<Uint8Array>} */
  let added = Promise.resolve(new Uint8Array());
  try {
    // The worker has the next frame by the time that it is done with one.
    for await (const frame of frames) {
      const adding = encoder.add(frame);
      adding.catch(() => {});
      pieces.push(await added);
      added = adding;
    }
    return joined([...pieces, await added, await encoder.finish()]);
  } finally {
    encoder.close();
  }
}

/** @type {Api["encode"]} */
export async function encode(frames, options = {}) {
  const given = Object(frames);
  if (!(Symbol.iterator in given || Symbol.asyncIterator in given)) {
    throw wrongArgument("frames must be an array or another iterable; put a lone one in brackets");
  }
  const work = () => encodeNow(frames, options);
  return Array.isArray(frames) ? inTurn(options.signal, work) : work();
}

/**
 * @param {boolean} needsWorker
 * @param {import("./types.js").Source} gif
 * @param {import("./options.js").Checked} checked
 */
async function jobOn(needsWorker, gif, checked) {
  const given = await check.bytesOf(gif);
  const job = new Job(needsWorker, checked);
  // Posting a view would copy all of the buffer behind it.
  const bytes = needsWorker ? new Uint8Array(given) : given;
  await job.call("load", [bytes], [bytes.buffer]);
  return job;
}

/** @param {Job} job @param {string} method @param {unknown[]} values */
async function callAndEnd(job, method, ...values) {
  const result = await job.call(method, values);
  await job.end();
  return result;
}

/** @type {Api["optimize"]} */
export async function optimize(gif, options = {}) {
  const checked = check.checkOptions(options, check.OPTIMIZING);
  return inTurn(options.signal, async () =>
    callAndEnd(await jobOn(true, gif, checked), "optimize", options.strict),
  );
}

/** @type {Api["info"]} */
export async function info(gif, options = {}) {
  return callAndEnd(await jobOn(false, gif, check.checkOptions(options, check.COMMON)), "probe");
}

/** @type {Api["decode"]} */
export async function* decode(gif, options = {}) {
  const job = await jobOn(IS_PAGE, gif, check.checkOptions(options, check.DECODING));
  const owner = {};
  abandoned.register(owner, job, owner);
  let due = performance.now() + TURN_MS;
  const manner = [options.strict, options.reuse && !IS_PAGE];
  try {
    for (let frame; (frame = await job.call("next", manner)); ) {
      yield frame;
      if (!IS_PAGE && performance.now() > due) {
        await new Promise((resolve) => setTimeout(resolve));
        due = performance.now() + TURN_MS;
      }
    }
  } finally {
    abandoned.unregister(owner);
    await job.end().catch(() => {});
  }
}
