// For all JavaScript but the inspector's page, which is from before this check.
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["bindings/js/built-*.js"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
