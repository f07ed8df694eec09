// peers.js PACKAGE RGBA WIDTH HEIGHT FPS: writes NAME.gif for each encoder beside the frames, and
// prints each one's and each decoder's best time in milliseconds, as JSON.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import gifenc from "gifenc";
import gifski, { init as startGifski } from "gifski-wasm";
import omggif from "omggif";
import sharp from "sharp";

const [entry, path, ...numbers] = process.argv.slice(2);
const [width, height, fps] = numbers.map(Number);
const lzgif = await import(entry);
await startGifski(
  readFileSync(new URL("node_modules/gifski-wasm/pkg/gifski_wasm_bg.wasm", import.meta.url)),
);
const rgba = new Uint8Array(readFileSync(path));
const size = 4 * width * height;
const pictures = Array.from({ length: rgba.length / size }, (_, i) =>
  rgba.slice(i * size, (i + 1) * size),
);
const frames = pictures.map((data) => ({ data, width, height }));
const delay = 1000 / fps;

function withGifenc() {
  const gif = gifenc.GIFEncoder();
  for (const data of pictures) {
    const palette = gifenc.quantize(data, 256);
    gif.writeFrame(gifenc.applyPalette(data, palette), width, height, { palette, delay });
  }
  gif.finish();
  return gif.bytes();
}

function withSharp() {
  const raw = { width, height: height * pictures.length, channels: 4, pageHeight: height };
  return sharp(rgba, { raw }).gif({ delay: pictures.map(() => delay) }).toBuffer();
}

async function decodeWithLzgif(gif, reuse) {
  let sum = 0;
  for await (const { data } of lzgif.decode(gif, { reuse })) sum += data[0];
  return sum;
}

// It leaves disposal to its caller, and none is done here.
function decodeWithOmggif(gif, reuse) {
  const reader = new omggif.GifReader(gif);
  const canvas = new Uint8ClampedArray(size);
  let sum = 0;
  for (let i = 0; i < reader.numFrames(); i++) {
    reader.decodeAndBlitFrameRGBA(i, canvas);
    sum += (reuse ? canvas : canvas.slice())[0];
  }
  return sum;
}

const times = {};
async function time(name, work) {
  const start = performance.now();
  const result = await work();
  times[name] = Math.min(times[name] ?? Infinity, performance.now() - start);
  return result;
}

const encoders = [
  ["gifski-wasm", 1, () => gifski({ frames: pictures, width, height, fps })],
  ["sharp", 1, withSharp],
  ["gifenc", 3, withGifenc],
  ["effort-1", 4, () => lzgif.encode(frames, { fps, quality: 80, effort: 1 })],
  ["default", 4, () => lzgif.encode(frames, { fps, quality: 80 })],
];
let gif;
for (const [name, turns, encode] of encoders) {
  for (let turn = 0; turn < turns; turn++) gif = await time(name, encode);
  writeFileSync(join(dirname(path), `${name}.gif`), gif);
}
for (let turn = 0; turn < 15; turn++) {
  for (const [manner, reuse] of [["lent", true], ["copied", false]]) {
    await time(`decode-${manner}`, () => decodeWithLzgif(gif, reuse));
    await time(`omggif-${manner}`, () => decodeWithOmggif(gif, reuse));
  }
}
console.log(JSON.stringify(times));
