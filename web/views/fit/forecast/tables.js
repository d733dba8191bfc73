/** Predictions as tables to download. */

import { withUnit } from "../../../ui/format.js";
import { dateOf, placeLabels } from "../coordinates.js";

/** @import { Prediction } from "../../../engine/driftfield.js" */
/** @import { Units } from "../types.js" */
/** @import { Place } from "./forecaster.js" */

/**
 * A row for each place at each time, with the places changing fastest.
 * @param {Place[]} places
 * @param {{times: number[], reading: Prediction["reading"]}} predictions
 * @param {Units} units
 * @returns {import("../../../ui/download.js").Table}
 */
export function predictionTable(places, { times, reading }, units) {
  const axes = /** @type {const} */ (["x", "y", "z"]).filter((axis) => places[0][axis] !== undefined);
  const [named, dated, labels] = [places.some(({ name }) => name), Boolean(dateOf(units, times[0])), placeLabels(units)];
  const level = 100 * reading.level;
  const numbers = ["mean", "sd", `lower ${level}%`, `upper ${level}%`].map((name) => withUnit(name, reading.unit));
  const rows = times.flatMap((t, step) => {
    const when = dated ? [t, dateOf(units, t)?.toISOString() ?? ""] : [t];
    return places.map((place, p) => [
      ...(named ? [place.name ?? ""] : []),
      ...axes.map((axis) => place[axis] ?? NaN),
      ...when,
      ...[reading.mean, reading.sd, reading.lower, reading.upper].map((column) => column[step * places.length + p]),
    ]);
  });
  return { columns: [...(named ? ["station"] : []), ...labels.slice(0, axes.length), "t", ...(dated ? ["date"] : []), ...numbers], rows };
}
