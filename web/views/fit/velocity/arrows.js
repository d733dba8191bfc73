/** A field of velocities as arrows, which fade where it is uncertain. */

import { extent, group, quantile, range } from "d3-array";
import { arrow } from "../../../plots/scene.js";
import { centresOf } from "../forecast/points.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark } from "../../../plots/scene.js" */
/** @import { Place } from "../coordinates.js" */

/** @typedef {{x: Float64Array, y?: Float64Array, speed: Float64Array, certainty?: Float64Array}} Velocities At each place at each time. */

/** The arrows along the longer side of the data. */
const across = 11;

/**
 * Evenly spaced places over the box of the data, and their spacing in units of x.
 * @param {DataSet} data
 * @param {number} [z]
 */
export function arrowPlaces({ x, y = new Float64Array(), units: { kmPerUnit = [1, 1] } }, z) {
  const ends = [x, y].map((column) => /** @type {number[]} */ (extent(column)));
  const lengths = ends.map(([low, high], axis) => (high - low) * kmPerUnit[axis]);
  const gap = Math.max(...lengths) / across || 1;
  const [xs, ys] = ends.map((both, axis) => centresOf(both, Math.max(1, Math.round(lengths[axis] / gap))));
  return { places: ys.flatMap((north) => xs.map((east) => ({ x: east, y: north, z }))), spacing: gap / kmPerUnit[0] };
}

/**
 * The time over which an arrow shows the travel, so that the longer ones nearly touch.
 * @param {Velocities} velocities
 * @param {number} spacing
 * @param {DataSet["units"]} units
 */
export function arrowTime({ x, y }, spacing, { kmPerUnit: [east, north] = [1, 1] }) {
  return (0.85 * spacing) / (quantile(x, 0.95, (along, i) => Math.hypot(along, ((y?.[i] ?? 0) * north) / east)) || 1);
}

/**
 * The arrows of one frame, each centred on its place.
 * @param {{places: Place[], rows?: number[], velocities: Velocities, time: number}} field `rows` picks the places that get an arrow.
 * @param {number} index Of the frame.
 * @param {Frame} frame
 * @param {{stroke: string, halo: string, width: number}} paint
 * @returns {Mark[]}
 */
export function arrowMarks({ places, rows = range(places.length), velocities: { x, y, certainty }, time }, index, frame, paint) {
  const first = index * places.length;
  const byOpacity = group(rows, (i) => Math.round(8 * (certainty?.[first + i] ?? 1)) / 8);
  return [...byOpacity].flatMap(([opacity, members]) => {
    const arrows = members.map((i) => {
      const ends = [-time / 2, time / 2].flatMap((lag) => frame.at(places[i].x + lag * x[first + i], (places[i].y ?? 0) + lag * (y?.[first + i] ?? 0)));
      return arrow(ends, paint);
    });
    return arrows[0].map((layer, k) => ({ ...layer, lines: arrows.flatMap((one) => one[k].lines), opacity: (layer.opacity ?? 1) * (0.12 + 0.88 * opacity) }));
  });
}
