// The two places where an engine can run: the caller's own thread, or one of a pool of workers.
// Jobs share a worker once the pool is full, so none of them waits for another to end.
import { ENGINE_SOURCE } from "./built-decoder.js";
import { Engine } from "./engine.js";
import { toError } from "./errors.js";

/**
 * @typedef {(progress: import("./types.js").Progress) => void} Listener
 * @typedef {object} Host
 * @property {Map<number, Listener>} jobs
 * @property {(job: number, method: string, values: unknown[], transfer?: any[]) => any} call
 * @property {(job: number) => void} leave  It ends the job, even in the middle of a call.
 * @typedef {import("./engine.js").Port & { terminate(): unknown, ref?(): void, unref?(): void }}
 *   Thread
 * @typedef {(onMessage: (message: any) => void, onError: (error: any) => void) =>
 *   Thread | Promise<Thread>} Spawn
 */

export const CORES = globalThis.navigator?.hardwareConcurrency ?? 4;
const IDLE_MS = 3000;
// A call that ends within this costs less than a new worker does.
const PATIENCE_MS = 50;

const localEngine = new Engine((job, progress) => localHost.jobs.get(job)?.(progress));

/** @type {Host} */
export const localHost = {
  jobs: new Map(),
  call(job, method, values) {
    try {
      return localEngine.call(job, method, values);
    } catch (/** @type {any} */ error) {
      throw toError(error);
    }
  },
  leave(job) {
    this.jobs.delete(job);
    localEngine.end(job);
  },
};

/** @type {string | undefined} */
let workerUrl;

/** @type {Spawn} */
function spawnOnTheWeb(onMessage, onError) {
  const start = "const take = serve(self); onmessage = (event) => take(event.data);";
  workerUrl ??= URL.createObjectURL(new Blob([ENGINE_SOURCE, start], { type: "text/javascript" }));
  const worker = new Worker(workerUrl);
  worker.onmessage = (event) => onMessage(event.data);
  worker.onerror = onError;
  return worker;
}

/** @type {(...callbacks: Parameters<Spawn>) => Promise<Thread>} */
async function spawnInNode(onMessage, onError) {
  // Bundlers for the web would try to find a name that they can see.
  const name = ["node", "worker_threads"].join(":");
  const threads = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  const start = `import("${name}").then(({ parentPort: port }) => port.on("message", serve(port)))`;
  const worker = new threads.Worker(`${ENGINE_SOURCE};${start}`, { eval: true, execArgv: [] });
  return worker.on("message", onMessage).on("error", onError);
}

/** A timer that does not keep Node running. @param {() => void} act @param {number} time */
function later(act, time) {
  /** @type {any} */
  const timer = setTimeout(act, time);
  timer.unref?.();
  return timer;
}

// With those that are stopping, since their threads and their memory are still there.
/** @type {Set<WorkerHost>} */
const pool = new Set();

/** @implements {Host} */
class WorkerHost {
  /** @type {Host["jobs"]} */
  jobs = new Map();
  /** @type {Map<number, { resolve(result: unknown): void, reject(error: Error): void }>} */
  waiting = new Map();
  tickets = 0;
  /** @type {Promise<unknown> | undefined} */
  stopped;
  /** @type {any} */
  timer;

  constructor() {
    const spawn = typeof Worker === "function" ? spawnOnTheWeb : spawnInNode;
    const start = async () => spawn(this.take.bind(this), (error) => this.stop(error.message));
    this.thread = start();
    this.thread.catch((error) => this.stop(error.message));
    pool.add(this);
  }

  /** @param {{ job: number, progress?: any, ticket: number, error?: any, result?: any }} message */
  take({ job, progress, ticket, error, result }) {
    if (progress) return this.jobs.get(job)?.(progress);
    const caller = this.waiting.get(ticket);
    this.waiting.delete(ticket);
    if (error) caller?.reject(toError(error));
    else caller?.resolve(result);
    this.thread.then((thread) => this.waiting.size === 0 && thread.unref?.());
    this.plan();
  }

  /** @type {Host["call"]} */
  call(job, method, values, transfer) {
    return new Promise((resolve, reject) => {
      const ticket = this.tickets++;
      if (this.stopped) throw toError({ message: "the worker has failed" });
      this.waiting.set(ticket, { resolve, reject });
      this.thread
        .then((thread) => {
          thread.ref?.();
          thread.postMessage({ ticket, job, method, values }, transfer);
        })
        .catch((error) => this.take({ job, ticket, error }));
    });
  }

  /** @param {number} job */
  leave(job) {
    this.jobs.delete(job);
    this.call(job, "end", []).catch(() => {});
    this.plan();
  }

  /**
   * With no job left, it is stopped:
   * soon if it is still at work, and else once it has been idle.
   */
  plan() {
    clearTimeout(this.timer);
    const stop = () => this.jobs.size === 0 && this.stop();
    if (this.jobs.size === 0) this.timer = later(stop, this.waiting.size ? PATIENCE_MS : IDLE_MS);
  }

  stop(message = "the worker has failed") {
    const ended = () => pool.delete(this);
    this.stopped ??= this.thread.then((thread) => thread.terminate()).then(ended, ended);
    for (const caller of this.waiting.values()) caller.reject(toError({ message }));
    this.waiting.clear();
  }
}

/**
 * Puts the job on the worker that has the fewest.
 * @param {number} job @param {Listener} listener @returns {Promise<Host>}
 */
export async function joinWorker(job, listener) {
  for (;;) {
    const live = [...pool].filter((host) => !host.stopped);
    const [best] = live.sort(
      (a, b) => a.jobs.size - b.jobs.size || a.waiting.size - b.waiting.size,
    );
    const isFree = best?.jobs.size === 0;
    if (isFree && best.waiting.size > 0) {
      // It is ending a call that nobody waits for, and will soon be idle or stopped.
      await new Promise((resolve) => setTimeout(resolve, 1));
    } else if (isFree || pool.size < CORES || best) {
      const host = isFree || pool.size >= CORES ? best : new WorkerHost();
      host.jobs.set(job, listener);
      return host;
    } else {
      await Promise.race([...pool].map((host) => host.stopped));
    }
  }
}
