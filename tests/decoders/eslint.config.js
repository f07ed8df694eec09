import js from "@eslint/js";

const globals = (...names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default [
  js.configs.recommended,
  { files: ["omggif.js"], languageOptions: { globals: globals("process") } },
  {
    files: ["browser.js"],
    languageOptions: { globals: globals("fetch", "ImageDecoder", "OffscreenCanvas") },
  },
];
