/** Places, moments and lengths of time as dates, words and labels. */

import { formatNumber, withUnit } from "../../ui/format.js";
import { angleWords, degreeAxes, degreesIn } from "./map/degrees.js";
import { axisNames } from "./slots.js";

/** @import { DataSet } from "../../engine/driftfield.js" */
/** @import { Axis } from "../../plots/frame.js" */
/** @import { Units } from "./types.js" */

/** @typedef {{x: number, y?: number, z?: number, name?: string}} Place */

/** @type {Record<string, number | undefined>} */
const daysIn = { second: 1 / 86400, minute: 1 / 1440, hour: 1 / 24, day: 1, week: 7, month: 365.25 / 12, year: 365.25 };

/**
 * @param {Units} units
 * @param {number} t
 * @returns {Date | undefined} Nothing where the times are plain numbers.
 */
export function dateOf({ time = "", timeOrigin = "" }, t) {
  const date = new Date(Math.round(Date.parse(timeOrigin) + t * (daysIn[time] ?? NaN) * 864e5));
  return Number.isNaN(date.getTime()) ? undefined : date;
}

const formats = /** @type {const} */ ([undefined, "short", "medium"]).map(
  (timeStyle) => new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeStyle, timeZone: "UTC" }),
);

/**
 * "31 December 1978", with the hour if it is not midnight, or "t = 12".
 * @param {Units} units
 * @param {number} t
 */
export function momentOf(units, t) {
  const date = dateOf(units, t);
  if (!date) return `t = ${formatNumber(t, 7)}`;
  const seconds = Math.round(date.getTime() / 1000);
  return formats[seconds % 60 ? 2 : seconds % 86400 ? 1 : 0].format(1000 * seconds);
}

/**
 * Whether data have places only.
 * @param {Pick<DataSet, "summary" | "units">} data
 */
export function isTimeless({ summary, units }) {
  return summary.times < 2 && !dateOf(units, 0);
}

/**
 * "1.5 days".
 * @param {Units} units
 * @param {number} length
 */
export function durationOf({ time }, length) {
  const number = formatNumber(length);
  return `${number} ${time || "time unit"}${number === "1" ? "" : "s"}`;
}

/**
 * A length of time in a record that steps by calendar months: "1 month" or "2 years". Without months it is `durationOf`.
 * @param {Units} units
 * @param {number} length
 * @param {number} [months] That the length stands for.
 */
export function spanOf(units, length, months) {
  if (!months) return durationOf(units, length);
  return months % 12 ? durationOf({ time: "month" }, months) : durationOf({ time: "year" }, months / 12);
}

/**
 * "2 days ahead" for a time after the origin.
 * @param {Units} units
 * @param {number} lead
 * @param {{step: number, months: number}} clock
 */
export function leadOf(units, lead, { step, months }) {
  if (lead === 0) return "the last data";
  const quarters = Math.round((4 * Math.abs(lead)) / step);
  return `${spanOf(units, Math.abs(lead), months && (months * quarters) / 4)} ${lead > 0 ? "ahead" : "before"}`;
}

/**
 * A place's name, or else its degrees if the units have them, or else its coordinates.
 * @param {Place} place
 * @param {Units} [units]
 */
export function nameOf({ x, y, z, name }, units = {}) {
  if (name) return name;
  const degrees = y === undefined ? undefined : degreesIn(units)?.(x, y);
  const parts = degrees ? [angleWords(degrees[1], 1, 3), angleWords(degrees[0], 0, 3), z] : [x, y, z];
  return `(${parts.flatMap((part) => (typeof part === "number" ? formatNumber(part, 4) : (part ?? []))).join(", ")})`;
}

/**
 * The value's name, with a unit unless the name ends in it already: "tmax (°F)".
 * @param {Pick<DataSet, "valueName" | "columns">} data
 * @param {string} [unit]
 */
export function valueLabel({ valueName, columns }, unit) {
  const name = valueName || columns?.value || "value";
  return withUnit(unit ? name.replace(/\s[([][^()[\]]*[)\]]$/, (end) => (unit.includes(end.trim().slice(1, -1)) ? "" : end)) : name, unit);
}

/**
 * The axes of a map, in degrees if the data were read from them.
 * @param {Units} units
 * @param {number[][]} domains
 * @returns {Axis[]}
 */
export function mapAxes(units, domains) {
  return degreeAxes(units, domains) ?? domains.map((domain, axis) => ({ label: placeLabels(units)[axis], domain }));
}

/**
 * An axis of t, which shows dates if the data have them.
 * @param {Units} units
 * @param {number[]} domain
 * @param {number[]} times Evenly spaced, and in order. Some of them get a tick.
 * @returns {Axis}
 */
export function timeAxis(units, domain, times) {
  const dates = times.flatMap((t) => dateOf(units, t) ?? []);
  if (dates.length < 2) return { label: withUnit("t", units.time), domain };
  const days = (dates[1].getTime() - dates[0].getTime()) / 864e5;
  const short = /** @type {const} */ ({ day: "numeric", month: "short" });
  /** @type {Intl.DateTimeFormatOptions} */
  const clock = days * dates.length > 1.5 ? { ...short, hour: "2-digit", minute: "2-digit" } : { timeStyle: days < 1 / 1441 ? "medium" : "short" };
  /** @type {Intl.DateTimeFormatOptions} */
  const parts = days > 360 ? { year: "numeric" } : days > 27 ? { month: "short", year: "numeric" } : days > 0.99 ? short : clock;
  const { format } = new Intl.DateTimeFormat("en-GB", { ...parts, timeZone: "UTC" });
  /** @param {number} count */
  function ticks(count) {
    const stride = Math.ceil(times.length / count);
    return times.flatMap((value, i) => (i % stride === stride >> 1 ? { value, text: format(dates[i]) } : []));
  }
  return { label: days > 0.99 ? "date" : "time", domain, ticks };
}

/**
 * The columns that say where a row of a table is: its degrees, if they were projected, and its coordinates.
 * @param {Units} units
 * @param {Place} sample
 */
export function placeColumns(units, sample) {
  const axes = /** @type {const} */ (["x", "y", "z"]).filter((axis) => sample[axis] !== undefined);
  const degreesOf = units.centre && sample.y !== undefined ? degreesIn(units) : undefined;
  return {
    columns: [...(degreesOf ? ["longitude", "latitude"] : []), ...placeLabels(units).slice(0, axes.length)],
    cellsOf: (/** @type {Place} */ place) => [...(degreesOf?.(place.x, place.y ?? 0) ?? []), ...axes.map((axis) => place[axis] ?? NaN)],
  };
}

/**
 * The columns that say when a row of a table is: its t, and its date if there is one.
 * @param {Units} units
 */
export function timeColumns(units) {
  const dated = Boolean(dateOf(units, 0));
  return {
    columns: dated ? ["t", "date"] : ["t"],
    cellsOf: (/** @type {number} */ t) => (dated ? [t, dateOf(units, t)?.toISOString().replace(".000Z", "Z") ?? ""] : [t]),
  };
}

/**
 * The labels of the three spatial axes.
 * @param {Units} units
 */
export function placeLabels(units) {
  return units.length === "degree" ? ["longitude", "latitude", "z"] : axisNames(units).map((name) => withUnit(name, units.length));
}
