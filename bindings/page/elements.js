// The page's elements by their ids, and how it writes numbers.

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @param {string} id */
export const canvas = (id) => /** @type {HTMLCanvasElement} */ (element(id));

/** @param {string} id */
export const number = (id) => Number(input(id).value) || 0;

/** @param {string} id @param {Partial<Record<"value" | "max", number | string>>} properties */
export const set = (id, properties) => Object.assign(input(id), properties);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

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

/** "2.40", or "5:03.00". @param {number} milliseconds */
export function clockTime(milliseconds) {
  const hundredths = Math.round(milliseconds / 10);
  const [minutes, seconds] = [Math.floor(hundredths / 6000), (hundredths % 6000) / 100];
  return minutes > 0 ? `${minutes}:${seconds.toFixed(2).padStart(5, "0")}` : seconds.toFixed(2);
}

/** @param {number} milliseconds */
export const describeTime = (milliseconds) => clockTime(milliseconds).replace(/^[^:]*$/, "$& s");

/** @param {number} count @param {string} thing */
export const counted = (count, thing) => `${count} ${thing}${count === 1 ? "" : "s"}`;

/**
 * While one call runs, only the latest of those that follow is kept.
 * @param {(value: number) => Promise<unknown>} work  It must not fail.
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
      await work(next);
    }
    isBusy = false;
  };
}
