/** Small turns of phrase. */

import { formatNumber } from "./format.js";

/**
 * An engine's message with a full stop. Its first word keeps its case, since it may be a name.
 * @param {string} text
 */
export function sentence(text) {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * "time range" for timeRange.
 * @param {string} name
 */
export function inWords(name) {
  return name.replace(/[A-Z]+/g, (run) => ` ${run.length > 1 ? run : run.toLowerCase()}`);
}

/**
 * An engine's message that stands alone, and does not begin with a name.
 * @param {string} text
 */
export function fullSentence(text) {
  return sentence(capitalised(text));
}
