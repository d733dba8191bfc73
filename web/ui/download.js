import { h } from "./dom.js";

/** @typedef {{columns: string[], rows: (string | number)[][]}} Table */

/**
 * Writes a table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe,
 * and a number that is not finite is left blank.
 * @param {Table} table
 */
export function toCsv({ columns, rows }) {
  return [columns, ...rows].map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}

/** @param {string | number} cell */
function csvCell(cell) {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Hands the visitor a file.
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} name Without its ending.
 * @param {Table} table
 */
export function downloadCsv(name, table) {
  download(`${name}.csv`, new Blob([toCsv(table)], { type: "text/csv" }));
}

/**
 * A name that any file system takes.
 * @param {string} name
 */
export function fileName(name) {
  return name.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 100) ?? "driftfield";
}
