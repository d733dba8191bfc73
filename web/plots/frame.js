/** Axes: where data falls in a picture, and the ticks and labels that say so. */

import { extent, range, ticks } from "d3-array";
import { formatNumber, superscript } from "../ui/format.js";
import { rectangle, textWidth } from "./scene.js";

/** @import { Theme } from "./colour.js" */
/** @import { Box, Mark, Size } from "./scene.js" */

/** @typedef {{label: string, domain: number[], log?: boolean, ticks?: (count: number) => {value: number, text: string}[]}} Axis */
/** @typedef {Axis & {place: (value: number) => number, invert: (pixel: number) => number}} Scale */
/** @typedef {{box: Box, x: Scale, y: Scale, at: (x: number, y: number) => number[]}} Frame `at` gives a point's pixel. */
/** @typedef {(frame: Frame, theme: Theme) => Mark[]} Overlay */

/**
 * @param {Box} box
 * @param {Axis} x
 * @param {Axis} y
 * @returns {Frame}
 */
export function createFrame(box, x, y) {
  const [across, up] = [scale(x, box.x, box.width), scale(y, box.y + box.height, -box.height)];
  return { box, x: across, y: up, at: (atX, atY) => [across.place(atX), up.place(atY)] };
}

/**
 * Lays out one pair of axes in a picture, leaving room for their labels.
 * @param {Size} size
 * @param {Axis} x
 * @param {Axis} y
 * @param {{top?: number, right?: number, square?: boolean}} room
 */
export function fitFrame(size, x, y, { top = 8, right = 12, square = false }) {
  const widest = Math.max(...axisTicks(y, size.height - 46).map(({ text }) => textWidth(text)));
  const left = Math.max(size.width < 240 ? 12 : 16, widest) + 24;
  let [width, height] = [size.width - left - right, size.height - top - 38].map((side) => Math.max(side, 1));
  const spare = square ? Math.max(0, width - height) / 2 : 0;
  if (square) width = height = Math.min(width, height);
  const box = { x: Math.round(left + spare), y: top, width: Math.round(width), height: Math.round(height) };
  return createFrame(box, x, y);
}

/**
 * @param {Axis} axis
 * @param {number} start
 * @param {number} length
 * @returns {Scale}
 */
export function scale(axis, start, length) {
  const [forward, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = axis.domain.map((end) => forward(end));
  return {
    ...axis,
    place: (value) => start + (length * (forward(value) - low)) / (high - low),
    invert: (pixel) => back(low + ((high - low) * (pixel - start)) / length),
  };
}

/**
 * Round values along an axis that is `length` pixels long.
 * @param {Axis} axis
 * @param {number} length
 */
export function axisTicks({ domain: [low, high], log, ticks: own }, length) {
  const count = Math.max(2, Math.min(7, length / 60));
  if (own) return own(count);
  if (!log) return ticks(low, high, count).map((value) => ({ value, text: formatNumber(value, 6) }));
  if (high / low < 300) {
    const powers = range(Math.floor(Math.log10(low)), Math.log10(high) + 1e-9);
    const round = powers.flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`))).filter((value) => value >= low && value <= high);
    if (round.length <= count + 2) return round.map((value) => ({ value, text: formatNumber(value) }));
  }
  const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
  const stride = Math.max(1, Math.ceil((last - first) / (count + 1)));
  return range(Math.ceil(first / stride) * stride, last + 1, stride).map((power) => ({
    value: 10 ** power,
    text: Math.abs(power) < 3 ? formatNumber(10 ** power) : `10${superscript(power)}`,
  }));
}

/**
 * Every tick of a level axis, or every second or third: as many as have room for their words.
 * @param {{value: number, text: string}[]} all
 * @param {Scale} x
 */
function uncrowded(all, { place }) {
  const needs = all.slice(1).map(({ value, text }, i) => ((textWidth(text) + textWidth(all[i].text)) / 2 + 8) / Math.abs(place(value) - place(all[i].value)));
  const stride = Math.ceil(Math.max(1, ...needs));
  const anchor = Math.max(0, all.findIndex(({ value }) => value === 0));
  return all.filter((_, i) => (i - anchor) % stride === 0);
}

/**
 * The border, ticks and labels of a frame. An axis with an empty label gets ticks but no numbers.
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
export function axisMarks({ box, x, y }, theme) {
  const bottom = box.y + box.height;
  const [xTicks, yTicks] = [axisTicks(x, box.width), axisTicks(y, box.height)];
  const lines = [
    ...xTicks.map(({ value }) => [x.place(value), bottom, x.place(value), bottom + 3]),
    ...yTicks.map(({ value }) => [box.x, y.place(value), box.x - 3, y.place(value)]),
  ];
  /** @type {Mark[]} */
  const marks = [rectangle(box, { stroke: theme.rule }), { type: "path", lines, stroke: theme.muted }];
  const style = /** @type {const} */ ({ type: "text", fill: theme.muted });
  if (x.label) {
    marks.push(...uncrowded(xTicks, x).map(({ value, text }) => ({ ...style, text, x: x.place(value), y: bottom + 12 })));
    marks.push({ ...style, text: x.label, x: box.x + box.width / 2, y: bottom + 29, size: 13 });
  }
  if (y.label) {
    for (const { value, text } of yTicks) {
      marks.push({ ...style, text, x: box.x - 6, y: y.place(value), anchor: "end" });
    }
    const left = box.x - 16 - Math.max(...yTicks.map(({ text }) => textWidth(text)), 12);
    marks.push({ ...style, text: y.label, x: left, y: box.y + box.height / 2, size: 13, upright: true });
  }
  return marks;
}

/**
 * Faint lines through the origin.
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark}
 */
export function originMark({ box, x, y }, theme) {
  const lines = [
    [box.x, y.place(0), box.x + box.width, y.place(0)],
    [x.place(0), box.y, x.place(0), box.y + box.height],
  ];
  return { type: "path", lines, stroke: theme.ink, opacity: 0.16 };
}

/**
 * The last point of a line that lies in a box.
 * @param {Box} box
 * @param {number[]} from In the box.
 * @param {number[]} to
 */
export function towardEdge({ x, y, width, height }, from, to) {
  const clamped = [Math.max(x, Math.min(x + width, to[0])), Math.max(y, Math.min(y + height, to[1]))];
  const share = Math.min(...to.map((end, i) => (end === clamped[i] ? 1 : (clamped[i] - from[i]) / (end - from[i]))));
  return to.map((end, i) => from[i] + share * (end - from[i]));
}

/**
 * Domains for a square plot that hold some points, and that span the same true distance.
 * @param {number[][]} columns The x and the y of the points.
 * @param {number[] | undefined} unitLengths The true length of one unit on each axis.
 * @param {number} room How many times wider than the points the plot is.
 */
export function squareDomains(columns, unitLengths = [1, 1], room) {
  const ends = columns.map((column) => /** @type {number[]} */ (extent(column)));
  const side = room * Math.max(...ends.map(([low, high], axis) => (high - low) * unitLengths[axis])) || unitLengths[1];
  return ends.map(([low, high], axis) => [-1, 1].map((sign) => (low + high + (sign * side) / unitLengths[axis]) / 2));
}
