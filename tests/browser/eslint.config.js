// Run from the top of the repository, so that it reaches the page's scripts.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["src/report/html/page/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["src/web/app/app.js"], languageOptions: { globals: globals.browser } },
  { files: ["src/web/app/worker.js"], languageOptions: { globals: { ...globals.worker, wasm_bindgen: "readonly" } } },
  { files: ["tests/browser/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
