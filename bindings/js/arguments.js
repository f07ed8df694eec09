// What both entry points take: names of options, limits, and a GIF in its several forms.
import { joined } from "./engine.js";
import { LzgifError, wrongArgument } from "./errors.js";

/**
 * @typedef {import("./types.js").Source} Source
 * @typedef {import("./job.js").Job} Job
 */

const LIMITS = ["maxPixels", "maxFrames", "maxWork", "maxMetadata", "maxMemory"];
export const COMMON = ["signal", ...LIMITS];
export const READING = [...COMMON, "strict", "onWarning"];

/** By its tag, since it may come from another window. @param {unknown} value */
export function kindOf(value) {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** @param {string} name @param {unknown} value */
export function wholeNumber(name, value, least = 1, most = Number.MAX_SAFE_INTEGER) {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) {
    return value;
  }
  const range = most > 2 ** 32 ? `of ${least} or more` : `from ${least} to ${most}`;
  throw wrongArgument(`${name} must be a whole number ${range}, not ${String(value)}`);
}

/** Returns the limits, with 0 for a default. @param {any} options @param {string[]} known */
export function checkOptions(options, known) {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw wrongArgument(`${unknown} is not among ${known.join(", ")}`);
  return LIMITS.map((name) => (options[name] === undefined ? 0 : wholeNumber(name, options[name])));
}

/** @param {string} message @param {import("./types.js").ReadOptions} options */
export function noteDamage(message, { strict, onWarning }) {
  if (message && strict) throw new LzgifError("DAMAGED", `the GIF is damaged: ${message}`);
  if (message) onWarning?.({ code: "DAMAGED", message });
}

/** It may be the caller's own memory. Undefined if it has to be read. @param {unknown} gif */
export function bytesAtHand(gif) {
  if (kindOf(gif) === "Uint8Array") return /** @type {Uint8Array} */ (gif);
  if (kindOf(gif) === "ArrayBuffer") return new Uint8Array(/** @type {ArrayBuffer} */ (gif));
}

/**
 * Not every browser's streams are iterable.
 * @param {any} source @returns {AsyncIterator<unknown>}
 */
function iteratorOf(source) {
  if (source?.getReader) {
    const reader = source.getReader();
    return { next: () => reader.read(), return: () => reader.cancel() };
  }
  if (source?.[Symbol.asyncIterator]) return source[Symbol.asyncIterator]();
  if (source?.[Symbol.iterator] && typeof source === "object") return source[Symbol.iterator]();
  throw wrongArgument(`a GIF must be bytes, a Blob or a stream, not ${kindOf(source)}`);
}

/**
 * As `for await` would, but it does not wait for the source once the job has been stopped.
 * @param {unknown} source
 * @param {Job} job
 * @returns {AsyncGenerator<any, void>}
 */
export async function* itemsOf(source, job) {
  const iterator = iteratorOf(source);
  /** @type {IteratorResult<unknown> | undefined} */
  let item;
  try {
    while (!(item = await job.wait(iterator.next())).done) yield await job.wait(item.value);
  } finally {
    if (!item?.done) (async () => iterator.return?.())().catch(() => {});
  }
}

/** @param {any} gif @param {Job} job @returns {AsyncGenerator<Uint8Array, void>} */
export async function* piecesOf(gif, job) {
  const whole = bytesAtHand(
    /^(Blob|File)$/.test(kindOf(gif)) ? await job.wait(gif.arrayBuffer()) : gif,
  );
  if (whole) return yield whole;
  for await (const piece of itemsOf(kindOf(gif) === "Response" ? gif.body : gif, job)) {
    const bytes = bytesAtHand(piece);
    if (!bytes) throw wrongArgument(`a GIF's stream must have bytes, not ${kindOf(piece)}`);
    yield bytes;
  }
}

/**
 * Posting a view would copy all of the buffer behind it, so a worker gets a copy of its own.
 * @param {Job} job @param {Uint8Array} given @param {boolean} isLast
 */
export function feed(job, given, isLast) {
  const bytes = job.plan.needsWorker ? new Uint8Array(given) : given;
  return job.call("feed", [bytes, isLast], [bytes.buffer]);
}

/** @param {Source} gif @param {Job} job */
export async function wholeOf(gif, job) {
  const pieces = [];
  for await (const piece of piecesOf(gif, job)) pieces.push(piece);
  return pieces.length === 1 ? pieces[0] : joined(pieces);
}
