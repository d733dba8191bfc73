/** A symmetric 2 × 2 matrix as an ellipse: the paper's λ₁, λ₂ and θ₁. */

import { range } from "d3-array";
import { roundTo } from "../../ui/format.js";

/** @typedef {{first: number, second: number, angle: number}} Axes The angle is the first axis's, in degrees. */

export const degree = Math.PI / 180;

/**
 * The outline of an ellipse, from the end of its major axis round to there again.
 * @param {{major: number, minor: number, angle: number}} ellipse Its half-axes, and the major one's angle in radians.
 * @param {number[]} [centre]
 */
export function ellipsePoints({ major, minor, angle }, [x, y] = [0, 0]) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return range(0, 361, 5).map((turn) => {
    const [along, across] = [major * Math.cos(turn * degree), minor * Math.sin(turn * degree)];
    return [x + along * cos - across * sin, y + along * sin + across * cos];
  });
}

/** @param {Axes} axes */
export function fromAxes({ first, second, angle }) {
  const [cos, sin] = [Math.cos(angle * degree), Math.sin(angle * degree)];
  const cross = (first - second) * cos * sin;
  return [
    [first * cos * cos + second * sin * sin, cross],
    [cross, first * sin * sin + second * cos * cos],
  ];
}

/**
 * @param {number[][]} matrix
 * @param {number} [near] The first axis is the one nearest this angle, so that an axis keeps its name
 *   while it is dragged past the other's length. Without it, the longer comes first.
 * @returns {Axes}
 */
export function toAxes([[xx, xy], [, yy]], near) {
  const [mean, gap] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const noise = 1e-12 * Math.abs(mean);
  const [long, short] = [mean + gap, mean - gap].map((value) => (Math.abs(value) < noise ? 0 : roundTo(value, 10)));
  if (gap <= noise) return { first: long, second: long, angle: near ?? 0 };
  const major = Math.atan2(2 * xy, xx - yy) / 2 / degree;
  const turns = near === undefined ? 0 : Math.round((near - major) / 90);
  const angle = Number((major + 90 * turns).toFixed(7));
  return turns % 2 === 0 ? { first: long, second: short, angle } : { first: short, second: long, angle };
}
