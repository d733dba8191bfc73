/** One place's prediction through time, with its band and what was read there. */

import { extent, minIndex, nice, range } from "d3-array";
import { bandMark, linePlot } from "../../../plots/line-plot.js";
import { rectangle } from "../../../plots/scene.js";
import { formatNumber, formatQuantity, percent } from "../../../ui/format.js";
import { isTimeless, leadOf, momentOf, nameOf, timeAxis, valueLabel } from "../coordinates.js";
import { chanceText, chanceWords, predictionTable } from "./tables.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Series } from "../../../plots/line-plot.js" */
/** @import { Plot } from "../../../plots/scene.js" */
/** @import { Forecaster, Place } from "./forecaster.js" */

/** @typedef {Awaited<ReturnType<Forecaster["series"]>> & {place: Place, origin: number, step: number, months: number}} PlaceSeries */

/**
 * The forecast one step ahead, in a sentence.
 * @param {PlaceSeries} series
 * @param {DataSet} data
 */
export function forecastWords({ times, steps: [i = 0], reading, place, step, months }, data) {
  const { units } = data;
  const when = `${momentOf(units, times[i])}${step ? `, ${leadOf(units, step, { step, months })}` : ""}`;
  const chance = reading.exceedance ? ` The ${chanceWords(reading)} is ${chanceText(reading.exceedance[0][i])}.` : "";
  return (
    `${isTimeless(data) ? "The" : `For ${when}, the`} model expects ${formatQuantity(reading.mean[i], reading.unit)} at ${nameOf(place, units)}, ` +
    `with a ${percent(reading.level)} chance of a reading between ${formatNumber(reading.lower[i])} and ${formatNumber(reading.upper[i])}.${chance}`
  );
}

/**
 * @param {PlaceSeries} one
 * @param {DataSet} data
 * @param {number} [cursor] The time of the maps.
 * @returns {Plot}
 */
export function seriesPlot(one, data, cursor) {
  const { times, whole, reading, readings, origin, step, place } = one;
  const [low = 0, high = 1] = extent([...reading.lower, ...reading.upper, ...readings.values]);
  /** @type {(label: string, colour: number, later: boolean) => Series} */
  function dots(label, colour, later) {
    const rows = range(readings.times.length).filter((i) => readings.times[i] > origin + 1e-6 * step === later);
    return { label, colour, style: "dots", x: rows.map((i) => readings.times[i]), y: rows.map((i) => readings.values[i]) };
  }
  const label = `prediction and ${percent(reading.level)} band`;
  /** @param {number} at */
  function read(at) {
    const i = minIndex(times, (t) => Math.abs(t - at));
    return `${momentOf(data.units, times[i])}\n${formatQuantity(reading.mean[i], reading.unit)}, from ${formatNumber(reading.lower[i])} to ${formatNumber(reading.upper[i])}`;
  }
  return linePlot({
    series: [{ label, x: times, y: reading.mean }, dots("readings", 1, false), dots("withheld readings", 3, true)].filter(({ x }) => x.length),
    x: timeAxis(data.units, [times[0] - step / 4, times[times.length - 1] + step / 4], whole),
    y: { label: valueLabel(data, reading.unit), domain: nice(low, high > low ? high : low + 1, 8) },
    legend: true,
    description: forecastWords(one, data),
    read,
    table: () => predictionTable([place], one, data),
    overlay(frame, theme) {
      const { box, x } = frame;
      const upright = (/** @type {number} */ t) => [[x.place(t), box.y, x.place(t), box.y + box.height]];
      return [
        rectangle({ ...box, x: x.place(origin) }, { fill: theme.ink, opacity: 0.05 }),
        bandMark(times, reading, frame, theme),
        { type: "text", text: "forecast", x: box.x + box.width - 5, y: box.y + 10, anchor: "end", fill: theme.muted },
        { type: "path", lines: cursor === undefined ? [] : upright(cursor), stroke: theme.ink, opacity: 0.55 },
      ];
    },
  });
}
