import type { OptimizeOptions } from "./types.js";

/** Beside our own, it takes those of imagemin-gifsicle. */
export interface PluginOptions extends OptimizeOptions {
  interlaced?: boolean;
  /** It has no effect; `effort` is ours. */
  optimizationLevel?: number;
}

/** An imagemin plugin. Files that are not GIFs pass through. */
export default function imageminLzgif(
  options?: PluginOptions,
): (input: Uint8Array) => Promise<Uint8Array>;
