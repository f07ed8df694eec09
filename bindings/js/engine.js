// Drives one instance of the module. This file's text is also the source of each worker, so it
// imports nothing.

/**
 * @typedef {{ [name: string]: number }} Settings
 * @typedef {import("./types.js").Progress} Progress
 * @typedef {{ [name: string]: (...values: number[]) => number }} Functions
 * @typedef {{ postMessage(message: unknown, transfer?: any[]): void }} Port
 */

const FINISHED = 2;
const MEMORY = -2;
const PLAY_FOREVER = 0xffffffff;
const PROGRESS_INTERVAL_MS = 20;

export class Engine {
  /**
   * @param {WebAssembly.Module} module
   * @param {(progress: Progress) => void} onProgress
   */
  static async create(module, onProgress) {
    let due = 0;
    /** @type {(frames: number, bytes: number, pass: number) => void} */
    const report = (frames, bytes, pass) => {
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS_INTERVAL_MS;
      onProgress({ frames, bytes, pass });
    };
    const { exports } = await WebAssembly.instantiate(module, { env: { on_progress: report } });
    return new Engine(exports, () => (due = 0));
  }

  /**
   * @param {WebAssembly.Exports} exports
   * @param {() => void} onStart
   */
  constructor(exports, onStart) {
    this.c = /** @type {Functions} */ (exports);
    this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.onStart = onStart;
  }

  /** Ends any earlier job. @param {Settings} settings @param {Uint8Array} [palette] */
  start(settings, palette) {
    this.c.reset();
    this.onStart();
    this.set(settings);
    if (palette) new Uint8Array(this.memory.buffer).set(palette, this.c.get_palette());
  }

  /** @param {Settings} settings */
  set(settings) {
    for (const [name, value] of Object.entries(settings)) this.c[`set_${name}`](value);
  }

  /** @param {Uint8Array | Uint8ClampedArray} bytes */
  load(bytes) {
    const address = bytes.length < 2 ** 32 ? this.c.reserve_input(bytes.length) >>> 0 : 0;
    this.check(address === 0 ? MEMORY : 0);
    new Uint8Array(this.memory.buffer).set(bytes, address);
  }

  /** @param {Uint8Array} data @param {number} format @param {number} microseconds */
  add(data, format, microseconds) {
    this.load(data);
    return this.takeOutput(this.c.add_frame(format, microseconds));
  }

  finish() {
    return this.takeOutput(this.c.finish());
  }

  /** @param {boolean} strict */
  optimize(strict) {
    const gif = this.takeOutput(this.c.optimize());
    if (strict) this.refuseDamage();
    return gif;
  }

  /** @returns {import("./types.js").Info} */
  probe() {
    const { c } = this;
    this.check(c.probe());
    return {
      width: c.get_width(),
      height: c.get_height(),
      frameCount: c.get_frameCount(),
      duration: c.get_duration(),
      plays: c.get_plays() % PLAY_FOREVER,
    };
  }

  /**
   * @param {boolean} strict
   * @param {boolean} lends
   * @returns {import("./types.js").DecodedFrame | null}
   */
  next(strict, lends) {
    const { c } = this;
    if (this.check(c.next_frame()) === FINISHED) {
      if (strict) this.refuseDamage();
      return null;
    }
    const [width, height] = [c.get_width(), c.get_height()];
    const canvas = new Uint8ClampedArray(this.memory.buffer, c.get_canvas(), 4 * width * height);
    const data = lends ? canvas : canvas.slice();
    return { data, width, height, duration: c.get_frameDuration() };
  }

  /** Returns the bytes that the instance has grown to. */
  end() {
    this.c.reset();
    return this.memory.buffer.byteLength;
  }

  /** @param {number} status */
  takeOutput(status) {
    this.check(status);
    const bytes = new Uint8Array(this.memory.buffer, this.c.get_output(), this.c.get_outputSize());
    this.c.drain_output();
    return bytes.slice();
  }

  refuseDamage() {
    if (this.c.get_damage() !== 0) throw { code: "DAMAGED", message: "the GIF is damaged" };
  }

  /** What it throws has to pass through postMessage. @param {number} status */
  check(status) {
    if (status >= 0) return status;
    const { c } = this;
    throw { code: this.text(c.status_name(status)), message: this.text(c.status_message(status)) };
  }

  /** @param {number} address */
  text(address) {
    const rest = new Uint8Array(this.memory.buffer, address);
    return String.fromCharCode(...rest.subarray(0, rest.indexOf(0)));
  }
}

/**
 * A worker's side. The first message is the module, and each later one calls a method.
 * @param {Port} port
 * @returns {(message: any) => Promise<void>}
 */
export function serve(port) {
  /** @type {any} */
  let engine;
  return async (message) => {
    try {
      if (engine === undefined) {
        engine = await Engine.create(message, (progress) => port.postMessage({ progress }));
        return port.postMessage({});
      }
      const result = engine[message.method](...message.values);
      const buffer = (result?.data ?? result)?.buffer;
      port.postMessage({ result }, buffer ? [buffer] : []);
    } catch (/** @type {any} */ error) {
      port.postMessage({ error: { code: error.code, message: error.message } });
    }
  };
}
