/** Natural Earth's coasts and borders at 1:50 million. This module is large: reach it through coast.js. */

import world from "world-atlas/countries-50m.json";
import { projectionAbout } from "./degrees.js";

/** @type {{centre: string, arcs: number[][][]} | undefined} Every map of a data set has the same projection, which takes long. */
let last;

/** @param {number[] | undefined} centre */
function arcsAbout(centre) {
  if (last?.centre === String(centre)) return last.arcs;
  const project = centre && projectionAbout(centre);
  const { scale, translate } = world.transform;
  const arcs = world.arcs.map((steps) => {
    let [east, north] = [0, 0];
    return steps.map((step) => {
      [east, north] = [east + step[0], north + step[1]];
      /** @type {[number, number]} */
      const place = [east * scale[0] + translate[0], north * scale[1] + translate[1]];
      return project?.(place) ?? place;
    });
  });
  last = { centre: String(centre), arcs };
  return arcs;
}

/**
 * @param {number[] | undefined} centre That of the projection; without one, x and y are degrees.
 * @param {number[][]} domains
 * @returns {import("./coast.js").Coast}
 */
export function linesWithin(centre, [[west, east], [south, north]]) {
  const inside = (/** @type {number[]} */ point) => point[0] >= west && point[0] <= east && point[1] >= south && point[1] <= north;
  // A longer stride than this crosses a seam of the projection.
  const seam = centre ? 3000 : 30;
  return arcsAbout(centre).filter((points) => points.some(inside)).flatMap((points) => {
    /** @type {number[][]} */
    const lines = [[]];
    points.slice(1).forEach((to, i) => {
      const [from, line] = [points[i], lines[lines.length - 1]];
      if ((inside(from) || inside(to)) && Math.hypot(to[0] - from[0], to[1] - from[1]) < seam) line.push(...(line.length ? to : [...from, ...to]));
      else if (line.length) lines.push([]);
    });
    return lines.filter((line) => line.length);
  });
}
