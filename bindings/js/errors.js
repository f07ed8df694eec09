/** @typedef {import("./types.js").LzgifError} PublicError */

/** @implements {PublicError} */
export class LzgifError extends Error {
  /** @param {string} code @param {string} message */
  constructor(code, message) {
    super(message);
    this.name = "LzgifError";
    this.code = code;
  }
}

/** @param {{ code?: string, message: string }} failure */
export function toError({ code, message }) {
  return new LzgifError(code ?? "INTERNAL", message);
}

/** @param {string} message */
export function wrongArgument(message) {
  return new LzgifError("ARGUMENT", message);
}
