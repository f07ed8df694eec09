// embed.js decoder|converter ENGINE.js <MODULE.wasm.gz: prints a script that holds the module as
// text. The first also gets a worker's source, and the second the ranges that the library tells.
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { Engine } from "./engine.js";

const [name, enginePath] = process.argv.slice(2);
const packed = await buffer(process.stdin);
const module = new Uint8Array(gunzipSync(packed));

/** @param {string} option */
async function rangeOf(option) {
  const engine = new Engine(() => {});
  await engine.start(0, name, await WebAssembly.compile(module), []);
  engine.call(0, "set", [[[option, -1]]]);
  try {
    engine.call(0, "finish", []);
  } catch (/** @type {any} */ { message }) {
    const [, least, most] = /** @type {string[]} */ (/from (\d+) to (\d+)/.exec(message));
    return [option, [Number(least), Number(most)]];
  }
  throw new Error(`${option} has no range`);
}

console.log(`export const MODULE = "${packed.toString("base64")}";`);
if (name === "decoder") {
  // A worker is a plain script. Single quotes leave minified text as it is, for gzip to match.
  const source = readFileSync(enginePath, "utf8")
    .replace(/\bexport (?=class|function)/g, "")
    .replace(/['\\]/g, "\\$&")
    .replace(/\n/g, "\\n");
  console.log(`export const ENGINE_SOURCE = '${source}';`);
} else {
  const ranges = await Promise.all(["quality", "effort", "colors", "dither", "plays"].map(rangeOf));
  console.log("/** @type {{ [option: string]: number[] }} */");
  console.log(`export const RANGES = ${JSON.stringify(Object.fromEntries(ranges))};`);
}
