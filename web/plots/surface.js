/** Values on a regular grid, as the map plots share them. */

import { formatNumber } from "../ui/format.js";

/**
 * Node (i, j) is values[j * width + i]; the first and last nodes lie on the ends of the axes.
 * @typedef {object} Surface
 * @property {ArrayLike<number>} values
 * @property {number} width
 * @property {SurfaceAxis} x
 * @property {SurfaceAxis} y
 * @property {string} name What the values are, briefly: "K".
 */
/** @typedef {import("./frame.js").Axis & {name: string}} SurfaceAxis The name is short, as "u". */

/**
 * The place and value of one node.
 * @param {Surface} surface
 * @param {number} index
 */
function nodeAt({ values, width, x, y }, index) {
  /** @type {(axis: SurfaceAxis, i: number, count: number) => number} */
  const along = ({ domain: [low, high] }, i, count) => (low * (count - 1 - i) + high * i) / (count - 1);
  const [i, j] = [index % width, Math.floor(index / width)];
  return [along(x, i, width), along(y, j, values.length / width), values[index]];
}

/**
 * The node nearest a point, in words.
 * @param {Surface} surface
 * @param {number} atX
 * @param {number} atY
 */
export function readSurface(surface, atX, atY) {
  const { values, width, x, y, name } = surface;
  /** @type {(axis: SurfaceAxis, at: number, count: number) => number} */
  const nearest = ({ domain: [low, high] }, at, count) =>
    Math.max(0, Math.min(count - 1, Math.round(((at - low) / (high - low)) * (count - 1))));
  const index = nearest(y, atY, values.length / width) * width + nearest(x, atX, width);
  const [nodeX, nodeY, value] = nodeAt(surface, index).map((number) => formatNumber(number));
  return `${name} = ${value}\n${x.name} = ${nodeX}, ${y.name} = ${nodeY}`;
}

/**
 * @param {Surface} surface
 * @returns {import("../ui/download.js").Table}
 */
export function surfaceTable(surface) {
  const rows = Array.from(surface.values, (_, index) => nodeAt(surface, index));
  return { columns: [surface.x.name, surface.y.name, surface.name], rows };
}

/**
 * What any plot of a surface takes from it: its axes, its read-out and its table.
 * @param {Surface} surface
 */
export function aboutSurface(surface) {
  return { x: surface.x, y: surface.y, read: readSurface.bind(null, surface), table: () => surfaceTable(surface) };
}

/**
 * The place and value of the highest node.
 * @param {Surface} surface
 */
export function peakOf(surface) {
  const { values } = surface;
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return nodeAt(surface, best);
}
