// omggif.js GIF: prints each canvas as RGBA. omggif draws a frame, and leaves disposal to its user.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const { GifReader } = createRequire(`${process.env.MODULES}/`)("omggif");
const [CLEAR, RESTORE] = [2, 3];
const reader = new GifReader(readFileSync(process.argv[2]));
let canvas = new Uint8Array(4 * reader.width * reader.height);

for (let number = 0; number < reader.numFrames(); number++) {
  const { x, y, width, height, disposal } = reader.frameInfo(number);
  const before = canvas.slice();
  reader.decodeAndBlitFrameRGBA(number, canvas);
  process.stdout.write(canvas.slice());
  for (let row = y; disposal === CLEAR && row < y + height; row++) {
    canvas.fill(0, 4 * (row * reader.width + x), 4 * (row * reader.width + x + width));
  }
  canvas = disposal === RESTORE ? before : canvas;
}
