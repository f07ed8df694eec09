// The two places where an engine can run: a worker, or the caller's own thread.
import { Engine } from "./engine.js";
import { toError } from "./errors.js";
import { ENGINE_SOURCE, MODULE } from "./built.js";

/**
 * @typedef {object} Host
 * @property {(method: string, values: unknown[], transfer?: any[]) => any} call
 * @property {(progress: import("./types.js").Progress) => void} onProgress
 * @property {() => void} stop  At once, with all of its memory. Calls that wait never end.
 * @property {boolean} isWorker
 */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

// The module is inside the script, so that no bundler has to be told of a second file.
function compile() {
  return (compiled ??= (async () => {
    const packed = Uint8Array.from(atob(MODULE), (character) => character.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(stream).arrayBuffer());
  })());
}

/** @returns {Promise<Host>} */
export async function startLocalHost() {
  /** @type {any} */
  const engine = await Engine.create(await compile(), (progress) => host.onProgress(progress));
  /** @type {Host} */
  const host = {
    call(method, values) {
      try {
        return engine[method](...values);
      } catch (/** @type {any} */ error) {
        throw toError(error);
      }
    },
    onProgress() {},
    stop() {},
    isWorker: false,
  };
  return host;
}

/**
 * @typedef {import("./engine.js").Port & { terminate(): unknown, ref?(): void, unref?(): void }}
 *   Thread
 * @typedef {(onMessage: (message: any) => void, onError: (error: any) => void) =>
 *   Thread | Promise<Thread>} Spawn
 */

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

/** An idle worker does not keep Node running. @returns {Promise<Host>} */
export async function startWorkerHost() {
  /** @type {{ resolve(result: unknown): void, reject(error: Error): void }[]} */
  const waiting = [];
  /** @param {{ progress?: any, error?: any, result?: unknown }} message */
  const onMessage = ({ progress, error, result }) => {
    if (progress) return host.onProgress(progress);
    const caller = waiting.shift();
    if (waiting.length === 0) thread.unref?.();
    return error ? caller?.reject(toError(error)) : caller?.resolve(result);
  };
  /** @param {{ message?: string }} error */
  const onError = ({ message = "the worker has failed" }) => {
    for (const caller of waiting.splice(0)) caller.reject(toError({ message }));
  };
  /** @type {(message: unknown, transfer?: any[]) => Promise<unknown>} */
  const send = (message, transfer) =>
    new Promise((resolve, reject) => {
      waiting.push({ resolve, reject });
      thread.ref?.();
      thread.postMessage(message, transfer);
    });
  /** @type {Host} */
  const host = {
    call: (method, values, transfer) => send({ method, values }, transfer),
    onProgress() {},
    stop: () => void thread.terminate(),
    isWorker: true,
  };
  const module = await compile();
  const spawn = typeof Worker === "function" ? spawnOnTheWeb : spawnInNode;
  const thread = await spawn(onMessage, onError);
  await send(module).catch((error) => {
    host.stop();
    throw error;
  });
  return host;
}
