// Work that waits on nothing else takes turns, so that a thousand files are not in memory at once.
import { CORES } from "./hosts.js";

/** In the order of their arrival. @type {Set<() => void>} */
const queue = new Set();
let running = 0;

/**
 * @template T
 * @param {AbortSignal | undefined} signal
 * @param {() => Promise<T>} work
 */
export async function inTurn(signal, work) {
  signal?.throwIfAborted();
  if (running < CORES) running++;
  else await waitForTurn(signal);
  try {
    return await work();
  } finally {
    const [next] = queue;
    if (queue.delete(next)) next();
    else running--;
  }
}

/** @param {AbortSignal | undefined} signal @returns {Promise<void>} */
function waitForTurn(signal) {
  return new Promise((resolve, reject) => {
    const giveUp = () => {
      queue.delete(begin);
      reject(signal?.reason);
    };
    const begin = () => {
      signal?.removeEventListener("abort", giveUp);
      resolve();
    };
    signal?.addEventListener("abort", giveUp);
    queue.add(begin);
  });
}
