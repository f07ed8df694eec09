import { optimize } from "./index.js";

/**
 * As in gifsicle, `interlaced` is for the first frame of an optimized file. Every level of
 * gifsicle's is met by the default effort.
 * @type {typeof import("./imagemin.js").default}
 */
export default ({ interlaced, ...options } = {}) => {
  delete options.optimizationLevel;
  return async (input) => {
    if (String.fromCharCode(...input.subarray(0, 4)) !== "GIF8") return input;
    const gif = await optimize(input, { interlaceFirst: interlaced, ...options });
    // Older plugins further down the list insist on a Buffer.
    return Buffer.from(gif.buffer, gif.byteOffset, gif.byteLength);
  };
};
