// Frames to a job of the converter, and its GIF back. The converter page uses this too.
import { itemsOf, noteDamage } from "./arguments.js";
import { MODULE } from "./built-converter.js";
import { joined } from "./engine.js";
import { wrongArgument } from "./errors.js";
import { durationOf, pictureOf } from "./frames.js";
import { Job, embeddedModule } from "./job.js";
import { ENCODING, settingsOf } from "./options.js";

/**
 * @typedef {typeof import("./types.js")} Api
 * @typedef {import("./types.js").Encoder} PublicEncoder
 * @typedef {import("./types.js").EncodeOptions} EncodeOptions
 * @typedef {import("./types.js").Result} Result
 */

export const module = embeddedModule("converter", MODULE);

/**
 * @param {Job} job @param {import("./types.js").ReadOptions} options
 * @returns {Promise<{ data: Uint8Array<ArrayBuffer>, result: Result }>}
 */
export async function finish(job, options) {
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
export function described(bytes, result) {
  for (const [name, value] of Object.entries(result)) Object.defineProperty(bytes, name, { value });
  return /** @type {import("./types.js").Gif} */ (bytes);
}

/**
 * @param {EncodeOptions} options  As in the library, `fps` resamples the frames that have a time.
 * @param {number} usualDuration  For those that have none, or 0.
 */
export function startEncoding(options, usualDuration) {
  const settings = settingsOf(options, ENCODING);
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

/**
 * @param {Parameters<Api["encode"]>[0]} frames
 * @param {EncodeOptions} options
 */
export async function encodeAll(frames, options, usualDuration = 0) {
  const { job, add } = startEncoding(options, usualDuration);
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
