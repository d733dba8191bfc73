/** Longitudes and latitudes of data that were read from degrees: on a map's axes, in words and in tables. */

import { range, ticks } from "d3-array";
import { geoAzimuthalEquidistant } from "d3-geo";

/** @import { Axis } from "../../../plots/frame.js" */
/** @import { Units } from "../types.js" */

/** In km, as internal/data/geo projects. */
const earthRadius = 6371.0088;

/** @param {number[]} centre */
export function projectionAbout([longitude, latitude]) {
  return geoAzimuthalEquidistant().rotate([-longitude, -latitude]).scale(earthRadius).translate([0, 0]).reflectY(true);
}

/**
 * What finds the longitude and latitude of a place, if the data have them. A station gets back those of its file.
 * @param {Units} units
 * @returns {((x: number, y: number) => number[]) | undefined}
 */
export function degreesIn({ centre, length }) {
  if (!centre) return length === "degree" ? (x, y) => [x, y] : undefined;
  const projection = projectionAbout(centre);
  return (x, y) => (projection.invert?.([x, y]) ?? [NaN, NaN]).map((angle) => Math.round(1e7 * angle) / 1e7);
}

/**
 * "6.25°W" on axis 0, and "53.43°N" on axis 1.
 * @param {number} angle
 * @param {number} axis
 * @param {number} [decimals] At most.
 */
export function angleWords(angle, axis, decimals = 4) {
  const turned = axis ? angle : angle - 360 * Math.round(angle / 360);
  const size = Number(Math.abs(turned).toFixed(decimals));
  return `${size}°${size % 180 ? ["EW", "NS"][axis][Number(turned < 0)] : ""}`;
}

/**
 * The axes of a projected map, marked where meridians cross its lower edge and parallels its left one.
 * There are none around a pole, or for a map so wide that these lines turn back.
 * @param {Units} units
 * @param {number[][]} domains
 * @returns {Axis[] | undefined}
 */
export function degreeAxes(units, domains) {
  const { centre } = units;
  const degreesOf = degreesIn(units);
  if (!centre || !degreesOf || !units.kmPerUnit) return undefined;
  const axes = domains.flatMap((domain, axis) => {
    const stops = range(65).map((i) => domain[0] + ((domain[1] - domain[0]) * i) / 64);
    const angles = stops.map((at) => (axis ? degreesOf(domains[0][0], at) : degreesOf(at, domains[1][0]))[axis]);
    // Longitudes run on across the date line.
    const run = axis ? angles : angles.map((angle) => angle - 360 * Math.round((angle - centre[0]) / 360));
    if (!run.every((angle, i) => i === 0 || angle > run[i - 1])) return [];
    /** @param {number} angle */
    function tickAt(angle) {
      const i = Math.max(1, run.findIndex((other) => other >= angle));
      return { value: stops[i - 1] + ((stops[i] - stops[i - 1]) * (angle - run[i - 1])) / (run[i] - run[i - 1]), text: angleWords(angle, axis) };
    }
    return { label: ["longitude", "latitude"][axis], domain, ticks: (/** @type {number} */ count) => ticks(run[0], run[64], count).map(tickAt) };
  });
  return axes.length === 2 ? axes : undefined;
}
