// Drives the modules on one thread. This file's text is also the source of each worker, so it
// imports nothing.

/**
 * @typedef {[name: string, value: number | string | Uint8Array][]} Settings
 * @typedef {import("./types.js").Progress} Progress
 * @typedef {{ [name: string]: (...values: number[]) => number }} Functions
 * @typedef {{ postMessage(message: unknown, transfer?: any[]): void }} Port
 * @typedef {{ c: Functions, memory: WebAssembly.Memory, tasks: Map<number, Task> }} Instance
 */

const NEED_INPUT = 1;
const FINISHED = 2;
const MEMORY = -2;
const PROGRESS_INTERVAL_MS = 20;
// An instance's memory never shrinks, so one that has grown beyond this gets no further task.
const MOST_KEPT_BYTES = 256 << 20;

/** @param {Uint8Array[]} pieces */
export function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** One job's part of an instance. What it throws has to pass through postMessage. */
class Task {
  /**
   * @param {Instance} instance
   * @param {number[]} limits
   * @param {(progress: Progress) => void} report
   */
  constructor(instance, limits, report) {
    this.instance = instance;
    this.c = instance.c;
    this.report = report;
    this.due = this.input = this.self = 0;
    /** @type {Uint8Array[]} */
    this.written = [];
    this.onEnd = () => {};
    this.self = this.found(this.c.create(...limits));
    instance.tasks.set(this.self, this);
  }

  /** @param {string} name */
  get(name) {
    return this.c[`get_${name}`](this.self);
  }

  /** @param {number} address @param {number} [size] */
  view(address, size) {
    return new Uint8Array(this.instance.memory.buffer, address >>> 0, size);
  }

  /** @param {number} address */
  text(address) {
    const rest = this.view(address);
    return address === 0 ? "" : String.fromCharCode(...rest.subarray(0, rest.indexOf(0)));
  }

  /** @param {number} address */
  found(address) {
    this.check(address === 0 ? MEMORY : 0);
    return address;
  }

  /** @param {number} status */
  check(status) {
    if (status >= 0) return status;
    const code = this.text(this.c.status_name(status));
    let message = this.text(this.c.status_message(status));
    if (code === "ARGUMENT")
      message = `${this.text(this.get("option"))} ${this.text(this.get("reason"))}`;
    if (code === "INEXACT") message += `: ${this.text(this.c.warning(this.self, 0, 0))}`;
    if (code === "DOES_NOT_FIT") {
      const [width, fps] = [this.get("fittingWidth"), this.get("fittingFps")];
      message += `, at ${this.get("size")} bytes`;
      if (width) message += `; try a width of ${width}${fps ? `, or ${fps} frames a second` : ""}`;
    }
    throw { code, message };
  }

  /** Copies them in place of the last, with a zero after each. @param {Uint8Array[]} pieces */
  load(...pieces) {
    const size = pieces.reduce((sum, piece) => sum + piece.length + 1, 0);
    this.c.release(this.input);
    this.input = 0;
    let address = (this.input = this.found(size < 2 ** 32 ? this.c.allocate(size) : 0)) >>> 0;
    return pieces.map((piece) => {
      const room = this.view(address, piece.length + 1);
      room.set(piece);
      room[piece.length] = 0;
      address += room.length;
      return room.byteOffset;
    });
  }

  /** @param {Settings} settings */
  set(settings) {
    const encoder = new TextEncoder();
    for (const [name, value] of settings) {
      const data = typeof value === "object" ? value : encoder.encode(String(value));
      const [key, address] = this.load(encoder.encode(name), data);
      this.check(
        typeof value === "number"
          ? this.c.set_number(this.self, key, value)
          : this.c.set_data(this.self, key, address, data.length),
      );
    }
  }

  /** @param {Uint8Array} bytes @param {boolean} isLast */
  feed(bytes, isLast) {
    this.check(this.c.feed(this.self, this.load(bytes)[0], bytes.length, Number(isLast)));
  }

  /** @param {Uint8Array} data @param {number[]} facts  Its size, format and duration. */
  add(data, ...facts) {
    this.check(this.c.start(this.self));
    return { data: this.output(this.c.add(this.self, this.load(data)[0], ...facts)) };
  }

  finish() {
    this.check(this.c.start(this.self));
    const data = this.output(this.c.finish(this.self));
    const warnings = [];
    /** @param {number} wantsCode */
    const part = (wantsCode) => this.text(this.c.warning(this.self, warnings.length, wantsCode));
    while (part(1)) warnings.push({ code: part(1), message: part(0) });
    const result = { ...this.facts("quality", "fps"), exact: this.get("exact") > 0 };
    return { data, result, warnings, damage: this.text(this.get("damage")) };
  }

  /** @param {number} status */
  output(status) {
    this.check(status);
    return joined(this.written.splice(0));
  }

  /** @param {string[]} others */
  facts(...others) {
    const names = ["width", "height", "frameCount", "duration", ...others];
    return Object.fromEntries(names.map((name) => [name, this.get(name)]));
  }

  probe() {
    this.check(this.c.probe(this.self));
    return this.facts("plays");
  }

  /**
   * A frame; or, at the end, only the file's damage; or null for want of input.
   * @param {boolean} lends
   * @param {number} [number]  To seek first.
   */
  next(lends, number) {
    if (number !== undefined) this.check(this.c.seek(this.self, number));
    const status = this.check(this.c.next(this.self));
    if (status === NEED_INPUT) return null;
    const damage = this.text(this.get("damage"));
    if (status === FINISHED) return { damage };
    const [width, height] = [this.get("width"), this.get("height")];
    const { buffer } = this.instance.memory;
    const canvas = new Uint8ClampedArray(buffer, this.get("canvas"), 4 * width * height);
    const data = lends ? canvas : canvas.slice();
    return { data, width, height, duration: this.get("frameDuration"), damage };
  }

  end() {
    this.c.destroy(this.self);
    this.c.release(this.input);
    this.instance.tasks.delete(this.self);
    this.onEnd();
  }
}

/** All of a thread's tasks, by their jobs' numbers. They share one instance of each module. */
export class Engine {
  /** @type {Map<string, Promise<Instance>>} */
  instances = new Map();
  /** @type {Map<number, Task>} */
  tasks = new Map();

  /** @param {(job: number, progress: Progress) => void} report */
  constructor(report) {
    this.report = report;
  }

  /** @param {WebAssembly.Module} module @returns {Promise<Instance>} */
  async instantiate(module) {
    /** @type {Instance["tasks"]} */
    const tasks = new Map();
    /** @type {(self: number, frames: number, bytes: number, pass: number) => void} */
    const on_progress = (self, frames, bytes, pass) => {
      const task = tasks.get(self);
      if (!task || performance.now() < task.due) return;
      task.due = performance.now() + PROGRESS_INTERVAL_MS;
      task.report({ frames, bytes, pass });
    };
    /** @type {(self: number, address: number, size: number) => boolean} */
    const on_write = (self, address, size) => {
      const task = tasks.get(self);
      return !!task?.written.push(task.view(address, size).slice());
    };
    /** @type {any} */
    const { exports } = await WebAssembly.instantiate(module, { env: { on_progress, on_write } });
    return { c: exports, memory: exports.memory, tasks };
  }

  /**
   * A task that lends its frames has an instance to itself, since another could move its memory.
   * @param {number} job @param {string} name @param {WebAssembly.Module} module
   * @param {number[]} limits @param {boolean} [lends]
   */
  async start(job, name, module, limits, lends) {
    const key = lends ? `spare ${name}` : name;
    const pending = this.instances.get(key) ?? this.instantiate(module);
    if (lends) this.instances.delete(key);
    else this.instances.set(key, pending);
    const instance = await pending.catch((error) => {
      this.instances.delete(key);
      throw error;
    });
    const task = new Task(instance, limits, (progress) => this.report(job, progress));
    task.onEnd = () => {
      if (instance.memory.buffer.byteLength > MOST_KEPT_BYTES) this.instances.delete(key);
      else if (lends) this.instances.set(key, pending);
    };
    this.tasks.set(job, task);
  }

  /** @param {number} job */
  end(job) {
    this.tasks.get(job)?.end();
    this.tasks.delete(job);
  }

  /**
   * After a trap, no instance is trusted again.
   * @param {number} job
   * @param {string} method
   * @param {any[]} values
   */
  call(job, method, values) {
    /** @type {any} */
    const engine = this;
    try {
      return method === "start" || method === "end"
        ? engine[method](job, ...values)
        : engine.tasks.get(job)[method](...values);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) this.instances.clear();
      throw error;
    }
  }
}

/**
 * A worker's side. Each message is a call, and its answer has the same ticket.
 * @param {Port} port
 * @returns {(message: any) => Promise<void>}
 */
export function serve(port) {
  const engine = new Engine((job, progress) => port.postMessage({ job, progress }));
  return async ({ ticket, job, method, values }) => {
    try {
      const result = await engine.call(job, method, values);
      port.postMessage({ ticket, result }, result?.data ? [result.data.buffer] : []);
    } catch (/** @type {any} */ error) {
      port.postMessage({ ticket, error: { code: error.code, message: error.message } });
    }
  };
}
