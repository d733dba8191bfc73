/** The points at which the page asks the engine about a fit. */

import { group, minIndex } from "d3-array";
import { dimensionOf, windsOf } from "../slots.js";

/** @import { DataSet, Model } from "../../../engine/driftfield.js" */
/** @import { Place } from "../coordinates.js" */

/**
 * Every place at every time, with the places changing fastest. A model's known winds come from the nearest readings.
 * @param {{data: DataSet, model?: Model, unknown?: Record<string, number>}} subject `unknown` gives the average that stands in for each covariate that cannot be interpolated.
 * @param {Place[]} places
 * @param {number[]} times
 */
export function pointsAt({ data, model, unknown = {} }, places, times) {
  const [length, dimension] = [places.length * times.length, dimensionOf(data)];
  const column = (/** @type {"x" | "y" | "z"} */ axis) => Float64Array.from({ length }, (_, i) => places[i % places.length][axis] ?? 0);
  const covariates = Object.fromEntries(Object.entries(unknown).map(([name, average]) => [name, new Float64Array(length).fill(average)]));
  const winds = windsOf(model).filter((name) => data.covariates?.[name]);
  const rows = winds.length ? nearestRows(data, places, times) : [];
  for (const name of winds) covariates[name] = Float64Array.from(rows, (row) => data.covariates?.[name][row] ?? NaN);
  const t = Float64Array.from({ length }, (_, i) => times[Math.floor(i / places.length)]);
  return { x: column("x"), y: dimension > 1 ? column("y") : undefined, z: dimension > 2 ? column("z") : undefined, t, covariates };
}

/**
 * For each place at each time, the nearest of the readings that are nearest in time.
 * @param {DataSet} data
 * @param {Place[]} places
 * @param {number[]} times
 */
function nearestRows({ x, y, t, units: { kmPerUnit: [across, up] = [1, 1] } }, places, times) {
  const moments = [...group(t.keys(), (row) => t[row])];
  /** @type {number[][]} */
  const found = [];
  return times.flatMap((time) => {
    const nearest = minIndex(moments, ([moment]) => Math.abs(moment - time));
    const [, rows] = moments[nearest];
    return (found[nearest] ??= places.map((at) => rows[minIndex(rows, (row) => (across * (x[row] - at.x)) ** 2 + (up * ((y?.[row] ?? 0) - (at.y ?? 0))) ** 2)]));
  });
}

/**
 * The centres of some equal cells between two ends.
 * @param {number[]} ends
 * @param {number} count
 */
export function centresOf([low, high], count) {
  return Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count);
}
