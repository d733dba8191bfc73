// Finds what a style sheet uses and a supported browser lacks.

import postcss from "postcss";
import { check, data } from "./features.js";

/** @import { Finding } from "./features.js" */

/** @type {Map<string, string[]>} The path of each function, such as light-dark. */
const functions = new Map();
for (const [type, members] of Object.entries(data.css.types)) {
  functions.set(type, ["css", "types", type]);
  if (!["color", "image", "gradient", "basic-shape", "easing-function"].includes(type)) continue;
  for (const name of Object.keys(members)) functions.set(name, ["css", "types", type, name]);
}

/** @type {(text: string, pattern: RegExp) => string[]} */
const namesIn = (text, pattern) => [...text.replace(/"[^"]*"/g, "").matchAll(pattern)].map(([, name]) => name);

/**
 * What lies within @supports is not examined.
 * @param {string} text
 */
export function findingsInStyles(text) {
  const root = postcss.parse(text);
  root.walkAtRules("supports", (rule) => void rule.remove());
  /** @type {Finding[][]} */
  const found = [];
  root.walk((node) => {
    const line = node.source?.start?.line ?? 0;
    if (node.type === "rule") {
      found.push(...namesIn(node.selector, /:([a-z][a-z-]*)/g).map((name) => check(line, `:${name}`, "css", "selectors", name)));
    } else if (node.type === "atrule") {
      found.push(check(line, `@${node.name}`, "css", "at-rules", node.name));
      found.push(...namesIn(node.params, /\(([a-z-]+)/g).map((name) => check(line, `@${node.name} (${name})`, "css", "at-rules", node.name, name)));
    } else if (node.type === "decl") {
      const { prop, value } = node;
      found.push(
        check(line, prop, "css", "properties", prop),
        ...namesIn(value, /(?<![\w-])([a-z][a-z-]*)(?![\w(-])/g).map((word) => check(line, `${prop}: ${word}`, "css", "properties", prop, word)),
        ...namesIn(value, /([a-z-]+)\(/g).map((name) => check(line, `${name}()`, ...(functions.get(name) ?? []))),
        ...namesIn(value, /(?<![#\w])[\d.]+([a-z]+)/g).map((unit) => check(line, `the unit ${unit}`, "css", "types", "length", unit)),
        ...namesIn(value, /\((from) /g).map(() => check(line, "a relative colour", "css", "types", "color", "rgb", "relative_syntax")),
      );
    }
  });
  return found.flat();
}
