// node lint.js FOLDER: fails if its scripts, style sheets or pages use what a supported browser lacks.

import { readFileSync } from "node:fs";
import { filesUnder } from "../paths.js";
import { findingsInPage, findingsInScripts } from "./scripts.js";
import { findingsInStyles } from "./styles.js";

const files = await filesUnder(process.argv[2]);
const scripts = files.filter((path) => path.endsWith(".js"));
const inScripts = findingsInScripts(scripts);

/** @param {string} path */
function findingsIn(path) {
  if (path.endsWith(".css")) return findingsInStyles(readFileSync(path, "utf8"));
  if (path.endsWith(".html")) return findingsInPage(readFileSync(path, "utf8"));
  return inScripts[scripts.indexOf(path)] ?? [];
}

const lines = new Set(files.flatMap((path) => findingsIn(path).map(({ line, feature, browsers }) => `${path}:${line}: ${feature} is not in ${browsers}`)));
for (const line of lines) console.log(line);
process.exitCode = lines.size > 0 ? 1 : 0;
