/** The velocity arrow and the spread ellipse: how they are drawn, and what dragging them does. */

import { range } from "d3-array";
import { arrow } from "../../plots/scene.js";
import { formatNumber, roundTo } from "../../ui/format.js";
import { degree, ellipsePoints, fromAxes, toAxes } from "./ellipse.js";

/** @import { Grip } from "../../plots/handles.js" */

/**
 * @typedef {object} Motion
 * @property {string} name Starts each grip's label; may be empty.
 * @property {number[]} velocity
 * @property {number[][]} [spread]
 * @property {number} duration The arrow is the velocity times this.
 * @property {number} radius The ellipse's half-axes are this times the roots of the spread's eigenvalues.
 * @property {number} grain Dragging rounds the velocity to a multiple of this.
 * @property {(patch: {velocity?: number[], spread?: number[][]}) => void} change
 */

/**
 * On a line, the second axis is time; on a map, it is the second component.
 * @param {Motion} motion
 */
function tipOf({ velocity, duration }) {
  return [velocity[0] * duration, (velocity[1] ?? 1) * duration];
}

/**
 * @param {Motion} motion
 * @param {number} [near]
 */
function axesOf({ spread = [[0]] }, near) {
  return spread.length === 1 ? { first: spread[0][0], second: 0, angle: 0 } : toAxes(spread, near);
}

/**
 * @param {Motion[]} motions
 * @returns {import("../../plots/frame.js").Overlay}
 */
export function motionOverlay(motions) {
  return ({ at }, theme) =>
    motions.flatMap((motion) => {
      const tip = tipOf(motion);
      const { first, second, angle } = axesOf(motion);
      const [major, minor] = [first, second].map((variance) => motion.radius * Math.sqrt(Math.max(0, variance)));
      const outline = ellipsePoints({ major, minor, angle: angle * degree }, tip).flatMap(([x, y]) => at(x, y));
      const shaft = [...at(0, 0), ...at(tip[0], tip[1])];
      // The arrow stops at the edge of its handle, which in an export is the dot.
      const kept = Math.max(0, 1 - 7 / Math.hypot(shaft[2] - shaft[0], shaft[3] - shaft[1]));
      const shortened = shaft.map((pixel, i) => shaft[i % 2] + kept * (pixel - shaft[i % 2]));
      const ellipse = /** @type {const} */ ({ type: "path", closed: true });
      return [
        { ...ellipse, lines: [outline], stroke: theme.paper, width: 3.5, opacity: 0.8 },
        { ...ellipse, lines: [outline], stroke: theme.accent, width: 1.5 },
        ...arrow(shortened, { stroke: theme.accent, halo: theme.paper, width: 2.2 }),
        { type: "dots", points: shaft.slice(2), radius: 4.5, fill: theme.accent },
      ];
    });
}

/**
 * Makes grips for motions. It remembers each ellipse's angle, so that its two grips never trade places.
 * @returns {(motions: Motion[]) => Grip[]}
 */
export function motionGrips() {
  /** @type {number[]} */
  const angles = [];
  return (motions) =>
    motions.flatMap((motion, i) => {
      const dimension = motion.velocity.length;
      if (!motion.spread || dimension > 2) return [velocityGrip(motion)];
      const axes = axesOf(motion, angles[i]);
      const remember = (/** @type {number} */ angle) => (angles[i] = angle);
      remember(axes.angle);
      return [velocityGrip(motion), ...range(dimension).map((axis) => spreadGrip(motion, axes, axis, remember))];
    });
}

/**
 * @param {Motion} motion
 * @returns {Grip}
 */
function velocityGrip(motion) {
  const { name, velocity, duration, grain, change } = motion;
  const snap = (/** @type {number} */ at) => roundTo(Math.round(at / duration / grain) * grain, 10);
  return {
    label: `${name}velocity arrow: ${velocity.map((part) => formatNumber(part)).join(", ")}`,
    at: tipOf(motion),
    move: (to) => change({ velocity: velocity.map((part, i) => (i < 2 ? snap(to[i]) : part)) }),
  };
}

/**
 * @param {Motion} motion
 * @param {import("./ellipse.js").Axes} axes
 * @param {number} axis 0 or 1.
 * @param {(angle: number) => void} remember
 * @returns {Grip}
 */
function spreadGrip(motion, axes, axis, remember) {
  const key = axis === 0 ? "first" : "second";
  const centre = tipOf(motion);
  const heading = (axes.angle + 90 * axis) * degree;
  const direction = [Math.cos(heading), Math.sin(heading)];
  const sizeAt = (/** @type {number} */ distance) => roundTo((distance / motion.radius) ** 2, 3);
  return {
    label: `${motion.name}spread ellipse, axis ${axis + 1}: ${formatNumber(axes[key])}`,
    at: centre.map((at, i) => at + direction[i] * motion.radius * Math.sqrt(Math.max(0, axes[key]))),
    orbit: { centre, direction },
    move([x, y]) {
      const [dx, dy] = [x - centre[0], y - centre[1]];
      if (motion.velocity.length === 1) return motion.change({ spread: [[sizeAt(Math.max(0, dx))]] });
      const angle = Math.round(Math.atan2(dy, dx) / degree) - 90 * axis;
      remember(angle);
      motion.change({ spread: fromAxes({ ...axes, [key]: sizeAt(Math.hypot(dx, dy)), angle }) });
    },
  };
}
