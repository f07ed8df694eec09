// A job has a host to itself. One that ends well passes it on, and any other end stops it.
import { wrongArgument } from "./errors.js";
import { startLocalHost, startWorkerHost } from "./hosts.js";

/** @typedef {import("./hosts.js").Host} Host */

// An instance's memory never shrinks, so one that has grown large or stands idle is let go.
const MOST_IDLE_BYTES = 256 << 20;
const IDLE_MS = 3000;

/** @type {Map<Host, any>} */
const idle = new Map();

/** @param {Host} host */
function park(host) {
  host.onProgress = () => {};
  /** @type {any} */
  const timer = setTimeout(() => idle.delete(host) && host.stop(), IDLE_MS);
  timer.unref?.();
  idle.set(host, timer);
}

/** Where a page's policy forbids workers, slow is better than nothing. @param {boolean} isWorker */
async function findHost(isWorker) {
  for (const [host, timer] of idle) {
    if (host.isWorker !== isWorker) continue;
    clearTimeout(timer);
    idle.delete(host);
    return host;
  }
  return isWorker ? startWorkerHost().catch(startLocalHost) : startLocalHost();
}

export class Job {
  /**
   * @param {boolean} needsWorker
   * @param {import("./options.js").Checked} options
   */
  constructor(needsWorker, { settings, palette, signal, onProgress }) {
    signal?.throwIfAborted();
    /** @type {{ reason: unknown } | undefined} */
    this.ending = undefined;
    /** @type {Set<(reason: unknown) => void>} */
    this.rejections = new Set();
    this.signal = signal;
    this.onAbort = () => this.stop(signal?.reason);
    signal?.addEventListener("abort", this.onAbort);
    /** @type {Promise<Host> | undefined} */
    this.host = findHost(needsWorker).then(async (host) => {
      host.onProgress = (progress) => this.report(progress, onProgress);
      await host.call("start", [settings, palette]);
      return host;
    });
    this.host.catch((error) => this.stop(error));
  }

  /**
   * @param {import("./types.js").Progress} progress
   * @param {import("./types.js").CodingOptions["onProgress"]} onProgress
   */
  report(progress, onProgress) {
    try {
      if (!this.ending) onProgress?.(progress);
    } catch (error) {
      this.stop(error);
    }
  }

  /**
   * Calls are made in the order given, whether or not each is awaited.
   * @param {string} method @param {unknown[]} values @param {any[]} [transfer]
   * @returns {Promise<any>}
   */
  call(method, values, transfer) {
    return new Promise((resolve, reject) => {
      if (!this.host) return reject(this.ending?.reason);
      this.rejections.add(reject);
      this.host
        .then((host) => this.ending ?? host.call(method, values, transfer))
        .then(resolve, (error) => this.stop(error))
        .finally(() => this.rejections.delete(reject));
    });
  }

  /** @param {unknown} reason for the calls that wait, and for any later one */
  stop(reason) {
    this.leave(reason)?.then((host) => host.stop(), () => {});
  }

  async end() {
    const bytes = await this.call("end", []);
    const host = await this.leave(wrongArgument("the encoder has finished"));
    if (host && bytes <= MOST_IDLE_BYTES) park(host);
    else host?.stop();
  }

  /** @param {unknown} reason */
  leave(reason) {
    const { host } = this;
    this.host = undefined;
    this.ending ??= { reason };
    this.signal?.removeEventListener("abort", this.onAbort);
    for (const reject of this.rejections) reject(this.ending.reason);
    return host;
  }
}

/** @type {(() => void)[]} */
const queue = [];
let running = 0;

/**
 * For work that waits on nothing else. A thousand files at once must not start a thousand workers.
 * @template T
 * @param {AbortSignal | undefined} signal
 * @param {() => Promise<T>} work
 */
export async function inTurn(signal, work) {
  signal?.throwIfAborted();
  if (running < (globalThis.navigator?.hardwareConcurrency ?? 4)) running++;
  else await waitForTurn(signal);
  try {
    return await work();
  } finally {
    const next = queue.shift();
    if (next) next();
    else running--;
  }
}

/** @param {AbortSignal | undefined} signal @returns {Promise<void>} */
function waitForTurn(signal) {
  return new Promise((resolve, reject) => {
    const giveUp = () => {
      queue.splice(queue.indexOf(begin), 1);
      reject(signal?.reason);
    };
    const begin = () => {
      signal?.removeEventListener("abort", giveUp);
      resolve();
    };
    signal?.addEventListener("abort", giveUp);
    queue.push(begin);
  });
}
