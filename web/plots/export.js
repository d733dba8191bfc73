/** Saves a plot as PNG, SVG or CSV. Pictures are drawn afresh on white, whatever the page's theme. */

import { download, downloadCsv, fileName } from "../ui/download.js";
import { paint } from "./canvas.js";
import { light } from "./colour.js";
import { rectangle, textWidth } from "./scene.js";
import { toSvg } from "./svg.js";

/** Eight inches at 300 dots to the inch. */
const printPixels = 2400;

/** @import { Mark, Plot, Size } from "./scene.js" */

const [margin, lineHeight] = [10, 14];

/**
 * @param {string} text
 * @param {number} width In pixels, which a line exceeds only if one word does.
 */
function wrap(text, width) {
  const lines = [""];
  for (const word of text.split(" ")) {
    if (lines[lines.length - 1] && textWidth(`${lines[lines.length - 1]} ${word}`) > width) lines.push("");
    lines[lines.length - 1] += `${word} `;
  }
  return lines.map((line) => line.trim());
}

/**
 * A plot above its title and what else is said of it, as a figure stands above its caption in print.
 * @param {Plot} plot
 * @param {{title: string, about: string[], size: Size}} page
 */
function captioned(plot, { title, about, size: { width, height } }) {
  const lines = about.flatMap((text) => wrap(text, width - 2 * margin));
  const size = { width, height: height + 26 + lineHeight * lines.length + margin / 2 };
  const style = /** @type {const} */ ({ type: "text", x: margin, anchor: "start" });
  /** @type {Mark[]} */
  const marks = [
    rectangle({ x: 0, y: 0, ...size }, { fill: light.paper }),
    ...plot.draw({ width, height }, light).marks,
    { ...style, text: title, y: height + 14, size: 14, bold: true, fill: light.ink },
    ...lines.map((text, i) => ({ ...style, text, y: height + 31 + lineHeight * i, size: 11, fill: light.muted })),
  ];
  return { marks, size };
}

/**
 * The notes take the first cells of a last column, which leaves a plain table for any program to read.
 * @param {import("../ui/download.js").Table} table
 * @param {string[]} notes
 */
function withNotes({ columns, rows }, notes) {
  const last = rows.length - 1;
  return { columns: [...columns, "about"], rows: rows.map((row, i) => [...row, i < last ? (notes[i] ?? "") : notes.slice(i).join(" ")]) };
}

/**
 * @param {Plot} plot
 * @param {"PNG" | "SVG" | "CSV"} format
 * @param {{title: string, about: string[], size: Size}} page
 */
export async function exportPlot(plot, format, page) {
  const { title, about } = page;
  const name = fileName(`driftfield ${title}`);
  if (format === "CSV") return downloadCsv(name, about.length > 0 ? withNotes(plot.table(), [title, ...about]) : plot.table());
  const { marks, size } = captioned(plot, page);
  if (format === "SVG") {
    const text = toSvg(marks, size, { title, description: plot.description });
    return download(`${name}.svg`, new Blob([text], { type: "image/svg+xml" }));
  }
  const canvas = document.createElement("canvas");
  paint(canvas, marks, size, printPixels / size.width);
  const blob = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error("This browser could not make the PNG. Export the SVG instead.");
  download(`${name}.png`, blob);
}
