import type { OptimizeOptions } from "./types.js";

/** An imagemin plugin. Files that are not GIFs pass through. */
export default function imageminLzgif(
  options?: OptimizeOptions,
): (input: Uint8Array) => Promise<Uint8Array>;
