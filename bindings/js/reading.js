// Frames from a job, for the decoder and for the editor.
import { bytesAtHand, feed, noteDamage, piecesOf, wholeOf } from "./arguments.js";
import { Job, abandoned } from "./job.js";

/** @typedef {import("./types.js").DecodedFrame} DecodedFrame */

// Reading is so quick that a worker's messages would take most of the time. Only a page's thread
// needs one, and any other is given a turn this often.
export const IS_PAGE = typeof document !== "undefined";
const TURN_MS = 16;

/** @type {PropertyDescriptor & ThisType<DecodedFrame>} */
const IMAGE_DATA = {
  get() {
    return new ImageData(/** @type {ImageDataArray} */ (this.data), this.width, this.height);
  },
};

/** @param {DecodedFrame} found @returns {DecodedFrame} */
export function toFrame({ data, width, height, duration }) {
  /** @type {any} */
  const frame = { data, width, height, duration };
  return Object.defineProperty(frame, "imageData", IMAGE_DATA);
}

/**
 * @param {import("./job.js").Plan} plan
 * @param {import("./types.js").Source} gif
 * @param {import("./types.js").DecodeOptions} options
 */
export async function* framesOf(plan, gif, options) {
  const lends = options.reuse && !plan.needsWorker;
  const job = new Job({ ...plan, lends }, options);
  const pieces = piecesOf(gif, job);
  const owner = {};
  abandoned.register(owner, job, owner);
  let due = performance.now() + TURN_MS;
  try {
    // The editor needs all of the file at once.
    if (plan.settings || bytesAtHand(gif)) await feed(job, await wholeOf(gif, job), true);
    for (;;) {
      const found = await job.call("next", [lends]);
      if (found && !found.data) return noteDamage(found.damage, options);
      if (found) {
        yield toFrame(found);
      } else {
        const { value, done } = await pieces.next();
        await feed(job, value ?? new Uint8Array(), !!done);
      }
      if (!plan.needsWorker && performance.now() > due) {
        await new Promise((resolve) => setTimeout(resolve));
        due = performance.now() + TURN_MS;
      }
    }
  } finally {
    abandoned.unregister(owner);
    job.end();
    await pieces.return();
  }
}
