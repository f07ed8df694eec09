/** A GIF's bytes. Node's Buffer is a Uint8Array. */
export type Source = Uint8Array | ArrayBuffer | Blob;

/** ImageData is one. */
export interface Frame {
  /** sRGB rows with no gap: 4 bytes a pixel (RGBA), 3 (RGB) or 1 (grey). */
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
  /** In milliseconds. By default it follows `fps`. */
  duration?: number;
}

export interface DecodedFrame extends Frame {
  /** The whole canvas as RGBA, as a browser shows it. */
  data: Uint8ClampedArray;
  duration: number;
}

export interface Info {
  width: number;
  height: number;
  frameCount: number;
  /** Of one play, in milliseconds. */
  duration: number;
  /** 0 is for ever. */
  plays: number;
}

export interface Progress {
  /** Of the source, that this pass has finished with. It may have a fraction. */
  frames: number;
  /** Of this pass's GIF so far. */
  bytes: number;
  /** From 0. A size limit takes several, and `optimize` may go over the frames again in one. */
  pass: number;
}

/** The limits default to the C library's. Each has an error code of its own. */
export interface CommonOptions {
  signal?: AbortSignal;
  maxPixels?: number;
  maxFrames?: number;
  maxWork?: number;
  maxMetadata?: number;
  maxMemory?: number;
}

export interface CodingOptions extends CommonOptions {
  /** 1 to 100. By default frames are exact for as long as they fit GIF, and else have 80. */
  quality?: number;
  /** 1 to 5: time spent on making the file small. Default 3. */
  effort?: number;
  /** In bytes. Gives the best picture that fits. */
  maxSize?: number;
  /** 2 to 256: the most in a palette. */
  colors?: number;
  /** 0 to 100. Default 100. */
  dither?: number;
  /** 0 is for ever, which is an animation's default. */
  plays?: number;
  /** The only colours to use, at three bytes each. */
  palette?: ArrayLike<number>;
  onePalette?: boolean;
  wholeFrames?: boolean;
  keepDuplicates?: boolean;
  onProgress?: (progress: Progress) => void;
}

export interface EncodeOptions extends CodingOptions {
  /** For frames that have no duration. Default 10. */
  fps?: number;
}

export interface OptimizeOptions extends CodingOptions {
  /** Drop comments, ICC, XMP and other extensions. */
  strip?: boolean;
  /** Fail with the code DAMAGED, rather than go on with what can be shown. */
  strict?: boolean;
}

export interface DecodeOptions extends CommonOptions {
  /** Fail with the code DAMAGED, after the frames that can be shown. */
  strict?: boolean;
  /** Faster, but each frame's `data` is only lent, to read until the next is asked for. */
  reuse?: boolean;
}

export class LzgifError extends Error {
  constructor(code: string, message: string);
  /** ARGUMENT, NOT_GIF, DAMAGED, DOES_NOT_FIT, PIXEL_LIMIT, or another status of the library's. */
  readonly code: string;
}

/** Makes a GIF a frame at a time, in memory that does not grow with their number. */
export class Encoder {
  constructor(options?: EncodeOptions);
  /** Copies the frame at once. Gives the file's next bytes, which are often none. */
  add(frame: Frame): Promise<Uint8Array>;
  /** Gives the rest of the file. */
  finish(): Promise<Uint8Array>;
  /** Stops early. After `finish` or an error it does nothing. */
  close(): void;
}

export function encode(
  frames: Iterable<Frame> | AsyncIterable<Frame>,
  options?: EncodeOptions,
): Promise<Uint8Array>;

export function decode(gif: Source, options?: DecodeOptions): AsyncGenerator<DecodedFrame, void>;

/** Lossless and never larger, unless the options ask otherwise. */
export function optimize(gif: Source, options?: OptimizeOptions): Promise<Uint8Array>;

/** Decodes no pixel. */
export function info(gif: Source, options?: CommonOptions): Promise<Info>;
