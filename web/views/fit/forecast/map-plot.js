/** One frame of a film as a picture, with the stations and the chosen place on it. */

import { maxIndex, mean, minIndex, quantile } from "d3-array";
import { hcl } from "d3-color";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { dark, light } from "../../../plots/colour.js";
import { imageMark } from "../../../plots/image.js";
import { formatNumber, formatQuantity, withUnit } from "../../../ui/format.js";
import { mapAxes, momentOf, nameOf, placeColumns, timeAxis, timeColumns } from "../coordinates.js";
import { coastMark } from "../map/coast.js";
import { cornerLabel } from "../map/marks.js";
import { chanceWords } from "./tables.js";

/** @import { ColourMap, Theme } from "../../../plots/colour.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Units } from "../types.js" */
/** @import { Film, Place, Stage } from "./forecaster.js" */

/** @typedef {{name: string, unit?: string, values: Float64Array, domain: number[], colours: (theme: Theme) => ColourMap}} Layer */
/** @typedef {"level" | "departure" | "amount"} Scale */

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

/** Most rain is light, so the first colours go quickly by. */
const [showers, darkShowers] = [light, dark].map(({ sequential }) => (/** @type {number} */ t) => sequential(t ** 0.6));

/**
 * Values go either way if a recipe has taken a mean from them, and rise from a floor if they are censored.
 * @param {Pick<import("../../../engine/driftfield.js").DataSet, "recipe" | "censored">} data
 * @param {boolean} original Whether the recipe has been undone.
 * @returns {Scale}
 */
export function scaleOf({ recipe, censored }, original) {
  if (original) return censored ? "amount" : "level";
  return recipe?.steps.some(({ kind }) => ["season", "siteSeason", "calendarDays", "regression", "siteMeans"].includes(kind)) ? "departure" : "level";
}

/**
 * Values on one scale for all frames.
 * @param {Float64Array} values
 * @param {string} name
 * @param {Scale} scale
 * @returns {Layer}
 */
export function valueLayer(values, name, scale) {
  const [low, high] = bulkOf(values);
  if (scale === "amount") return { name, values, domain: [low, high > low ? high : low + 1], colours: (theme) => (theme === dark ? darkShowers : showers) };
  const centred = scale === "departure";
  const middle = centred ? (mean(values) ?? 0) : (low + high) / 2;
  const centre = low < 0 && high > 0 && centred ? 0 : middle;
  const reach = Math.max(high - centre, centre - low) || 1;
  return { name, values, domain: [centre - reach, centre + reach], colours: (theme) => (centred ? theme.diverging : theme.sequential) };
}

/**
 * @param {Float64Array} values
 * @param {string} name
 * @returns {Layer}
 */
export function spreadLayer(values, name) {
  const [least, most] = bulkOf(values);
  return { name, values, domain: [Math.min(0.8 * least, most / 2), most || 1], colours: (theme) => (theme === dark ? darkFog : fog) };
}

/**
 * The two things to draw of a film: its values, and their standard deviation or their chance of passing a threshold.
 * @param {Film} film
 * @param {Scale} scale
 * @returns {Layer[]}
 */
export function layersOf({ values, reading, scenarios }, scale) {
  const chances = reading.exceedance?.[0];
  return [
    valueLayer(values, scenarios ? "scenario" : "prediction", scale),
    chances
      ? { name: chanceWords(reading), unit: "%", values: chances.map((chance) => 100 * chance), domain: [0, 100], colours: (theme) => theme.warm }
      : spreadLayer(reading.sd, "standard deviation"),
  ];
}

/**
 * @param {Stage} film
 * @param {Layer} layer
 * @param {object} view
 * @param {number} view.frame
 * @param {Units} view.units
 * @param {string} view.label The value's.
 * @param {string} [view.unit] The value's.
 * @param {string} [view.moment] The frame's time in words.
 * @param {string} [view.lead] How far ahead that is.
 * @param {number} [view.origin] On a line, the time at which the dots stand.
 * @param {Place[]} [view.dots]
 * @param {Place} [view.place] The chosen one.
 * @param {(i: number) => string} [view.words] What the pointer tells of a place, if not its value.
 * @param {import("../../../plots/frame.js").Overlay} [view.over]
 * @returns {Plot}
 */
export function mapPlot(film, layer, { frame: index, units, label, unit, moment, lead, origin = NaN, dots = [], place, words: told, over }) {
  const { columns, domains, times, places, cells } = film;
  const size = layer.values.length / film.frames;
  const values = layer.values.subarray(index * size, (index + 1) * size);
  const [rows, onLine] = [size / columns, places[0].y === undefined];
  const [x, y] = onLine ? [mapAxes(units, domains)[0], timeAxis(units, domains[1], times.filter((_, i) => i % 4 === 0))] : mapAxes(units, domains);
  const placeAt = (/** @type {number} */ i) => places[i % places.length];
  const timeAt = (/** @type {number} */ i) => times[onLine ? Math.floor(i / columns) : index];
  /** @type {(i: number, separator: string) => string} */
  const words = (i, separator) =>
    `${layer.unit === "%" ? `${formatNumber(Math.round(values[i]))}%` : formatQuantity(values[i], layer.unit ?? unit)}${separator}at ${nameOf(placeAt(i), units)}${onLine ? `, ${momentOf(units, timeAt(i))}` : ""}`;

  function table() {
    const [where, when] = [placeColumns(units, places[0]), timeColumns(units)];
    const lines = Array.from(values, (value, i) => [...where.cellsOf(placeAt(i)), ...when.cellsOf(timeAt(i)), value]);
    return { columns: [...where.columns, ...when.columns, `${label}: ${withUnit(layer.name, layer.unit)}`], rows: lines };
  }

  /** @type {(atX: number, atY: number) => string} */
  function read(atX, atY) {
    /** @type {(domain: number[], at: number, count: number) => number} */
    const cell = ([low, high], at, count) => Math.max(0, Math.min(count - 1, Math.floor((count * (at - low)) / (high - low))));
    const i = cells ? cells.cellAt([atX, atY]) : cell(y.domain, atY, rows) * columns + cell(x.domain, atX, columns);
    return i < 0 || Number.isNaN(values[i]) ? "No value here" : (told?.(i) ?? words(i, "\n"));
  }

  /** @type {(frame: Frame, theme: Theme) => Mark[]} */
  function overlay(frame, theme) {
    const [{ box, x: across, y: up }, { ink, paper, accent }] = [frame, theme];
    const pixelsOf = (/** @type {Place} */ at) => [across.place(at.x), up.place(at.y ?? origin)];
    const [points, radius] = [dots.flatMap(pixelsOf), dots.length > 60 ? 1 : 2];
    /** @type {Mark[]} */
    const now = onLine
      ? [{ type: "path", lines: [[box.x, up.place(origin), box.x + box.width, up.place(origin)]], stroke: ink, dash: [4, 4] }]
      : moment ? cornerLabel(moment, frame, theme) : [];
    return [
      { type: "dots", points: dots.length > 200 ? [] : points, radius: radius + 0.8, fill: paper, opacity: 0.8 },
      { type: "dots", points, radius, fill: ink, opacity: 0.8 },
      { type: "dots", points: place ? pixelsOf(place) : [], radius: 6, fill: paper },
      { type: "dots", points: place ? pixelsOf(place) : [], radius: 4.2, fill: accent },
      ...now,
    ];
  }

  const [lowest, highest] = [minIndex(values), maxIndex(values)];
  return axesPlot({
    ...{ x, y, read, table, bar: colourBar(layer.colours, layer.domain) },
    description: `The ${layer.name} over ${onLine ? "position and time" : ["the map", moment, lead].filter(Boolean).join(", ")}: from ${words(lowest, " ")} to ${words(highest, " ")}.`,
    marks(frame, theme) {
      const shading = { colours: layer.colours(theme), domain: layer.domain };
      const image = cells ? cells.mark(values, shading, frame) : imageMark({ values, width: columns }, shading, frame.box);
      return [image, coastMark(film.coast, frame, theme.ink), ...(over?.(frame, theme) ?? []), ...overlay(frame, theme)];
    },
  });
}
