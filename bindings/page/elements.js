// The page's elements by their ids, and how it writes numbers.

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @param {string} id */
export const canvas = (id) => /** @type {HTMLCanvasElement} */ (element(id));

/** A file's name is never markup. @param {string} id @param {string} text */
export function say(id, text) {
  element(id).textContent = text;
}

/** @param {number} bytes */
export function describeSize(bytes) {
  if (bytes < 1000) return `${bytes} bytes`;
  const [amount, unit] = bytes < 999_500 ? [bytes / 1e3, "kB"] : [bytes / 1e6, "MB"];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

/** @param {number} milliseconds */
export const describeTime = (milliseconds) => `${(milliseconds / 1000).toFixed(2)} s`;

/** @param {number} count @param {string} thing */
export const counted = (count, thing) => `${count} ${thing}${count === 1 ? "" : "s"}`;

/**
 * While one call runs, only the latest of those that follow is kept.
 * @param {(value: number) => Promise<unknown>} work
 */
export function latestOnly(work) {
  /** @type {number | undefined} */
  let wanted;
  let isBusy = false;
  /** @param {number} value */
  return async (value) => {
    wanted = value;
    if (isBusy) return;
    isBusy = true;
    while (wanted !== undefined) {
      const next = wanted;
      wanted = undefined;
      await work(next).catch((error) => say("error", error.message));
    }
    isBusy = false;
  };
}
