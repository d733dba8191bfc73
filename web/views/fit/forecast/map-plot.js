/** One frame of a film as a picture, with the stations and the chosen place on it. */

import { mean, quantile } from "d3-array";
import { hcl } from "d3-color";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { dark } from "../../../plots/colour.js";
import { imageMark } from "../../../plots/image.js";
import { formatQuantity } from "../../../ui/format.js";
import { leadOf, mapAxes, momentOf, nameOf, placeColumns, timeAxis, timeColumns } from "../coordinates.js";
import { coastMark } from "../map/coast.js";
import { cornerLabel } from "../map/marks.js";

/** @import { ColourMap, Theme } from "../../../plots/colour.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Units } from "../types.js" */
/** @import { Film, Place, Plan } from "./forecaster.js" */

/** @typedef {{name: string, values: Float64Array, domain: number[], colours: (theme: Theme) => ColourMap}} Layer */

/** The standard deviation is a grey that deepens from the paper's colour. */
const [fog, darkFog] = [grey(98, 42), grey(12, 68)];

/**
 * @param {number} from A lightness.
 * @param {number} to
 * @returns {ColourMap}
 */
function grey(from, to) {
  return (t) => hcl(265, 3 + 9 * t, from + (to - from) * t).formatHex();
}

const bulkOf = (/** @type {Float64Array} */ all) => [0.002, 0.998].map((share) => quantile(all, share) ?? 0);

/**
 * Whether a recipe has taken a mean from the values, so that they go either way.
 * @param {Pick<import("../../../engine/driftfield.js").DataSet, "recipe">} data
 */
export function isCentred({ recipe }) {
  return Boolean(recipe?.steps.some(({ kind }) => ["season", "siteSeason", "calendarDays", "regression", "siteMeans"].includes(kind)));
}

/**
 * Values on one scale for all frames.
 * @param {Float64Array} values
 * @param {string} name
 * @param {boolean} centred Whether they are departures.
 * @returns {Layer}
 */
export function valueLayer(values, name, centred) {
  const [low, high] = bulkOf(values);
  const middle = centred ? (mean(values) ?? 0) : (low + high) / 2;
  const centre = low < 0 && high > 0 && centred ? 0 : middle;
  const reach = Math.max(high - centre, centre - low) || 1;
  return { name, values, domain: [centre - reach, centre + reach], colours: (theme) => (centred ? theme.diverging : theme.sequential) };
}

/**
 * The two things to draw of a film.
 * @param {Film} film
 * @param {boolean} centred
 * @returns {Layer[]}
 */
export function layersOf({ values, reading, scenario }, centred) {
  const [least, most] = bulkOf(reading.sd);
  return [
    valueLayer(values, scenario ? "scenario" : "prediction", centred),
    { name: "standard deviation", values: reading.sd, domain: [Math.min(least, most / 2), most || 1], colours: (theme) => (theme === dark ? darkFog : fog) },
  ];
}

/**
 * @param {Film} film
 * @param {Layer} layer
 * @param {{frame: number, origin: number, plan: Plan, units: Units, label: string, dots: Place[], place: Place}} view The label is the value's.
 * @returns {Plot}
 */
export function mapPlot(film, layer, { frame: index, origin, plan, units, label, dots, place }) {
  const { columns, domains, times, places, reading } = film;
  const size = layer.values.length / film.frames;
  const values = layer.values.subarray(index * size, (index + 1) * size);
  const [rows, onLine] = [size / columns, place.y === undefined];
  const [x, y] = onLine ? [mapAxes(units, domains)[0], timeAxis(units, domains[1], times.filter((_, i) => i % 4 === 0))] : mapAxes(units, domains);
  const moment = onLine ? "" : `${momentOf(units, times[index])}, ${leadOf(units, times[index] - origin, plan)}`;
  const placeAt = (/** @type {number} */ i) => places[i % places.length];
  const timeAt = (/** @type {number} */ i) => times[onLine ? Math.floor(i / columns) : index];
  /** @type {(i: number, separator: string) => string} */
  const words = (i, separator) =>
    `${formatQuantity(values[i], reading.unit)}${separator}at ${nameOf(placeAt(i), units)}${onLine ? `, ${momentOf(units, timeAt(i))}` : ""}`;

  function table() {
    const [where, when] = [placeColumns(units, places[0]), timeColumns(units)];
    const cells = Array.from(values, (value, i) => [...where.cellsOf(placeAt(i)), ...when.cellsOf(timeAt(i)), value]);
    return { columns: [...where.columns, ...when.columns, `${label}: ${layer.name}`], rows: cells };
  }

  /** @type {(atX: number, atY: number) => string} */
  function read(atX, atY) {
    /** @type {(domain: number[], at: number, count: number) => number} */
    const cell = ([low, high], at, count) => Math.max(0, Math.min(count - 1, Math.floor((count * (at - low)) / (high - low))));
    return words(cell(y.domain, atY, rows) * columns + cell(x.domain, atX, columns), "\n");
  }

  /** @type {(frame: Frame, theme: Theme) => Mark[]} */
  function overlay(frame, theme) {
    const [{ box, x: across, y: up }, { ink, paper, accent }] = [frame, theme];
    const pixelsOf = (/** @type {Place} */ at) => [across.place(at.x), up.place(at.y ?? origin)];
    const [points, radius] = [dots.flatMap(pixelsOf), dots.length > 60 ? 1 : 2];
    /** @type {Mark[]} */
    const now = onLine
      ? [{ type: "path", lines: [[box.x, up.place(origin), box.x + box.width, up.place(origin)]], stroke: ink, dash: [4, 4] }]
      : cornerLabel(momentOf(units, times[index]), frame, theme);
    return [
      { type: "dots", points: dots.length > 200 ? [] : points, radius: radius + 0.8, fill: paper, opacity: 0.8 },
      { type: "dots", points, radius, fill: ink, opacity: 0.8 },
      { type: "dots", points: pixelsOf(place), radius: 6, fill: paper },
      { type: "dots", points: pixelsOf(place), radius: 4.2, fill: accent },
      ...now,
    ];
  }

  const [lowest, highest] = [-1, 1].map((sign) => values.reduce((best, v, i) => (sign * v > sign * values[best] ? i : best), 0));
  return axesPlot({
    ...{ x, y, read, table, bar: colourBar(layer.colours, layer.domain) },
    description: `The ${layer.name} over ${onLine ? "position and time" : `the map, ${moment}`}: from ${words(lowest, " ")} to ${words(highest, " ")}.`,
    marks: (frame, theme) => [
      imageMark({ values, width: columns }, { colours: layer.colours(theme), domain: layer.domain }, frame.box),
      coastMark(film.coast, frame, theme.ink),
      ...overlay(frame, theme),
    ],
  });
}
