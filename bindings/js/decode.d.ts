import type { DecodeOptions, DecodedFrame, Source } from "./types.js";

export { LzgifError, info, open } from "./types.js";

/** As in the whole package, but with no edits. */
export function decode(gif: Source, options?: DecodeOptions): AsyncGenerator<DecodedFrame, void>;
