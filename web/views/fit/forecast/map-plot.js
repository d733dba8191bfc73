/** One frame of a film as a picture, with the stations and the chosen place on it. */

import { mean, quantile } from "d3-array";
import { hcl } from "d3-color";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { dark } from "../../../plots/colour.js";
import { imageMark } from "../../../plots/image.js";
import { rectangle, textWidth } from "../../../plots/scene.js";
import { formatNumber, formatQuantity, withUnit } from "../../../ui/format.js";
import { leadOf, momentOf, placeLabels } from "../coordinates.js";
import { coastMark } from "../map/coast.js";

/** @import { ColourMap, Theme } from "../../../plots/colour.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Units } from "../types.js" */
/** @import { Film, Place } from "./forecaster.js" */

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

/**
 * The two things to draw of a film, each on one scale for all frames.
 * @param {Film} film
 * @param {string} name Of its values.
 * @param {boolean} centred Whether they are departures, which go either way.
 * @returns {Layer[]}
 */
export function layersOf({ values, reading }, name, centred) {
  const bulkOf = (/** @type {Float64Array} */ all) => [0.002, 0.998].map((share) => quantile(all, share) ?? 0);
  const [[low, high], [least, most]] = [bulkOf(values), bulkOf(reading.sd)];
  const middle = centred ? (mean(values) ?? 0) : (low + high) / 2;
  const centre = low < 0 && high > 0 && centred ? 0 : middle;
  const reach = Math.max(high - centre, centre - low) || 1;
  return [
    { name, values, domain: [centre - reach, centre + reach], colours: (theme) => (centred ? theme.diverging : theme.sequential) },
    { name: "standard deviation", values: reading.sd, domain: [Math.min(least, most / 2), most || 1], colours: (theme) => (theme === dark ? darkFog : fog) },
  ];
}

/**
 * @param {Film} film
 * @param {Layer} layer
 * @param {{frame: number, origin: number, units: Units, dots: Place[], place: Place}} view
 * @returns {Plot}
 */
export function mapPlot(film, layer, { frame: index, origin, units, dots, place }) {
  const { columns, domains, times, reading } = film;
  const size = layer.values.length / film.frames;
  const values = layer.values.subarray(index * size, (index + 1) * size);
  const [rows, onLine, labels] = [size / columns, place.y === undefined, placeLabels(units)];
  const x = { label: labels[0], domain: domains[0] };
  const y = onLine ? { label: leadLabel(units), domain: domains[1].map((t) => t - origin) } : { label: labels[1], domain: domains[1] };
  const moment = onLine ? "" : `${momentOf(units, times[index])}, ${leadOf(units, times[index] - origin)}`;
  const along = (/** @type {number[]} */ [low, high], /** @type {number} */ share) => low + (high - low) * share;
  const nodeAt = (/** @type {number} */ i) => [along(x.domain, ((i % columns) + 0.5) / columns), along(y.domain, (Math.floor(i / columns) + 0.5) / rows)];

  /** @type {(atX: number, atY: number) => string} */
  function read(atX, atY) {
    /** @type {(domain: number[], at: number, count: number) => number} */
    const cell = ([low, high], at, count) => Math.max(0, Math.min(count - 1, Math.floor((count * (at - low)) / (high - low))));
    const value = values[cell(y.domain, atY, rows) * columns + cell(x.domain, atX, columns)];
    return `${formatQuantity(value, reading.unit)}\nat (${formatNumber(atX, 4)}, ${formatNumber(atY, 4)})`;
  }

  /** @type {(frame: Frame, theme: Theme) => Mark[]} */
  function overlay({ box, x: across, y: up }, { ink, paper, accent }) {
    const pixelsOf = (/** @type {Place} */ at) => [across.place(at.x), up.place(at.y ?? 0)];
    const [points, radius] = [dots.flatMap(pixelsOf), dots.length > 60 ? 1 : 2];
    const text = momentOf(units, times[index]);
    /** @type {Mark[]} */
    const now = onLine
      ? [{ type: "path", lines: [[box.x, up.place(0), box.x + box.width, up.place(0)]], stroke: ink, dash: [4, 4] }]
      : [
          rectangle({ ...box, width: textWidth(text) + 10, height: 20 }, { fill: paper, opacity: 0.85 }),
          { type: "text", text, x: box.x + 6, y: box.y + 10, anchor: "start", fill: ink },
        ];
    return [
      { type: "dots", points, radius: radius + 0.8, fill: paper, opacity: 0.8 },
      { type: "dots", points, radius, fill: ink, opacity: 0.8 },
      { type: "dots", points: pixelsOf(place), radius: 6, fill: paper },
      { type: "dots", points: pixelsOf(place), radius: 4.2, fill: accent },
      ...now,
    ];
  }

  const [lowest, highest] = [-1, 1].map((sign) => values.reduce((best, v, i) => (sign * v > sign * values[best] ? i : best), 0));
  const extreme = (/** @type {number} */ i) => `${formatQuantity(values[i], reading.unit)} at (${nodeAt(i).map((at) => formatNumber(at)).join(", ")})`;
  return axesPlot({
    ...{ x, y, read, bar: colourBar(layer.colours, layer.domain) },
    description: `The ${layer.name} over ${onLine ? "position and time" : `the map, ${moment}`}: from ${extreme(lowest)} to ${extreme(highest)}.`,
    table: () => ({ columns: [x.label, y.label, withUnit(layer.name, reading.unit)], rows: Array.from(values, (v, i) => [...nodeAt(i), v]) }),
    marks: (frame, theme) => [
      imageMark({ values, width: columns }, { colours: layer.colours(theme), domain: layer.domain }, frame.box),
      coastMark(film.coast, frame, theme.ink),
      ...overlay(frame, theme),
    ],
  });
}

/** @param {Units} units */
export function leadLabel({ time }) {
  return `${time ? `${time}s` : "time"} after the last data`;
}
