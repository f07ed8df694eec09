// The installed npm package, beside the program that LZGIF names and ImageMagick.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import imagemin from "imagemin";
import { Encoder, LzgifError, decode, encode, info, optimize } from "lzgif";
import plugin from "lzgif/imagemin";

const run = (program, words, input) =>
  new Uint8Array(execFileSync(program, words, { input, maxBuffer: 1 << 28, stdio: "pipe" }));
const native = (line, input) => run(process.env.LZGIF, [...line.split(" "), "-o", "-"], input);
const sample = (name) => `${process.env.SAMPLES}/${name}`;
const same = (a, b) => assert.equal(Buffer.compare(a, b), 0);
const failsWith = (code, promise, text = /./) =>
  assert.rejects(promise, (error) =>
    error instanceof LzgifError && error.code === code && text.test(error.message));

const [width, height] = [240, 160];
const size = 4 * width * height;
const rgba = run("convert", [sample("orbit/0[0-5].png"), "-depth", "8", "rgba:-"]);
const frames = Array.from({ length: 6 }, (_, n) => ({
  data: rgba.subarray(n * size, (n + 1) * size),
  width,
  height,
}));
const orbit = readFileSync(sample("orbit.gif"));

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

test("holes and a given palette have the native bytes too", async () => {
  const data = run("convert", [sample("star.png"), "-depth", "8", "rgba:-"]);
  const star = [{ data, width: 96, height: 96 }];
  same(await encode(star), native("encode -", readFileSync(sample("star.png"))));
  same(
    await encode(star, { palette: [0, 0, 0, 255, 128, 0] }),
    run(process.env.LZGIF, ["encode", sample("star.png"), "--palette", "-", "-o", "-"],
      "#000\n#ff8000"),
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
  const script = `
    import { readFileSync } from "node:fs";
    import { Encoder, decode, encode } from "lzgif";
    const gif = readFileSync(${JSON.stringify(sample("orbit.gif"))});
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
    console.log(await stopEarly(20) - before, process.report.getReport().workers.length);
    await new Encoder().add(frame);`;
  const words = ["--expose-gc", "--input-type=module", "-e", script];
  const printed = execFileSync(process.execPath, words, { timeout: 120000, encoding: "utf8" });
  const [growth, workers] = printed.split(" ").map(Number);
  assert.ok(growth < 4e6, `${growth} bytes`);
  assert.equal(workers, 0);
});
