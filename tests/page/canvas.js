// In a browser: each kind of picture as a frame, and the decoded frames back on a canvas.
import { Encoder, decode, encode, open } from "../../bindings/js/index.js";

function painted(color, canvas = document.createElement("canvas")) {
  const context = Object.assign(canvas, { width: 4, height: 2 }).getContext("2d");
  context.fillStyle = color;
  context.fillRect(0, 0, 4, 2);
  return context;
}

async function image(color) {
  const element = Object.assign(new Image(), { src: painted(color).canvas.toDataURL() });
  await element.decode();
  return element;
}

function colorOnCanvas(frame) {
  const context = painted("#123");
  context.putImageData(frame.imageData, 0, 0);
  return [...context.getImageData(3, 1, 1, 1).data.subarray(0, 3), frame.duration];
}

async function run() {
  const encoder = new Encoder({ fps: 20 });
  const bitmap = await createImageBitmap(painted("#00f").canvas);
  const video = new VideoFrame(painted("#ff0").canvas, { timestamp: 0, duration: 70000 });
  const pieces = [
    encoder.add(painted("#f00").canvas, { duration: 500 }),
    encoder.add(painted("#0f0")),
    encoder.add(bitmap, { delay: 30 }),
    encoder.add(video),
    encoder.add(painted("#0ff", new OffscreenCanvas(1, 1)).canvas),
    encoder.add(await image("#f0f")),
    encoder.finish(),
  ];
  video.close();
  const gif = new Blob(await Promise.all(pieces));
  const shown = [];
  for await (const frame of decode(gif.stream())) shown.push(colorOnCanvas(frame));
  const animation = await open(await encode(decode(gif), { reverse: true }));
  return [...shown, colorOnCanvas(await animation.frame(5))];
}

run().then(
  (shown) => (globalThis.outcome = shown),
  (error) => (globalThis.outcome = String(error)),
);
