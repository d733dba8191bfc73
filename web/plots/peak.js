/** The peak of a covariance map: where it is, even beyond the map, and the marks that say so. */

import { maxIndex, range } from "d3-array";
import { formatNumber } from "../ui/format.js";
import { towardEdge } from "./frame.js";
import { arrow } from "./scene.js";
import { peakOf } from "./surface.js";

/** @typedef {{x: number, y: number, value: number, outside: boolean}} Peak */

/**
 * A pattern travels at some share of its term's velocity, so the peak is sought along those paths as well as on the map.
 * @param {import("./surface.js").Surface} surface Centred on the origin.
 * @param {number[][]} ends Where each velocity leads in the map's time lag.
 * @param {(points: number[][]) => Promise<ArrayLike<number>>} valuesAt
 * @returns {Promise<Peak>}
 */
export async function seekPeak(surface, ends, valuesAt) {
  const points = ends.flatMap(([x, y]) => range(1, 41).map((step) => [(x * step) / 40, (y * step) / 40]));
  const values = points.length > 0 ? Array.from(await valuesAt(points)) : [];
  const [onMap, best] = [peakOf(surface), maxIndex(values)];
  const [x, y, value] = values[best] > onMap[2] ? [...points[best], values[best]] : onMap;
  return { x, y, value, outside: Math.abs(x) > surface.x.domain[1] || Math.abs(y) > surface.y.domain[1] };
}

/**
 * The peak's value stands in a corner, where no handle covers it. A peak beyond the map is pointed to.
 * @param {Peak} peak
 * @returns {import("./frame.js").Overlay}
 */
export function peakOverlay({ x, y, value, outside }) {
  return ({ box, at }, theme) => {
    const where = outside ? ` at (${formatNumber(x, 2)}, ${formatNumber(y, 2)})` : "";
    const [left, top] = [box.x + 7, y < 0 || x > 0 ? box.y + 11 : box.y + box.height - 11];
    /** @type {import("./scene.js").Mark} */
    const label = { type: "text", text: `peak ${formatNumber(value, 2)}${where}`, x: left, y: top, anchor: "start", fill: theme.ink, halo: theme.paper };
    if (!outside) return [label];
    const centre = at(0, 0);
    const edge = towardEdge(box, centre, at(x, y));
    const length = Math.hypot(edge[0] - centre[0], edge[1] - centre[1]);
    const back = (/** @type {number} */ pixels) => edge.map((end, i) => end - ((end - centre[i]) * pixels) / length);
    return [...arrow([...back(38), ...back(11)], { stroke: theme.ink, halo: theme.paper, width: 2.2 }), label];
  };
}
