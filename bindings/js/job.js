// A job is a series of calls to one task, on a host that it may share.
import { toError, wrongArgument } from "./errors.js";
import { joinWorker, localHost } from "./hosts.js";

/**
 * @typedef {import("./hosts.js").Host} Host
 * @typedef {{ name: string, compile(): Promise<WebAssembly.Module> }} Module
 * @typedef {object} Plan
 * @property {Module} module
 * @property {boolean} needsWorker
 * @property {boolean} [lends]  Its frames are views of the module's memory.
 * @property {number[]} [limits]  For the decoder.
 * @property {import("./engine.js").Settings} [settings]  For the converter.
 */

/**
 * It is inside the script, so that no bundler has to be told of a second file.
 * @param {string} name @param {string} text @returns {Module}
 */
export function embeddedModule(name, text) {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;
  async function compile() {
    const packed = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(stream).arrayBuffer());
  }
  return { name, compile: () => (compiled ??= compile()) };
}

/** For a job whose owner is dropped without a word. @type {FinalizationRegistry<Job>} */
export const abandoned = new FinalizationRegistry((job) => job.stop(undefined));

let jobCount = 0;

export class Job {
  number = jobCount++;
  /** @type {{ reason: unknown } | undefined} */
  ending;
  /** @type {Set<(reason: unknown) => void>} */
  rejections = new Set();
  /** @type {Promise<Host> | undefined} */
  host;

  /**
   * It takes no host until its first call.
   * @param {Plan} plan
   * @param {Pick<import("./types.js").CodingOptions, "signal" | "onProgress">} options
   */
  constructor(plan, { signal, onProgress }) {
    signal?.throwIfAborted();
    this.plan = plan;
    this.signal = signal;
    this.onAbort = () => this.stop(signal?.reason);
    signal?.addEventListener("abort", this.onAbort);
    /** @type {import("./hosts.js").Listener} */
    this.report = (progress) => {
      try {
        if (!this.ending) onProgress?.(progress);
      } catch (error) {
        this.stop(error);
      }
    };
  }

  /** Where a page's policy forbids workers, slow is better than nothing. */
  async findHost() {
    const { module, needsWorker, limits = [], settings, lends } = this.plan;
    const values = [module.name, await module.compile(), limits, lends];
    /** @param {Host} host */
    const startOn = async (host) => {
      host.jobs.set(this.number, this.report);
      try {
        await host.call(this.number, "start", values);
        return host;
      } catch (/** @type {any} */ error) {
        host.leave(this.number);
        throw toError(error);
      }
    };
    const inWorker = needsWorker && joinWorker(this.number, this.report).then(startOn);
    const host = await (inWorker ? inWorker.catch(() => startOn(localHost)) : startOn(localHost));
    try {
      if (settings) await host.call(this.number, "set", [settings]);
    } catch (error) {
      this.stop(error);
    }
    return host;
  }

  /**
   * Settles as the promise does, unless the job is stopped first. A failure stops it.
   * @template T
   * @param {T | Promise<T>} promise
   * @returns {Promise<T>}
   */
  wait(promise) {
    return new Promise((resolve, reject) => {
      if (this.ending) reject(this.ending.reason);
      this.rejections.add(reject);
      Promise.resolve(promise)
        .then(resolve, (error) => this.stop(error))
        .finally(() => this.rejections.delete(reject));
    });
  }

  /**
   * Calls are made in the order given, whether or not each is awaited.
   * @param {string} method @param {unknown[]} values @param {any[]} [transfer]
   * @returns {Promise<any>}
   */
  call(method, values, transfer) {
    if (this.ending) return Promise.reject(this.ending.reason);
    this.host ??= this.findHost();
    return this.wait(
      this.host.then((host) => this.ending ?? host.call(this.number, method, values, transfer)),
    );
  }

  /** @param {unknown} reason for the calls that wait, and for any later one */
  stop(reason) {
    if (this.ending) return;
    this.ending = { reason };
    this.signal?.removeEventListener("abort", this.onAbort);
    for (const reject of this.rejections) reject(reason);
    this.host?.then(
      (host) => host.leave(this.number),
      () => {},
    );
  }

  end() {
    this.stop(wrongArgument("it has finished"));
  }
}
