/** Speed and direction along time, or along a line, with their bands. */

import { extent, max, range } from "d3-array";
import { bandMark, linePlot } from "../../../plots/line-plot.js";
import { formatNumber, formatQuantity, withUnit } from "../../../ui/format.js";

/** @import { ResultOf } from "../../../engine/driftfield.js" */
/** @import { Axis } from "../../../plots/frame.js" */
/** @import { Table } from "../../../ui/download.js" */

/** @typedef {ResultOf<"velocity">} Velocities */
/**
 * @typedef {object} Course
 * @property {number[]} along The times, or the places on a line.
 * @property {Axis} axis
 * @property {(i: number) => string} nameAt
 * @property {Table} keys The columns that say where and when each point is.
 * @property {Velocities} found
 * @property {Velocities} [truth]
 */

const whole = (/** @type {number} */ angle) => angle - 360 * Math.floor(angle / 360);

/**
 * "31 km/day toward 95°", and its intervals on a second line.
 * @param {Velocities} velocities
 * @param {number} i
 */
export function velocityWords({ speed, unit, bearing, direction, speedInterval, directionMargin }, i) {
  const angle = (bearing ?? direction)?.[i];
  const margin = directionMargin && (directionMargin[i] < 180 ? `, ± ${Math.round(directionMargin[i])}°` : ", in any direction");
  const interval = speedInterval && `\n95%: ${formatNumber(speedInterval.lower[i])} to ${formatNumber(speedInterval.upper[i])}${margin ?? ""}`;
  return `${formatQuantity(speed[i], unit)}${angle === undefined ? "" : ` toward ${Math.round(whole(angle))}°`}${interval ?? ""}`;
}

/**
 * The columns of a file of velocities. East and north are those of the ground, where the data have them.
 * @param {Velocities} velocities
 * @returns {{name: string, title: string, unit?: string, values: Float64Array}[]}
 */
export function velocityLayers({ x, y, speed, unit, bearing, direction, speedInterval, directionMargin }) {
  const part = (/** @type {(radians: number) => number} */ share) => bearing?.map((angle, i) => speed[i] * share((angle * Math.PI) / 180));
  const all = [
    { name: "u", title: bearing ? "eastward velocity" : "velocity along x", unit, values: part(Math.sin) ?? x },
    { name: "v", title: bearing ? "northward velocity" : "velocity along y", unit, values: part(Math.cos) ?? y },
    { name: "speed", title: "speed", unit, values: speed },
    { name: "speed_lower", title: "lower end of the speed's 95% interval", unit, values: speedInterval?.lower },
    { name: "speed_upper", title: "upper end of the speed's 95% interval", unit, values: speedInterval?.upper },
    { name: "bearing", title: "direction of travel, clockwise from north", unit: "degree", values: bearing },
    { name: "direction", title: "direction of travel, anticlockwise from x", unit: "degree", values: bearing ? undefined : direction },
    { name: "direction_margin", title: "half the width of the direction's 95% interval", unit: "degree", values: directionMargin },
  ];
  return all.flatMap(({ values, ...about }) => (values?.length ? { ...about, values } : []));
}

/**
 * @param {Course} course
 * @param {{y: Axis, values: ArrayLike<number>, truth?: ArrayLike<number>, band?: {lower: ArrayLike<number>, upper: ArrayLike<number>}, description: string}} curve
 */
function curvePlot({ along, axis, nameAt, keys, found }, { y, values, truth, band, description }) {
  const layers = velocityLayers(found);
  return linePlot({
    series: [{ label: band ? "estimate and 95% band" : "estimate", x: along, y: values }, ...(truth ? [{ label: "truth", x: along, y: truth, style: /** @type {const} */ ("dashed") }] : [])],
    ...{ x: axis, y, legend: true, description },
    read(at) {
      const i = range(along.length).reduce((one, other) => (Math.abs(along[other] - at) < Math.abs(along[one] - at) ? other : one));
      return `${nameAt(i)}\n${velocityWords(found, i)}`;
    },
    table: () => ({ columns: [...keys.columns, ...layers.map(({ name, unit }) => withUnit(name, unit))], rows: keys.rows.map((row, i) => [...row, ...layers.map((layer) => layer.values[i])]) }),
    overlay: (frame, theme) => (band ? [bandMark(along, band, frame, theme)] : []),
  });
}

/** @param {Course} course */
export function speedPlot(course) {
  const { found: { speed, speedInterval, unit }, truth } = course;
  const [least = 0, most = 0] = extent(speed);
  const top = Math.max(Math.min(max(speedInterval?.upper ?? speed) ?? 0, 3 * most), max(truth?.speed ?? []) ?? 0);
  const description = `The speed runs from ${formatNumber(least)} to ${formatQuantity(most, unit)}.`;
  return curvePlot(course, { y: { label: withUnit("speed", unit), domain: [0, 1.08 * top || 1] }, values: speed, truth: truth?.speed, band: speedInterval, description });
}

/**
 * The curve runs on past a whole turn, and its axis starts again. Along a line there is none.
 * @param {Course} course
 */
export function directionPlot(course) {
  const { found, truth } = course;
  const [given, known] = [found, truth].map((one) => (found.bearing ? one?.bearing : one?.direction));
  if (!given?.length) return undefined;
  /** @type {(angle: number, to: number) => number} */
  const nearest = (angle, to) => angle - 360 * Math.round((angle - to) / 360);
  let last = given[0];
  const values = given.map((angle) => (last = nearest(angle, last)));
  const margins = found.directionMargin;
  const band = margins && { lower: values.map((angle, i) => angle - margins[i]), upper: values.map((angle, i) => angle + margins[i]) };
  const [low = 0, high = 0] = extent(values);
  const domain = [low - 50, high + 50];
  /** @param {number} count */
  function ticks(count) {
    const gap = [45, 90, 180].find((one) => (domain[1] - domain[0]) / one <= count + 2) ?? 360 * Math.ceil((domain[1] - domain[0]) / 360 / count);
    const points = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
    return range(Math.ceil(domain[0] / gap) * gap, domain[1], gap).map((value) => ({ value, text: found.bearing ? ` ${points[whole(value) / 45]}` : `${whole(value)}°` }));
  }
  const y = { label: found.bearing ? "toward" : "anticlockwise from x", domain, ticks };
  const description = `The direction of travel goes from ${Math.round(whole(values[0]))}° to ${Math.round(whole(last))}°, over a range of ${Math.round(high - low)}°.`;
  return curvePlot(course, { y, values, truth: known?.map((angle, i) => nearest(angle, values[i])), band, description });
}
