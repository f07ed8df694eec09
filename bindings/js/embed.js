// embed.js MODULE.wasm: prints built.js, which holds the module and a worker's source as text.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const module = gzipSync(readFileSync(process.argv[2]), { level: 9 }).toString("base64");
const engine = readFileSync(new URL("engine.js", import.meta.url), "utf8")
  .replace(/\/\*\*[^]*?\*\//g, "")
  .replace(/^ *(export )?/gm, "");

console.log(`export const ENGINE_SOURCE = ${JSON.stringify(engine)};`);
console.log(`export const MODULE = "${module}";`);
