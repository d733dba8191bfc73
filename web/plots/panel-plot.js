/** Contour plots in rows and columns, sharing their axes and colours. */

import { barMarks } from "./axes-plot.js";
import { bandBar, contourMarks } from "./contour-plot.js";
import { axisMarks, createFrame } from "./frame.js";
import { readSurface, surfaceTable } from "./surface.js";

/** @import { Mark, Plot } from "./scene.js" */

/**
 * @param {import("./surface.js").Surface[]} surfaces Row by row.
 * @param {import("./contour-plot.js").Bands & {rows: string[], columns: string[], description: string}} options
 * @returns {Plot}
 */
export function panelPlot(surfaces, { rows, columns, description, ...bands }) {
  const placeOf = (/** @type {number} */ index) => [Math.floor(index / columns.length), index % columns.length];
  return {
    description,
    table() {
      const tables = surfaces.map(surfaceTable);
      const labelled = tables.flatMap((table, index) => {
        const [row, column] = placeOf(index);
        return table.rows.map((cells) => [rows[row], columns[column], ...cells]);
      });
      return { columns: ["row", "column", ...tables[0].columns], rows: labelled };
    },
    draw(size, theme) {
      const roomy = size.width >= 440;
      const [left, top, gap] = [36, 22, 16];
      const pitch = Math.min(
        (size.width - left - (roomy ? 66 : 18) + gap) / columns.length,
        (size.height - top - 38 + gap) / rows.length,
      );
      const side = Math.floor(pitch - gap);
      const heading = /** @type {const} */ ({ type: "text", fill: theme.ink, bold: true, size: roomy ? 13 : 11 });
      /** @type {Mark[]} */
      const marks = [];
      const panels = surfaces.map((surface, index) => {
        const [row, column] = placeOf(index);
        const box = {
          x: left + Math.round(column * pitch),
          y: top + Math.round(row * pitch),
          width: side,
          height: side,
        };
        const frame = createFrame(
          box,
          row === rows.length - 1 ? surface.x : { ...surface.x, label: "" },
          column === 0 ? surface.y : { ...surface.y, label: "" },
        );
        marks.push(contourMarks(surface, bands, frame, theme), ...axisMarks(frame, theme));
        if (row === 0) marks.push({ ...heading, text: columns[column], x: box.x + side / 2, y: 10 });
        if (column === columns.length - 1) {
          marks.push({ ...heading, text: rows[row], x: box.x + side + 11, y: box.y + side / 2, upright: true });
        }
        return { frame, read: readSurface.bind(null, surface) };
      });
      const bar = { x: left + columns.length * pitch - gap + 30, y: top, width: 9, height: side };
      return { marks: roomy ? [...marks, ...barMarks(bandBar(bands), bar, theme)] : marks, panels };
    },
  };
}
