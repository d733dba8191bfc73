/** The fields for a box and a period, in the visitor's own degrees and dates. */

import { bisector, extent } from "d3-array";
import { h } from "../../../ui/dom.js";
import { field, numberBox } from "../../../ui/fields.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { dateOf, momentOf } from "../coordinates.js";
import { degreesIn } from "../map/degrees.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Plan } from "../forecast/forecaster.js" */

/**
 * The ends of the sites from west to east and from south to north: in degrees if they had them, and on past the date line.
 * @param {DataSet} data
 */
export function boxOf({ sites: { x, y = [] }, units }) {
  const degreesOf = degreesIn(units);
  const places = x.map((at, i) => degreesOf?.(at, y[i]) ?? [at, y[i]]);
  const turn = (/** @type {number} */ longitude) => (units.centre ? longitude - 360 * Math.round((longitude - units.centre[0]) / 360) : longitude);
  const ends = /** @type {number[][]} */ ([extent(places, ([east]) => turn(east)), extent(places, ([, north]) => north)]);
  const span = Math.max(...ends.map(([low, high]) => high - low)) || 1;
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(span)));
  // Sites along one parallel or meridian still get a box.
  return ends.map(([low, high]) => (high - low < span / 100 ? [low - span / 10, high + span / 10] : [low, high]).map((end) => Number(end.toFixed(decimals))));
}

/**
 * @param {DataSet} data
 * @param {Plan} plan
 * @param {number} mostSteps
 */
export function regionFields(data, plan, mostSteps) {
  const { units } = data;
  const inDegrees = Boolean(degreesIn(units));
  const names = inDegrees ? [["West", "East"], ["South", "North"]] : [["Least x", "Greatest x"], ["Least y", "Greatest y"]];
  const whole = boxOf(data);
  const sides = names.map((pair, axis) => pair.map((name, end) => numberBox(name, String(whole[axis][end]))));
  const period = plan.step > 0 ? periodFields(units, plan, mostSteps) : undefined;
  const labelled = sides.flat().map(({ element }) => field(withUnit(element.ariaLabel ?? "", inDegrees ? "°" : units.length), element));
  return {
    elements: [...labelled, ...(period?.elements ?? [])],
    /** Throws if a field is wrong. `isWhole` says that the box is still that of the data. */
    read() {
      const box = sides.map((pair) => pair.map(({ read }) => read()));
      if (inDegrees && box[0][0] > 0 && box[0][1] < 0) box[0][1] += 360;
      box.forEach(([low, high], axis) => {
        if (!(low < high)) throw new Error(`${names[axis][0]} must be less than ${names[axis][1].toLowerCase()}, but they are ${low} and ${high}`);
      });
      if (inDegrees && box[1].some((latitude) => Math.abs(latitude) > 90)) throw new Error("South and north are latitudes, which run from −90 to 90");
      return { box, isWhole: String(box) === String(whole), times: period?.read() ?? [plan.times[0]] };
    },
  };
}

/**
 * The steps from one moment to another. At first they are the next four.
 * @param {DataSet["units"]} units
 * @param {Plan} plan
 * @param {number} mostSteps
 */
function periodFields(units, { times, last, step }, mostSteps) {
  const milliseconds = Number(dateOf(units, step)) - Number(dateOf(units, 0));
  const length = milliseconds >= 864e5 ? 10 : milliseconds % 6e4 ? 19 : 16;
  const spell = (/** @type {number} */ t) => dateOf(units, t)?.toISOString().slice(0, length) ?? Number(t.toPrecision(10));
  const end = times[times.length - 1];
  const boxes = [["From", last + 1], ["To", last + 4]].map(([name, index]) => {
    const value = String(spell(times[Number(index)]));
    if (Number.isNaN(milliseconds)) return numberBox(`${name} t`, value);
    const element = h("input", { type: length > 10 ? "datetime-local" : "date", step: length > 16 && 1, value, "aria-label": name, min: spell(times[0]), max: spell(end) });
    return { element, read: () => element.value && `${element.value}:00`.slice(0, length) };
  });
  const { left, right } = bisector(spell);
  return {
    elements: boxes.map(({ element }) => field(element.ariaLabel ?? "", element)),
    read() {
      const [from, to] = boxes.map(({ read }) => read());
      const steps = Array.from(times.subarray(left(times, from), right(times, to)));
      if (from === "" || to === "" || from < spell(times[0]) || to > spell(end) || !steps.length) {
        throw new Error(`The period must run forward, and lie between ${momentOf(units, times[0])} and ${momentOf(units, end)}`);
      }
      if (steps.length > mostSteps) throw new Error(`The period has ${formatNumber(steps.length)} time steps, and the page takes ${mostSteps}: shorten it, or use the command line`);
      return steps;
    },
  };
}
