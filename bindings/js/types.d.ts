/** A GIF's bytes. Node's Buffer is a Uint8Array, and its streams are async iterables. */
export type Source =
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>;

/** A frame's time, in milliseconds, by either name. By default it follows `fps`. */
export interface Timing {
  duration?: number;
  delay?: number;
}

/** ImageData is one. */
export interface Frame extends Timing {
  /** sRGB rows with no gap: 4 bytes a pixel (RGBA), 3 (RGB) or 1 (grey). */
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}

/** Pixels; or a canvas, its context, an ImageBitmap, a VideoFrame, or an image or video element. */
export type Picture =
  | Frame
  | { width: number; height: number; getContext: unknown }
  | { width: number; height: number; close(): void }
  | { canvas: unknown }
  | { displayWidth: number }
  | { naturalWidth: number }
  | { videoWidth: number };

export interface DecodedFrame extends Frame {
  /** The whole canvas as RGBA, as a browser shows it. */
  data: Uint8ClampedArray;
  duration: number;
  /** The same pixels, for a context's `putImageData`. It needs a platform that has ImageData. */
  readonly imageData: typeof globalThis extends { ImageData: { prototype: infer T } } ? T : never;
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

export interface Animation extends Info {
  /** From 0, in any order. Going back decodes from the start again. */
  frame(number: number): Promise<Omit<DecodedFrame, "data"> & Pick<Frame, "data">>;
  close(): void;
}

/** What came out. */
export interface Result extends Omit<Info, "plays"> {
  quality: number;
  /** The frame rate, if `shrink` has lowered it; else 0. */
  fps: number;
  /** The GIF shows the very pixels of the edited frames. */
  exact: boolean;
}

/** A Uint8Array that a Blob takes, in any version of TypeScript. */
type Bytes = ReturnType<Uint8Array["slice"]>;

export type Gif = Bytes & Readonly<Result>;

/** A damaged source, or a loss that no option asked for. */
export interface Warning {
  code: "DAMAGED" | "INEXACT" | "DROPPED_FRAMES" | "LOW_QUALITY";
  message: string;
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

/** They apply in this order, and mean what the program's options do. Times are in milliseconds. */
export interface Edits {
  /** Only these frames: "0,3-5,8-" or "last". */
  select?: string | number | number[];
  drop?: string | number | number[];
  /** Each frame's time. The last one repeats. */
  delay?: number | number[];
  start?: number;
  duration?: number;
  speed?: number;
  /** Resamples a GIF. In encoding, it times the frames that have no duration; default 10. */
  fps?: number;
  /** A part, or the largest middle part of a shape such as "16:9". */
  crop?: { x?: number; y?: number; width: number; height: number } | string | number;
  /** Clockwise. */
  rotate?: 0 | 90 | 180 | 270;
  flip?: "horizontal" | "vertical";
  /** One side alone keeps the shape, and both give a box to fit inside. */
  width?: number;
  height?: number;
  /** Fills that box exactly. */
  fit?: "cover" | "pad" | "stretch";
  scale?: number;
  noEnlarge?: boolean;
  filter?: "smooth" | "linear" | "nearest";
  /** Drawn over each frame. */
  overlay?: Picture;
  /** Its place. A negative one, or -0, is from the right or the bottom. */
  at?: { x?: number; y?: number };
  /** "white", "#1e90ff" or [30, 144, 255]. */
  background?: string | ArrayLike<number>;
  matte?: string | ArrayLike<number>;
  reverse?: boolean;
  bounce?: boolean;
  finalDelay?: number;
}

export interface ReadOptions extends CommonOptions {
  /** Fail with the code DAMAGED, rather than go on with what can be shown. */
  strict?: boolean;
  onWarning?: (warning: Warning) => void;
}

export interface CodingOptions extends CommonOptions, Edits {
  /** 1 to 100. By default frames are exact for as long as they fit GIF, and else have 80. */
  quality?: number;
  /** Fail with the code INEXACT rather than lose anything. */
  exact?: boolean;
  /** 1 to 5: time spent on making the file small. Default 3. */
  effort?: number;
  /** In bytes. Gives the best picture that fits. */
  maxSize?: number;
  /** To meet that, lower the frame rate too, and the size unless there is a `fit`. */
  shrink?: boolean;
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
  interlace?: boolean;
  /** Only the first frame, which costs far less. */
  interlaceFirst?: boolean;
  /** For the few old decoders that cannot go on with a full dictionary. */
  compatible?: boolean;
  comment?: string;
  onProgress?: (progress: Progress) => void;
  onWarning?: (warning: Warning) => void;
}

export interface EncodeOptions extends CodingOptions {}

export interface OptimizeOptions extends CodingOptions, ReadOptions {
  /** Drop comments, ICC, XMP and other extensions. */
  strip?: boolean;
}

/** Damage is told after the frames that can be shown. */
export interface DecodeOptions extends ReadOptions {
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
  add(frame: Picture, timing?: Timing): Promise<Bytes>;
  /** Gives the rest of the file. */
  finish(): Promise<Bytes>;
  /** Once it has finished. */
  readonly result?: Result;
  /** Stops early. After `finish` or an error it does nothing. */
  close(): void;
}

export function encode(
  frames: Iterable<Picture> | AsyncIterable<Picture> | ReadableStream<Picture>,
  options?: EncodeOptions,
): Promise<Gif>;

/** With no edits, a stream's frames come as its bytes do. */
export function decode(
  gif: Source,
  options?: DecodeOptions & Edits,
): AsyncGenerator<DecodedFrame, void>;

/** For frames in any order. */
export function open(gif: Source, options?: ReadOptions): Promise<Animation>;

/** Lossless and never larger, unless the options ask otherwise. */
export function optimize(gif: Source, options?: OptimizeOptions): Promise<Gif>;

/** Decodes no pixel. */
export function info(gif: Source, options?: CommonOptions): Promise<Info>;
