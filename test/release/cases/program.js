// The Go packages kernels and special.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @param {string} root The checkout whose packages the program imports. */
export function start(root) {
  const files = ["main.go", "names.go"].map((name) => fileURLToPath(new URL(`../program/${name}`, import.meta.url)));
  return JSON.parse(execFileSync("go", ["run", ...files], { cwd: root, encoding: "utf8" }));
}

/** @type {import("../pin.js").Case[]} */
export const cases = ["families", "laws", "nonstationary", "json", "constants", "special"].map((part) => ({
  name: `Go: ${part}`,
  run: (printed) => printed[part],
}));
