/** Predictions as tables, to read and to download. */

import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity, percent } from "../../../ui/format.js";
import { scrollingTable } from "../../../ui/tables.js";
import { momentOf, nameOf, placeColumns, timeColumns, valueLabel } from "../coordinates.js";

/** @import { DataSet, Prediction } from "../../../engine/driftfield.js" */
/** @import { Table } from "../../../ui/download.js" */
/** @import { Place } from "./forecaster.js" */
/** @import { PlaceSeries } from "./series-plot.js" */

/**
 * "chance of more than 10 mm".
 * @param {Prediction["reading"]} reading One with a threshold.
 */
export function chanceWords({ thresholds, unit }) {
  return `chance of more than ${formatQuantity(thresholds?.[0] ?? NaN, unit)}`;
}

/**
 * A whole percentage, which never claims a certainty that a chance lacks.
 * @param {number} chance
 */
export function chanceText(chance) {
  const whole = Math.round(100 * chance);
  return whole === 0 && chance > 0 ? "under 1%" : whole === 100 && chance < 1 ? "over 99%" : `${whole}%`;
}

/**
 * A row for each place at each time, with the places changing fastest. Without places, there is a row for each time.
 * @param {Place[]} places
 * @param {{times: number[], reading: Prediction["reading"], scenario?: Float64Array}} predictions
 * @param {DataSet} data
 * @returns {Table}
 */
export function predictionTable(places, { times, reading, scenario }, data) {
  const [where, when] = [placeColumns(data.units, places[0] ?? { x: 0 }), timeColumns(data.units)];
  const named = places.some(({ name }) => name);
  const level = percent(reading.level);
  const labels = [...(scenario ? ["scenario"] : []), "mean", "sd", `lower ${level}`, `upper ${level}`, ...(reading.exceedance ? [chanceWords(reading)] : [])];
  const numbers = [...(scenario ? [scenario] : []), reading.mean, reading.sd, reading.lower, reading.upper, ...(reading.exceedance ?? [])];
  const cells = !places.length ? [[]] : places.map((place) => [...(named ? [place.name ?? ""] : []), ...where.cellsOf(place)]);
  const rows = times.flatMap((t, step) => {
    const moment = when.cellsOf(t);
    return cells.map((place, p) => [...place, ...moment, ...numbers.map((column) => column[step * cells.length + p])]);
  });
  const value = valueLabel(data, reading.unit);
  return { columns: [...(named ? ["station"] : []), ...(places.length ? where.columns : []), ...when.columns, ...labels.map((label) => `${value}: ${label}`)], rows };
}

/**
 * The whole steps of a series that lie after its origin.
 * @param {PlaceSeries} series
 */
export function stepsAhead({ times, reading, steps }) {
  const pick = (/** @type {Float64Array} */ column) => Float64Array.from(steps, (i) => column[i]);
  const { mean, sd, lower, upper, exceedance } = reading;
  return { times: steps.map((i) => times[i]), reading: { ...reading, mean: pick(mean), sd: pick(sd), lower: pick(lower), upper: pick(upper), exceedance: exceedance?.map(pick) } };
}

/**
 * The next steps at a place, as they are read on screen and in the report.
 * @param {PlaceSeries} series
 * @param {DataSet} data
 */
export function stepsTable(series, data) {
  const { times, reading } = stepsAhead(series);
  const chances = reading.exceedance?.[0];
  // A place that is surely dry has hardly any spread, and sets no number of decimals.
  const format = alignedFormat(Math.max(Math.min(...reading.sd), Math.max(...reading.sd) / 10), 2);
  const title = `The next steps at ${nameOf(series.place, data.units)}`;
  const columns = ["When", valueLabel(data, reading.unit), `${percent(reading.level)} interval`, ...(chances ? [`Over ${formatQuantity(reading.thresholds?.[0] ?? NaN, reading.unit)}`] : [])];
  const rows = times.map((t, i) => [momentOf(data.units, t), format(reading.mean[i]), `${format(reading.lower[i])} to ${format(reading.upper[i])}`, ...(chances ? [chanceText(chances[i])] : [])]);
  const head = h("tr", {}, columns.map((label, i) => h("th", { class: i > 0 && "numeric" }, label)));
  const body = rows.map(([when, ...numbers]) => h("tr", {}, h("th", { scope: "row" }, when), numbers.map((text) => h("td", { class: "numeric" }, text))));
  return { title, table: { columns, rows }, element: scrollingTable(title, h("thead", {}, head), h("tbody", {}, body)) };
}

/**
 * Writes numbers with the same decimals, so that a column aligns.
 * @param {number} size
 * @param {number} digits The significant digits that a number of that size gets.
 * @returns {(value: number) => string}
 */
export function alignedFormat(size, digits) {
  const decimals = digits - 1 - Math.floor(Math.log10(size || 1));
  return (value) => (decimals > 0 && decimals < 7 ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "").replace("-", "−") : formatNumber(value));
}
