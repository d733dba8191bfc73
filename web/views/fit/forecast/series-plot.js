/** One place's prediction through time, with its band and what was read there. */

import { extent, nice, range } from "d3-array";
import { linePlot } from "../../../plots/line-plot.js";
import { rectangle } from "../../../plots/scene.js";
import { formatNumber, formatQuantity, percent, withUnit } from "../../../ui/format.js";
import { leadOf, momentOf, nameOf } from "../coordinates.js";
import { leadLabel } from "./map-plot.js";

/** @import { Series } from "../../../plots/line-plot.js" */
/** @import { Plot } from "../../../plots/scene.js" */
/** @import { Units } from "../types.js" */
/** @import { Forecaster, Place } from "./forecaster.js" */

/** @typedef {Awaited<ReturnType<Forecaster["series"]>> & {place: Place, origin: number, step: number}} PlaceSeries */

/**
 * The forecast one step ahead, in a sentence.
 * @param {PlaceSeries} series
 * @param {Units} units
 */
export function forecastWords({ times, reading, place, origin, step }, units) {
  const i = Math.max(0, times.findIndex((t) => t > origin + 0.99 * step));
  const when = `${momentOf(units, times[i])}${step ? `, ${leadOf(units, step)}` : ""}`;
  return (
    `For ${when}, the model expects ${formatQuantity(reading.mean[i], reading.unit)} at ${nameOf(place)}, ` +
    `with a ${percent(reading.level)} chance of a reading between ${formatNumber(reading.lower[i])} and ${formatNumber(reading.upper[i])}.`
  );
}

/**
 * @param {PlaceSeries} one
 * @param {Units} units
 * @param {number} [cursor] The time of the maps.
 * @returns {Plot}
 */
export function seriesPlot(one, units, cursor) {
  const { times, reading, readings, origin, step } = one;
  const leads = times.map((t) => t - origin);
  const [low = 0, high = 1] = extent([...reading.lower, ...reading.upper, ...readings.values]);
  /** @type {(label: string, colour: number, later: boolean) => Series} */
  function dots(label, colour, later) {
    const rows = range(readings.times.length).filter((i) => readings.times[i] > origin + 1e-6 * step === later);
    return { label, colour, style: "dots", x: rows.map((i) => readings.times[i] - origin), y: rows.map((i) => readings.values[i]) };
  }
  const label = `prediction and ${percent(reading.level)} band`;
  const columns = ["t", "moment", ...["mean", "sd", "lower", "upper"].map((name) => withUnit(name, reading.unit))];
  return linePlot({
    series: [{ label, x: leads, y: reading.mean }, dots("readings", 1, false), dots("withheld readings", 3, true)].filter(({ x }) => x.length),
    x: { label: leadLabel(units), domain: [leads[0] - step / 4, leads[leads.length - 1] + step / 4] },
    y: { label: withUnit("value", reading.unit), domain: nice(low, high > low ? high : low + 1, 8) },
    legend: true,
    description: forecastWords(one, units),
    table: () => ({ columns, rows: times.map((t, i) => [t, momentOf(units, t), reading.mean[i], reading.sd[i], reading.lower[i], reading.upper[i]]) }),
    overlay({ box, x, y }, theme) {
      const edge = (/** @type {Float64Array} */ side) => leads.map((lead, i) => [x.place(lead), y.place(side[i])]);
      const upright = (/** @type {number} */ lead) => [[x.place(lead), box.y, x.place(lead), box.y + box.height]];
      const band = [...edge(reading.lower), ...edge(reading.upper).reverse()].flat();
      return [
        rectangle({ ...box, x: x.place(0) }, { fill: theme.ink, opacity: 0.05 }),
        { type: "path", lines: [band], closed: true, fill: theme.series[0], opacity: 0.18 },
        { type: "text", text: "forecast", x: box.x + box.width - 5, y: box.y + 10, anchor: "end", fill: theme.muted },
        { type: "path", lines: cursor === undefined ? [] : upright(cursor - origin), stroke: theme.ink, opacity: 0.55 },
      ];
    },
  });
}
