/** Tables and lists of facts. */

import { h } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * A table that scrolls sideways where it must, by keyboard too.
 * @param {string} label
 * @param {...(Child | Child[])} sections
 */
export function scrollingTable(label, ...sections) {
  const table = h("table", { class: "table", "aria-label": label }, ...sections);
  return h("div", { class: "table-scroll", tabindex: 0, role: "group", "aria-label": label }, table);
}

/**
 * @param {string} className
 * @param {[name: string, value: string][]} pairs
 */
export function definitions(className, pairs) {
  return h("dl", { class: className }, pairs.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));
}
