/** An anisotropy A as the shape of a pattern: its numbers, how it is drawn, and what dragging it does. */

import { formatNumber, roundTo } from "../../ui/format.js";
import { degree, ellipsePoints, fromAxes, toAxes } from "./ellipse.js";

/** @import { Grip } from "../../plots/handles.js" */

/**
 * The ellipsoid hᵀA⁻¹h = 1, as [ratio, angle, height, lean east, lean north]. The first two describe its level
 * section, which is what a map shows: the ratio of its axes, and the long one's direction in degrees anticlockwise from east.
 * Three dimensions add its height over the section's mean width, and how far the section shifts for each unit of height.
 * Any such numbers with a positive ratio and height make a valid A, and every A has them.
 * @typedef {number[]} Shape
 */

const round = [1, 0, 1, 0, 0];

/**
 * @param {number[][] | undefined} matrix
 * @returns {Shape}
 */
export function shapeOf(matrix) {
  if (!matrix || matrix.length < 2) return round;
  const [, , up = [0, 0, 1]] = matrix;
  // The level section is a Schur complement of A.
  const section = [0, 1].map((i) => [0, 1].map((j) => matrix[i][j] - (up[i] * up[j]) / up[2]));
  const area = Math.sqrt(section[0][0] * section[1][1] - section[0][1] ** 2);
  const { first, angle } = toAxes(section);
  const height = matrix.length === 3 ? Math.sqrt(up[2] / area) : 1;
  return [first / area, angle, height, up[0] / up[2], up[1] / up[2]].map((part) => roundTo(part, 8));
}

/** @param {Shape} shape */
export function isRound(shape) {
  return shape.every((part, i) => i === 1 || part === round[i]);
}

/**
 * @param {Shape} shape In two dimensions, only its first two numbers count.
 * @param {number} dimension
 * @returns {number[][] | undefined} Nothing for a round pattern, so that its model is the one without anisotropy.
 */
export function matrixOf(shape, dimension) {
  if (dimension === 1 || isRound(dimension === 2 ? shape.slice(0, 2) : shape)) return undefined;
  const [ratio, angle, height, ...lean] = shape;
  for (const [name, value] of Object.entries(dimension === 2 ? { ratio } : { ratio, height })) {
    if (!(value > 0)) throw new Error(`anisotropy has the ${name} ${value}, but it must be greater than 0`);
  }
  const section = fromAxes({ first: ratio, second: 1 / ratio, angle });
  if (dimension === 2) return section;
  const [area, vertical, shift] = [height ** (-2 / 3), height ** (4 / 3), [...lean, 1]];
  return shift.map((one, i) => shift.map((other, j) => area * (section[i]?.[j] ?? 0) + vertical * (one * other)));
}

/**
 * Draws each anisotropy about the origin, as a dashed ellipse with its long axis.
 * @param {number[][][]} matrices
 * @param {number} radius Of a circle that has the area of each ellipse.
 * @returns {import("../../plots/frame.js").Overlay}
 */
export function stretchOverlay(matrices, radius) {
  return ({ at }, theme) =>
    matrices.map(shapeOf).flatMap(([ratio, angle]) => {
      const points = ellipsePoints({ major: radius * Math.sqrt(ratio), minor: radius / Math.sqrt(ratio), angle: angle * degree });
      const [x, y] = points[0];
      const outline = { lines: [points.flatMap((point) => at(point[0], point[1]))], closed: true };
      const axis = { lines: ratio > 1 ? [[...at(x, y), ...at(-x, -y)]] : [] };
      return [outline, axis].flatMap((path) => [
        { type: "path", ...path, stroke: theme.paper, width: 2.6, opacity: 0.7 },
        { type: "path", ...path, stroke: theme.ink, width: 1.2, dash: [4, 4] },
      ]);
    });
}

/**
 * @typedef {object} Stretch
 * @property {string} name Starts its grip's label; may be empty.
 * @property {number[][] | undefined} matrix
 * @property {(shape: Shape) => void} change
 */

/** A drag gives a ratio of at most this, and one below the other is taken for round, so that a hand can get back there. */
const [longest, nearlyRound] = [25, 1.06];

/**
 * Makes a grip for each stretch, on the ellipse of `stretchOverlay`. It remembers the end of the axis that each grip
 * holds, as a round pattern has no axes, and a grip that is pushed inside the circle holds the short one.
 * @returns {(stretches: Stretch[], radius: number) => Grip[]}
 */
export function stretchGrips() {
  /** @type {{heading: number, short: boolean}[]} */
  const held = [];
  return (stretches, radius) =>
    stretches.map(({ name, matrix, change }, i) => {
      const [ratio, angle, ...upright] = shapeOf(matrix);
      // They start in the west, away from the usual drift and from each other.
      const { heading: last, short } = held[i] ?? { heading: 180 + 45 * i, short: false };
      const axis = angle + (short ? 90 : 0);
      const heading = ratio === 1 ? last : axis + 180 * Math.round((last - axis) / 180);
      const reach = radius * ratio ** (short ? -0.5 : 0.5);
      return {
        label: `${name}shape of the pattern: ${shapeWords([ratio, angle])}`,
        hint: "Drag to stretch and turn the pattern",
        look: "diamond",
        at: [reach * Math.cos(heading * degree), reach * Math.sin(heading * degree)],
        move([x, y]) {
          const size = (Math.hypot(x, y) / radius) ** 2;
          const next = roundTo(Math.min(longest, Math.max(size, 1 / size)), 3);
          held[i] = { heading: Math.round(Math.atan2(y, x) / degree), short: size < 1 && next >= nearlyRound };
          change([next < nearlyRound ? 1 : next, held[i].heading + (held[i].short ? 90 : 0), ...upright]);
        },
      };
    });
}

/** @param {Shape} shape */
export function shapeWords(shape) {
  const [ratio, angle] = shape;
  if (ratio === 1) return isRound(shape) ? "round" : "round on the map";
  return `${formatNumber(ratio)} to 1, at ${formatNumber(Math.round(angle))}°`;
}
