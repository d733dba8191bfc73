/** The layout of every plot that has one pair of axes: its frame, its colour bar and its legend. */

import { range, ticks } from "d3-array";
import { formatNumber } from "../ui/format.js";
import { axisMarks, fitFrame, scale } from "./frame.js";
import { imageMark } from "./image.js";
import { rectangle, textWidth } from "./scene.js";

/** @import { ColourMap, Theme } from "./colour.js" */
/** @import { Axis, Frame, Overlay } from "./frame.js" */
/** @import { Box, Mark, Plot } from "./scene.js" */

/**
 * @typedef {object} Bar A colour bar.
 * @property {number[]} domain The values at its ends.
 * @property {number[]} labelled The values that get a number.
 * @property {(box: Box, theme: Theme) => Mark[]} marks Its colours.
 */
/** @typedef {(width: number, theme: Theme) => {marks: Mark[], height: number}} Legend Stands above the axes. */

/**
 * @param {object} options
 * @param {Axis} options.x
 * @param {Axis} options.y
 * @param {Overlay} options.marks What is drawn within the axes.
 * @param {(x: number, y: number, frame: Frame) => string} options.read The read-out at a point, given in data units.
 * @param {Plot["table"]} options.table
 * @param {string} options.description
 * @param {Bar} [options.bar] A very narrow picture has no room for it.
 * @param {Legend} [options.legend]
 * @param {boolean} [options.square] Makes the plotting area square, as it is by default beside a colour bar.
 * @returns {Plot}
 */
export function axesPlot({ x, y, marks, read, table, description, bar, legend, square = Boolean(bar) }) {
  return {
    description,
    table,
    draw(size, theme) {
      const key = legend?.(size.width, theme) ?? { marks: [], height: 0 };
      const shown = size.width >= 240 && bar;
      const right = shown ? 26 + Math.max(20, ...shown.labelled.map((value) => textWidth(formatNumber(value)))) : 12;
      const frame = fitFrame(size, x, y, { top: 8 + key.height, right, square });
      const { box } = frame;
      const beside = shown ? barMarks(shown, { ...box, x: box.x + box.width + 10, width: 9 }, theme) : [];
      return {
        marks: [{ type: "clip", box, marks: marks(frame, theme) }, ...axisMarks(frame, theme), ...beside, ...key.marks],
        panels: [{ frame, read: (atX, atY) => read(atX, atY, frame) }],
      };
    },
  };
}

/**
 * A colour bar with its outline and its numbers.
 * @param {Bar} bar
 * @param {Box} box
 * @param {Theme} theme
 */
export function barMarks({ domain, labelled, marks }, box, theme) {
  const { place } = scale({ label: "", domain }, box.y + box.height, -box.height);
  const style = /** @type {const} */ ({ type: "text", anchor: "start", fill: theme.muted });
  const numbers = labelled.map((value) => ({ ...style, text: formatNumber(value), x: box.x + 13, y: place(value) }));
  return [...marks(box, theme), rectangle(box, { stroke: theme.rule }), ...numbers];
}

/**
 * The bar of a continuous colour map.
 * @param {(theme: Theme) => ColourMap} colours
 * @param {number[]} domain
 * @returns {Bar}
 */
export function colourBar(colours, domain) {
  return {
    domain,
    labelled: ticks(domain[0], domain[1], 5),
    marks: (box, theme) => [imageMark({ values: range(256), width: 1 }, { colours: colours(theme), domain: [0, 256] }, box)],
  };
}
