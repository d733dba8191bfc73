import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", ".cache/", "web/engine/operations.js"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-var": "error",
      "prefer-const": "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["web/**"], languageOptions: { globals: globals.browser } },
  { files: ["scripts/**"], languageOptions: { globals: globals.nodeBuiltin } },
  // These run in Node and hand functions to a page.
  { files: ["test/**", "bench/**"], languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } } },
];
