// For all JavaScript but three files of the inspector's page, which are from before this check.
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["bindings/js/built-*.js", "tools/inspect/page/{codes,stage,page}.js"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ["tools/inspect/page/*.js"], languageOptions: { sourceType: "script" } },
];
