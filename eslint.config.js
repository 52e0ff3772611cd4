import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["static/**"], languageOptions: { globals: { ...globals.browser, L: "readonly" } } },
  { files: ["bench/**", "scripts/**"], languageOptions: { globals: globals.node } },
  // Browser tests pass functions to the page, so they see both worlds.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
