// What goes wrong, in the page's own words. A browser's own message is never shown.
import { LzgifError } from "../js/index.js";

const TOO_MUCH = "Trim it, or lower the width or the frame rate.";

/** @type {Record<string, string>} */
const ADVICE = {
  DOES_NOT_FIT: "It does not fit, however much is given up. Raise the limit, or trim it.",
  MEMORY: `There is not enough memory. ${TOO_MUCH}`,
};

/** Its message is written for the user. */
export class Trouble extends Error {}

/** @param {File} file */
export const nameOf = (file) => `“${file.name}”`;

/** @param {File} file @param {string} advice */
export function unreadable(file, advice) {
  return new Trouble(`This browser cannot read ${nameOf(file)}. ${advice}`);
}

/** @param {unknown} error */
export function explain(error) {
  if (error instanceof Trouble) return error.message;
  if (error instanceof LzgifError && error.code !== "INTERNAL") {
    return ADVICE[error.code] ?? `The GIF cannot be made: ${error.message}.`;
  }
  console.error(error);
  return error instanceof DOMException && /^Not(Readable|Found)/.test(error.name)
    ? "A file has been changed or moved. Open it again."
    : `This browser could not finish. ${TOO_MUCH}`;
}
