/** Natural Earth's coasts and borders at 1:50 million. This module is large: reach it through coast.js. */

import world from "world-atlas/countries-50m.json";
import { projectionAbout } from "./degrees.js";

/**
 * @param {number[] | undefined} centre That of the projection; without one, x and y are degrees.
 * @param {number[][]} domains
 * @returns {import("./coast.js").Coast}
 */
export function linesWithin(centre, domains) {
  const project = centre && projectionAbout(centre);
  const { scale, translate } = world.transform;
  const inside = (/** @type {number[]} */ point) => point.every((at, axis) => at >= domains[axis][0] && at <= domains[axis][1]);
  // A longer stride than this crosses a seam of the projection.
  const seam = centre ? 3000 : 30;
  return world.arcs.flatMap((steps) => {
    let [east, north] = [0, 0];
    const points = steps.map((step) => {
      [east, north] = [east + step[0], north + step[1]];
      /** @type {[number, number]} */
      const place = [east * scale[0] + translate[0], north * scale[1] + translate[1]];
      return project?.(place) ?? place;
    });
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
