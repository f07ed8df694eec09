// types.d.ts describes what this file exports.
import { bytesAtHand, feed, wholeOf } from "./arguments.js";
import { decode as decodeAsItIs } from "./decode.js";
import { described, encodeAll, finish, module, startEncoding } from "./encoding.js";
import { wrongArgument } from "./errors.js";
import { positiveNumber } from "./frames.js";
import { Job, abandoned } from "./job.js";
import { EDITING, EDITS, OPTIMIZING, settingsOf } from "./options.js";
import { IS_PAGE, framesOf } from "./reading.js";
import { inTurn } from "./turns.js";

export { LzgifError, info, open } from "./decode.js";

/**
 * @typedef {typeof import("./types.js")} Api
 * @typedef {import("./types.js").Encoder} PublicEncoder
 * @typedef {import("./types.js").EncodeOptions} EncodeOptions
 * @typedef {import("./types.js").Result} Result
 */

/**
 * In this API `fps` times the frames, and does not resample them.
 * @param {EncodeOptions} options
 * @returns {[EncodeOptions, number]} The other options, and a frame's usual duration.
 */
function withoutRate({ fps, ...options }) {
  const { duration, start, delay } = options;
  if (duration !== undefined && (start ?? delay ?? fps) === undefined) {
    throw wrongArgument("duration trims the frames, and needs a start; delay sets their times");
  }
  return [options, fps === undefined ? 0 : 1000 / positiveNumber("fps", fps)];
}

/** @implements {PublicEncoder} */
export class Encoder {
  #encoding;
  #options;
  /** @type {Result | undefined} */
  result;

  /** @param {EncodeOptions} options */
  constructor(options = {}) {
    this.#encoding = startEncoding(...withoutRate(options));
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
export async function encode(frames, options = {}) {
  const given = Object(frames);
  if (!(Symbol.iterator in given || Symbol.asyncIterator in given || "getReader" in given)) {
    throw wrongArgument("frames must be an array or another iterable; put a lone one in brackets");
  }
  const work = () => encodeAll(frames, ...withoutRate(options));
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
