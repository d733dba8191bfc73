/** Saves a plot as PNG, SVG or CSV. Pictures are drawn afresh on white, whatever the page's theme. */

import { download, downloadCsv, fileName } from "../ui/download.js";
import { paint } from "./canvas.js";
import { light } from "./colour.js";
import { rectangle } from "./scene.js";
import { toSvg } from "./svg.js";

/** Eight inches at 300 dots to the inch. */
const printPixels = 2400;

/**
 * @param {import("./scene.js").Plot} plot
 * @param {"PNG" | "SVG" | "CSV"} format
 * @param {{title: string, size: import("./scene.js").Size}} page
 */
export async function exportPlot(plot, format, { title, size }) {
  const name = fileName(`driftfield ${title}`);
  if (format === "CSV") return downloadCsv(name, plot.table());
  const marks = [rectangle({ x: 0, y: 0, ...size }, { fill: light.paper }), ...plot.draw(size, light).marks];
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
