// The entry point lzgif/decode, which has no encoder. types.d.ts describes what it exports.
import {
  COMMON,
  READING,
  checkOptions,
  feed,
  noteDamage,
  wholeNumber,
  wholeOf,
} from "./arguments.js";
import { MODULE } from "./built-decoder.js";
import { Job, abandoned, embeddedModule } from "./job.js";
import { IS_PAGE, framesOf, toFrame } from "./reading.js";

export { LzgifError } from "./errors.js";

/** @typedef {typeof import("./types.js")} Api */

const module = embeddedModule("decoder", MODULE);

/** @param {import("./types.js").Source} gif @param {import("./types.js").DecodeOptions} options */
export async function* decode(gif, options = {}) {
  const limits = checkOptions(options, [...READING, "reuse"]);
  yield* framesOf({ module, needsWorker: IS_PAGE, limits }, gif, options);
}

/** @param {Job} job @param {import("./types.js").Source} gif @returns {ReturnType<Api["info"]>} */
async function probe(job, gif) {
  await job.wait(wholeOf(gif, job).then((bytes) => feed(job, bytes, true)));
  return job.call("probe", []);
}

/** @type {Api["info"]} */
export async function info(gif, options = {}) {
  const job = new Job(
    { module, needsWorker: false, limits: checkOptions(options, COMMON) },
    options,
  );
  return probe(job, gif).finally(() => job.end());
}

/** @type {Api["open"]} */
export async function open(gif, options = {}) {
  const job = new Job(
    { module, needsWorker: IS_PAGE, limits: checkOptions(options, READING) },
    options,
  );
  const facts = await probe(job, gif);
  let hasWarned = false;
  /** @param {number} number */
  async function frame(number) {
    const found = await job.call("next", [
      false,
      wholeNumber("a frame", number, 0, facts.frameCount - 1),
    ]);
    if (options.strict || !hasWarned) noteDamage(found.damage, options);
    hasWarned ||= found.damage !== "";
    // Only ImageData wants the clamped kind, which some of Node's calls refuse.
    const data = "ImageData" in globalThis ? found.data : new Uint8Array(found.data.buffer);
    return toFrame({ ...found, data });
  }
  abandoned.register(frame, job);
  return { ...facts, frame, close: () => job.end() };
}
