// Which features the oldest supported browsers lack, by MDN's compatibility data.

import { createRequire } from "node:module";
import { OLDEST } from "../browsers.js";

/** @type {any} */
export const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** Features that may be used all the same, by the start of their path in the data, each with the reason. */
const ALLOWED = {
  "api.Element.aria": "web/ui/aria.js supplies it",
  "api.Element.role": "web/ui/aria.js supplies it",
  "css.selectors.nesting": "the build lowers it",
  "css.properties.text-wrap": "lines only break less evenly without it",
  "css.properties.scrollbar-": "the usual scroll bar is shown",
  "css.properties.field-sizing": "the box keeps its rows",
  "css.properties.font-family": "the next family in the list is used",
  "css.properties.font-size-adjust": "it is only ever turned off",
  "css.properties.resize": "the box keeps its size",
  "css.properties.overflow-anchor": "the browser that lacks it does not anchor",
  "html.elements.dialog.closedby": "Escape and the button still close it",
};

/**
 * Names the supported browsers that lack a feature, if any do. A prefixed or partial form counts as support.
 * @param {string[]} path In the data.
 */
export function lacking(...path) {
  const support = path.reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), data)?.__compat?.support;
  if (!support || Object.keys(ALLOWED).some((start) => path.join(".").startsWith(start))) return undefined;
  const without = Object.entries(OLDEST).filter(([name, oldest]) => ![support[name]].flat().some((statement) => covers(statement, oldest)));
  return without.map(([name, oldest]) => `${name} ${oldest}`).join(", ") || undefined;
}

/**
 * @param {{version_added: string | false, version_removed?: string, flags?: unknown, alternative_name?: string}} statement
 * @param {string} version
 */
function covers({ version_added: added, version_removed: removed, flags, alternative_name: alias }, version) {
  const isBy = (/** @type {string} */ other) => other.replace("≤", "").localeCompare(version, "en", { numeric: true }) <= 0;
  return Boolean(added) && !flags && !alias && isBy(String(added)) && !(removed && isBy(removed));
}

/** @typedef {{line: number, feature: string, browsers: string}} Finding */

/**
 * A finding for a feature, or none if every browser has it.
 * @param {number} line
 * @param {string} feature As it is written.
 * @param {string[]} path
 * @returns {Finding[]}
 */
export function check(line, feature, ...path) {
  const browsers = lacking(...path);
  return browsers ? [{ line, feature, browsers }] : [];
}
