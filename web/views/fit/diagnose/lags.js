/** The lags of a diagnostic as lengths of time. Monthly and yearly data count in months and years. */

import { durationOf } from "../coordinates.js";

/** @import { Units } from "../types.js" */
/** @typedef {{timeStep: number, calendarStep?: number}} Stepped */

/**
 * The length of a lag of 1, and its unit.
 * @param {Units} units
 * @param {Stepped} result
 * @returns {{step: number, unit: Units["time"]}}
 */
export function lagScale(units, { timeStep, calendarStep: months }) {
  if (!months) return { step: timeStep, unit: units.time };
  return months % 12 ? { step: months, unit: "month" } : { step: months / 12, unit: "year" };
}

/**
 * "2 days", or "6 months".
 * @param {Units} units
 * @param {Stepped} result
 * @param {number} lag
 */
export function lagText(units, result, lag) {
  const { step, unit } = lagScale(units, result);
  return durationOf({ time: unit }, lag * step);
}
