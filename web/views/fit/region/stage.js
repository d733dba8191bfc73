/** A regular grid in the visitor's own coordinates, as it lies on the page's maps. */

import { squareDomains } from "../../../plots/frame.js";
import { createCells } from "../map/cells.js";
import { loadCoast } from "../map/coast.js";
import { projectionAbout } from "../map/degrees.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */

/**
 * Its places run row by row from the south-west.
 * @param {DataSet["units"]} units
 * @param {{x: ArrayLike<number>, y: ArrayLike<number>, t: ArrayLike<number>}} axes In degrees where the data were.
 * @returns {Promise<import("../forecast/forecaster.js").Stage>}
 */
export async function gridStage(units, axes) {
  const project = units.centre && projectionAbout(units.centre);
  const nodes = Array.from(axes.y).flatMap((north, row) => Array.from(axes.x, (east, column) => ({ at: project?.([east, north]) ?? [east, north], column, row })));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(nodes, ({ at }) => at[axis]));
  const cells = createCells({ x, y, column: nodes.map(({ column }) => column), row: nodes.map(({ row }) => row) });
  const domains = squareDomains([Array.from(x), Array.from(y)], units.kmPerUnit, 1.04 + 1 / Math.max(axes.x.length, axes.y.length));
  return { times: Array.from(axes.t), places: cells.places, cells, columns: axes.x.length, frames: axes.t.length, domains, coast: await loadCoast(units, domains) };
}

/**
 * How many nearly square cells cover a box from west to east, and from south to north.
 * @param {number[][]} box
 * @param {DataSet["units"]} units
 * @param {number} count Along the longer side.
 */
export function countsFor(box, { centre, length }, count) {
  const shrink = centre || length === "degree" ? Math.cos(((box[1][0] + box[1][1]) * Math.PI) / 360) : 1;
  const sides = box.map(([low, high], axis) => (high - low) * (axis ? 1 : shrink));
  return sides.map((side) => Math.max(2, Math.round((count * side) / Math.max(...sides))));
}
