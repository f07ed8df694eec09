// The installed npm package, beside the program that LZGIF names and ImageMagick.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createReadStream, readFileSync } from "node:fs";
import { test } from "node:test";
import imagemin from "imagemin";
import { Encoder, LzgifError, decode, encode, info, open, optimize } from "lzgif";
import * as alone from "lzgif/decode";
import plugin from "lzgif/imagemin";

const run = (program, words, input) =>
  new Uint8Array(execFileSync(program, words, { input, maxBuffer: 1 << 28, stdio: "pipe" }));
const native = (line, input) => run(process.env.LZGIF, [...line.split(" "), "-o", "-"], input);
const sample = (name) => `${process.env.SAMPLES}/${name}`;
const same = (a, b) => assert.equal(Buffer.compare(a, b), 0);
const failsWith = (code, promise, text = /./) =>
  assert.rejects(
    promise,
    (error) => error instanceof LzgifError && error.code === code && text.test(error.message),
  );

const [width, height] = [240, 160];
const size = 4 * width * height;
const rgba = run("convert", [sample("orbit/0[0-5].png"), "-depth", "8", "rgba:-"]);
const frames = Array.from({ length: 6 }, (_, n) => ({
  data: rgba.subarray(n * size, (n + 1) * size),
  width,
  height,
}));
const orbit = readFileSync(sample("orbit.gif"));

const dot = (level) => ({ data: Uint8Array.of(level), width: 1, height: 1 });

async function all(frames) {
  const copies = [];
  for await (const { data } of frames) copies.push(Buffer.from(data));
  return Buffer.concat(copies);
}

/** Runs a script in a process of its own, and returns the numbers that it prints. */
function measure(script) {
  const prelude = `
    import { readFileSync } from "node:fs";
    import { Encoder, decode, encode, info, optimize } from "lzgif";
    const gif = readFileSync(${JSON.stringify(sample("orbit.gif"))});
    const workers = () => process.report.getReport().workers.length;
    const cores = globalThis.navigator?.hardwareConcurrency ?? 4;`;
  const words = ["--expose-gc", "--input-type=module", "-e", prelude + script];
  const printed = execFileSync(process.execPath, words, { timeout: 120000, encoding: "utf8" });
  return printed.split(" ").map(Number);
}

function* noise(count) {
  for (let n = 0, state = 1; n < count; n++) {
    const data = new Uint8Array(size).map(() => (state = Math.imul(state, 69069) + 1) >>> 24);
    yield { data, width, height };
  }
}

for (const [options, words] of [
  [{}, ""],
  [{ effort: 1, quality: 50, dither: 0 }, " --effort 1 --quality 50 --dither 0"],
  [{ effort: 2, plays: 3, colors: 32 }, " --effort 2 --plays 3 --colors 32"],
  [{ effort: 4, wholeFrames: true }, " --effort 4 --whole-frames"],
  [{ effort: 5, quality: 100 }, " --effort 5 --quality 100"],
  [{ maxSize: 15000, onePalette: true }, " --max-size 15000 --one-palette"],
]) {
  test(`encode writes the native bytes with ${JSON.stringify(options)}`, async () => {
    const gif = await encode(frames, { fps: 20, ...options });
    same(gif, native(`encode - --size ${width}x${height} --fps 20${words}`, rgba));
  });
}

for (const [options, words] of [
  [
    { width: 64, height: 64, fit: "pad", background: "white" },
    "--width 64 --height 64 --fit pad --background white",
  ],
  [{ crop: { x: 8, y: 4, width: 100, height: 80 }, rotate: 90 }, "--crop 100x80+8+4 --rotate 90"],
  [{ crop: "1:1", flip: "vertical", matte: [1, 2, 3] }, "--crop 1:1 --flip vertical"],
  [
    { select: "0-2,5", drop: [1], speed: 2, bounce: true },
    "--frames 0-2,5 --drop 1 --speed 2 --bounce",
  ],
  [{ delay: [70, 30], start: 20, duration: 190 }, "--delay 70,30 --start 20ms --duration 190ms"],
  [
    { scale: 0.5, filter: "nearest", finalDelay: 900 },
    "--scale 0.5 --filter nearest --final-delay 900",
  ],
  [{ maxSize: 5000, shrink: true, comment: "ä" }, "--max-size 5000 --shrink --comment ä"],
]) {
  test(`the edits give the native bytes with ${words}`, async () => {
    same(await optimize(orbit, options), native(`optimize - ${words}`, orbit));
    same(await encode(frames, options), native(`encode - --size 240x160 ${words}`, rgba));
  });
}

test("an overlay and a frame rate are the program's, in decoding too", async () => {
  const data = run("convert", [sample("star.png"), "-depth", "8", "rgba:-"]);
  const edits = { overlay: { data, width: 96, height: 96 }, at: { x: -0, y: 4 }, fps: 8 };
  const words = `--overlay ${sample("star.png")} --at -0+4 --fps 8`;
  same(await optimize(orbit, edits), native(`optimize - ${words}`, orbit));
  same(await all(decode(orbit, edits)), native(`decode - --format rgba ${words}`, orbit));
});

test("a result says what it is, and a loss or damage is told", async () => {
  const [exact, lossy] = [await optimize(orbit), await optimize(orbit, { quality: 30, width: 60 })];
  assert.deepEqual([exact.exact, exact.quality, exact.frameCount], [true, 100, 16]);
  assert.deepEqual(
    [lossy.exact, lossy.quality, lossy.height, lossy.duration],
    [false, 30, 40, 800],
  );
  const shrunk = await optimize(orbit, { maxSize: 2500, shrink: true });
  assert.deepEqual([lossy.fps, Math.ceil(0.8 * shrunk.fps - 1e-3)], [0, shrunk.frameCount]);
  const told = [];
  const onWarning = ({ code }) => told.push(code);
  const cut = orbit.subarray(0, 30000);
  await optimize(orbit, { wholeFrames: true, onWarning });
  await optimize(cut, { onWarning });
  await all(decode(cut, { onWarning }));
  await encode([1, 2, 3].map(dot), { delay: 5, onWarning });
  assert.deepEqual(told, ["INEXACT", "DAMAGED", "DAMAGED", "DROPPED_FRAMES"]);
  await failsWith("INEXACT", optimize(orbit, { wholeFrames: true, exact: true }), /colours/);
  await failsWith("DOES_NOT_FIT", optimize(orbit, { maxSize: 6000 }), /try a width of \d/);
});

test("a frame's time has the names that other packages give it", async () => {
  const encoder = new Encoder({ fps: 50 });
  const context = { canvas: { width: 1, height: 1 }, getImageData: () => dot(9) };
  const pieces = [
    encoder.add({ ...dot(0), delay: 500 }),
    encoder.add({ ...dot(1), duration: 1 }, { duration: 300 }),
    encoder.add(context, { delay: 40 }),
    encoder.add(dot(3)),
    encoder.finish(),
  ];
  const gif = Buffer.concat(await Promise.all(pieces));
  assert.equal(
    run("identify", ["-format", "%T ", "gif:-"], gif).join(),
    Buffer.from("50 30 4 2 ").join(),
  );
  assert.equal(encoder.result.duration, 860);
});

test("a GIF is read from a stream, in any order, and without the encoder", async () => {
  const wanted = Buffer.from(
    run("convert", ["gif:-", "-coalesce", "-depth", "8", "rgba:-"], orbit),
  );
  same(
    await all(alone.decode(createReadStream(sample("orbit.gif"), { highWaterMark: 999 }))),
    wanted,
  );
  same(await all(decode(new Response(orbit))), wanted);
  same(await optimize(new Blob([orbit]).stream()), await optimize(orbit));
  const animation = await open(orbit);
  for (const n of [15, 0, 2, 2, 1]) {
    same(Buffer.from((await animation.frame(n)).data), wanted.subarray(n * size, (n + 1) * size));
  }
  await failsWith("ARGUMENT", animation.frame(16), /0 to 15/);
  animation.close();
  await failsWith("ARGUMENT", animation.frame(0), /finished/);
});

test("a signal ends the wait for a source", async () => {
  async function* stalling(first) {
    yield first;
    await new Promise(() => {});
  }
  const stop = new AbortController();
  const { signal } = stop;
  const start = orbit.subarray(0, 20000);
  const shown = decode(stalling(start), { signal });
  assert.equal((await shown.next()).value.width, width);
  const waiting = [
    encode(stalling(dot(0)), { signal }),
    optimize(stalling(start), { signal }),
    all(shown),
  ];
  setTimeout(() => stop.abort(), 100);
  await Promise.all(waiting.map((promise) => assert.rejects(promise, { name: "AbortError" })));
});

test("holes and a given palette have the native bytes too", async () => {
  const data = run("convert", [sample("star.png"), "-depth", "8", "rgba:-"]);
  const star = [{ data, width: 96, height: 96 }];
  same(await encode(star), native("encode -", readFileSync(sample("star.png"))));
  same(
    await encode(star, { palette: [0, 0, 0, 255, 128, 0] }),
    run(
      process.env.LZGIF,
      ["encode", sample("star.png"), "--palette", "-", "-o", "-"],
      "#000\n#ff8000",
    ),
  );
});

test("decode gives ImageMagick's frames, as copies or on loan", async () => {
  const wanted = run("convert", ["gif:-", "-coalesce", "-depth", "8", "rgba:-"], orbit);
  const [copies, loans] = [[], []];
  for await (const frame of decode(new Blob([orbit]))) copies.push(frame);
  for await (const { data } of decode(orbit, { reuse: true })) loans.push(Buffer.from(data));
  same(Buffer.concat(copies.map(({ data }) => Buffer.from(data))), wanted);
  same(Buffer.concat(loans), wanted);
  assert.deepEqual({ ...copies[3], data: 0 }, { data: 0, width, height, duration: 50 });
  assert.deepEqual(await info(orbit), { width, height, frameCount: 16, duration: 800, plays: 0 });
});

test("grey and RGB frames stream, from a buffer that is used again", async () => {
  const encoder = new Encoder({ plays: 2 });
  const data = Uint8Array.of(7, 7, 7);
  const pieces = [encoder.add({ data: data.subarray(2), width: 1, height: 1, duration: 30 })];
  data.set([1, 2, 3]);
  pieces.push(encoder.add({ data, width: 1, height: 1 }), encoder.finish());
  const gif = Buffer.concat(await Promise.all(pieces));
  const shown = run("convert", ["gif:-", "-coalesce", "-depth", "8", "rgb:-"], gif);
  same(shown, Buffer.of(7, 7, 7, 1, 2, 3));
  const facts = { width: 1, height: 1, frameCount: 2, duration: 130, plays: 2 };
  assert.deepEqual(await info(gif), facts);
  await failsWith("ARGUMENT", encoder.add({ data, width: 1, height: 1 }), /finished/);
});

test("optimize writes the native bytes, many at once, and through imagemin", async () => {
  const lossy = native("optimize - --quality 30", orbit);
  const jobs = Array.from({ length: 6 }, () => optimize(orbit, { quality: 30 }));
  for (const result of await Promise.all(jobs)) same(result, lossy);
  same(await optimize(new Uint8Array(orbit).buffer), native("optimize -", orbit));
  const [gif, png] = await imagemin([sample("orbit.gif"), sample("star.png")], {
    glob: false,
    plugins: [plugin({ quality: 30 })],
  });
  same(gif.data, lossy);
  const gifsicles = plugin({ optimizationLevel: 3, interlaced: true, colors: 64 });
  assert.match(
    Buffer.from(run("gifsicle", ["-I"], await gifsicles(orbit))).toString(),
    /#0 \S+ interlaced/,
  );
  same(png.data, readFileSync(sample("star.png")));
});

test("errors have a code, and say what was expected", async () => {
  const cut = orbit.subarray(0, 30000);
  const count = async (frames) => {
    let number = 0;
    for await (const frame of frames) number += frame.width / width;
    return number;
  };
  await failsWith("NOT_GIF", info(Buffer.from("GIF, but no more")));
  await failsWith("NOT_GIF", count(decode(new Uint8Array(20))));
  await failsWith("PIXEL_LIMIT", count(decode(orbit, { maxPixels: 100 })));
  await failsWith("FRAME_LIMIT", optimize(orbit, { maxFrames: 2 }));
  await failsWith("MEMORY_LIMIT", encode(frames, { maxMemory: 100000 }));
  await failsWith("DOES_NOT_FIT", encode(frames, { maxSize: 100 }));
  await failsWith("NO_PICTURE", encode([]));
  await failsWith("DAMAGED", count(decode(cut, { strict: true })));
  await failsWith("DAMAGED", optimize(cut, { strict: true }));
  assert.ok((await count(decode(cut))) > 1);
  await failsWith("ARGUMENT", encode(frames, { quality: 0.8 }), /quality .* 1 to 100/);
  assert.throws(() => new Encoder({ effort: 6 }), /effort .* 1 to 5/);
  await failsWith("ARGUMENT", optimize(orbit, { width: 0 }), /width .* 1 to 65535/);
  await failsWith("ARGUMENT", optimize(orbit, { select: "16" }), /select .* 0 to 15/);
  await failsWith("ARGUMENT", optimize(orbit, { fit: "fill" }), /cover, pad or stretch/);
  await failsWith("ARGUMENT", optimize(orbit, { width: "9" }), /number, not String/);
  await failsWith("ARGUMENT", encode(frames, { duration: 500 }), /delay sets/);
  await failsWith("ARGUMENT", encode(frames, { qualty: 8 }), /qualty is not/);
  await failsWith("ARGUMENT", encode(frames[0]), /iterable/);
  await failsWith("ARGUMENT", encode([{ ...frames[0], width: 7 }]), /bytes a pixel/);
  await failsWith("ARGUMENT", encode([{ ...frames[0], data: new Float32Array(size) }]), /Float32/);
  const turned = { ...frames[0], width: 160, height: 240 };
  await failsWith("ARGUMENT", encode([frames[0], turned]), /first/);
  await failsWith("ARGUMENT", optimize("a.gif"), /not String/);
});

test("timers run meanwhile, and a signal or a callback stops the work", async () => {
  const stop = new AbortController();
  let ticks = 0;
  const timer = setInterval(() => ++ticks === 5 && stop.abort(), 1);
  await assert.rejects(encode([...noise(40)], { effort: 5, signal: stop.signal }), {
    name: "AbortError",
  });
  clearInterval(timer);
  await assert.rejects(decode(orbit, { signal: stop.signal }).next(), { name: "AbortError" });
  const onProgress = (progress) => assert.fail(Object.keys(progress).join());
  await assert.rejects(optimize(orbit, { onProgress }), /frames,bytes,pass/);
});

test("nothing is left behind by a caller who stops early", () => {
  const [growth, workers] = measure(`
    const frame = { data: new Uint8Array(4e6), width: 1000, height: 1000 };
    async function stopEarly(times) {
      for (let n = 0; n < times; n++) {
        for (let k = 0; k < 20; k++) for await (const _ of decode(gif)) break;
        await encode((function* () { yield frame; throw 0; })()).catch(() => {});
      }
      // Buffers are freed on another thread, some time after they are collected.
      for (let n = 0; n < 3; n++) await new Promise((resolve) => setTimeout(resolve, 200)).then(gc);
      return process.memoryUsage().external;
    }
    const before = await stopEarly(2);
    const after = await stopEarly(20);
    await new Promise((resolve) => setTimeout(resolve, 3500));
    console.log(after - before, workers());
    await new Encoder().add(frame);`);
  assert.ok(growth < 4e6, `${growth} bytes`);
  assert.equal(workers, 0);
});

test("one bounded pool serves refusals, aborts and more encoders than it has workers", () => {
  const [excess, sizes] = measure(`
    let most = 0;
    for (let n = 0; n < 250; n++) {
      const stop = new AbortController();
      const onProgress = () => stop.abort();
      const bad = [() => optimize(gif.subarray(1)), () => encode([{}]),
        () => optimize(gif, { select: "99" }),
        () => optimize(gif, { effort: n % 50 ? 1 : 5, signal: stop.signal, onProgress })][n % 4];
      await bad().then(() => process.exit(1), () => {});
      if (n % 25 === 0) most = Math.max(most, workers());
    }
    const encoders = Array.from({ length: 4 * cores }, () => new Encoder());
    const frame = { data: Uint8Array.of(0), width: 1, height: 1 };
    for (const encoder of encoders) await encoder.add(frame);
    most = Math.max(most, workers());
    const gifs = await Promise.all(encoders.map((encoder) => encoder.finish()));
    console.log(most - cores, new Set(gifs.map(String)).size);`);
  assert.ok(excess <= 0, `${excess} workers too many`);
  assert.equal(sizes, 1);
});

test("thousands of calls can wait at once", () => {
  const counts = measure(`
    const small = await optimize(gif, { width: 8, select: "0-1" });
    const many = async (count, call) =>
      (await Promise.all(Array.from({ length: count }, call))).length;
    const first = async () => { for await (const frame of decode(small)) return frame; };
    console.log(await many(8000, () => info(gif)), await many(2000, first),
      await many(500, () => optimize(small)));`);
  assert.deepEqual(counts, [8000, 2000, 500]);
});
