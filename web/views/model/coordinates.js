/** A parameter's value as a list of numbers: one for each of its sliders, and in that order in a link. */

import { range } from "d3-array";
import { fromAxes, toAxes } from "./ellipse.js";
import { upperEntries } from "./registry.js";
import { matrixOf, shapeOf, shapeWords } from "./stretch.js";

/** @import { Range } from "../../ui/number-control.js" */

/**
 * @typedef {object} Coordinate
 * @property {string} [label] Tells it from the others.
 * @property {(reach: Range) => Range} [range] Its slider's, where that is not the parameter's own.
 * @property {boolean} [turns] Whether it is an angle in degrees, which a circle does not determine.
 */
/**
 * @typedef {object} Coordinates
 * @property {Coordinate[]} parts
 * @property {(value: any, before?: number[]) => number[]} split An angle stays near the one before.
 * @property {(numbers: number[]) => import("../../engine/driftfield.js").ParameterValue | undefined} join
 * @property {boolean} [loose] Whether the sliders can reach a value that is not valid.
 * @property {(numbers: number[]) => string} [brief] Sums the value up, for controls that are folded away.
 * @property {Coordinates} [alternative] A link may give these instead.
 */

/** @type {Coordinate} */
const angle = { label: "angle", range: () => ({ min: -90, max: 90, step: 1 }), turns: true };

/**
 * @param {import("../../engine/driftfield.js").Parameter} parameter
 * @param {number} dimension
 * @returns {Coordinates}
 */
export function coordinatesOf({ kind, role }, dimension) {
  if (role === "anisotropy") return shape(dimension);
  if (kind === "scalar") return { parts: [{}], split: (value) => [value], join: ([value]) => value };
  if (kind === "matrix") return symmetric(dimension);
  const parts = dimension > 1 ? ["east", "north", "up"].slice(0, dimension).map((label) => ({ label })) : [{}];
  return { parts, split: (vector) => vector, join: (vector) => vector };
}

/**
 * The numbers of a Shape, as stretch.js describes them.
 * @param {number} dimension
 * @returns {Coordinates}
 */
function shape(dimension) {
  /** @type {Coordinate[]} */
  const upright = [
    { label: "height", range: () => ({ min: 0.1, max: 10, log: true }) },
    ...["lean x", "lean y"].map((label) => ({ label, range: () => ({ min: -2, max: 2 }) })),
  ];
  const parts = [{ label: "ratio" }, angle, ...(dimension === 3 ? upright : [])];
  return {
    parts,
    split(matrix, before) {
      const numbers = shapeOf(matrix).slice(0, parts.length);
      return numbers[0] === 1 ? numbers.with(1, before?.[1] ?? 0) : numbers;
    },
    join: (numbers) => matrixOf(numbers, dimension),
    brief: shapeWords,
    alternative: symmetric(dimension),
  };
}

/** @param {number} dimension */
function symmetric(dimension) {
  return dimension === 2 ? ellipse : entries(dimension);
}

/** @type {Coordinates} Two axes and an angle, so that no position of the sliders is invalid. */
const ellipse = {
  parts: [{ label: "axis 1" }, { label: "axis 2" }, angle],
  split(matrix, before) {
    const { first, second, angle: turn } = toAxes(matrix, before?.[2]);
    return [first, second, Math.abs(turn) > 90 ? turn - 180 * Math.round(turn / 180) : turn];
  },
  join: ([first, second, turn]) => fromAxes({ first, second, angle: turn }),
};

/**
 * The entries of a symmetric matrix on and above its diagonal.
 * @param {number} dimension
 * @returns {Coordinates}
 */
function entries(dimension) {
  const upper = upperEntries(dimension);
  /** @type {(i: number, j: number) => number} */
  const placeOf = (i, j) => upper.findIndex(([row, column]) => row === Math.min(i, j) && column === Math.max(i, j));
  return {
    parts: upper.map(([i, j]) => ({
      label: dimension > 1 ? "xyz"[i] + "xyz"[j] : undefined,
      range: (reach) => (i === j ? reach : { min: -reach.max / 2, max: reach.max / 2 }),
    })),
    split: (matrix) => upper.map(([i, j]) => matrix[i][j]),
    join: (numbers) => range(dimension).map((i) => range(dimension).map((j) => numbers[placeOf(i, j)])),
    loose: dimension > 1,
  };
}
