import { optimize } from "./index.js";

/** @type {typeof import("./imagemin.js").default} */
export default (options) => async (input) => {
  if (String.fromCharCode(...input.subarray(0, 4)) !== "GIF8") return input;
  const gif = await optimize(input, options);
  // Older plugins further down the list insist on a Buffer.
  return Buffer.from(gif.buffer, gif.byteOffset, gif.byteLength);
};
