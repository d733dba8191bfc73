/** Curves and points on linear or logarithmic axes. */

import { extent, least, nice } from "d3-array";
import { formatNumber } from "../ui/format.js";
import { axesPlot } from "./axes-plot.js";
import { axisTicks } from "./frame.js";
import { textWidth } from "./scene.js";

/** @import { Theme } from "./colour.js" */
/** @import { Axis, Frame } from "./frame.js" */
/** @import { Mark, Plot } from "./scene.js" */

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {ArrayLike<number>} x
 * @property {ArrayLike<number>} y
 * @property {"line" | "dashed" | "area" | "dots" | "stems"} [style]
 * @property {number} [colour] An index into the theme's series; by default, the series' own.
 * @property {number} [radius] Of dots.
 * @property {number} [opacity]
 */
/** @typedef {{label: string, domain?: number[], log?: boolean}} LooseAxis The domain defaults to the data's. */

/**
 * @param {object} options
 * @param {Series[]} options.series
 * @param {LooseAxis} options.x
 * @param {LooseAxis} options.y
 * @param {string} options.description
 * @param {boolean} [options.legend] By default, shown for more than one series.
 * @param {boolean} [options.square] Makes the plotting area square, as a map needs.
 * @param {import("./frame.js").Overlay} [options.overlay]
 * @param {Plot["table"]} [options.table] By default, a row for each point.
 * @param {(x: number, y: number, frame: Frame) => string} [options.read] By default, the nearest point.
 */
export function linePlot({ series, x, y, legend = series.length > 1, overlay, ...rest }) {
  /** @param {Theme} theme */
  const coloursIn = (theme) => series.map((one, i) => theme.series[(one.colour ?? i) % theme.series.length]);
  return axesPlot({
    x: settle(x, series.map((one) => one.x)),
    y: settle(y, series.map((one) => one.y)),
    legend: legend ? (width, theme) => legendMarks(series, coloursIn(theme), width, theme) : undefined,
    marks: (frame, theme) => [
      gridMark(frame, theme),
      ...coloursIn(theme).flatMap((colour, i) => seriesMarks(series[i], colour, frame)),
      ...(overlay?.(frame, theme) ?? []),
    ],
    read: (atX, atY, frame) => readNearest(series, frame, atX, atY),
    table: () => ({
      columns: ["series", x.label, y.label],
      rows: series.flatMap((one) => Array.from(one.x, (at, i) => [one.label, at, one.y[i]])),
    }),
    ...rest,
  });
}

/**
 * A band about the first series, for an overlay. At a single point it is a bar.
 * @param {ArrayLike<number>} x
 * @param {{lower: ArrayLike<number>, upper: ArrayLike<number>}} ends
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark}
 */
export function bandMark(x, { lower, upper }, frame, { series: [colour] }) {
  const edge = (/** @type {ArrayLike<number>} */ side) => Array.from(x, (at, i) => frame.at(at, side[i]));
  const paint = x.length > 1 ? { fill: colour } : { stroke: colour, width: 8 };
  return { type: "path", lines: [[...edge(lower), ...edge(upper).reverse()].flat()], closed: true, opacity: 0.18, ...paint };
}

/**
 * @param {LooseAxis} axis
 * @param {ArrayLike<number>[]} columns
 * @returns {Axis}
 */
function settle(axis, columns) {
  if (axis.domain) return { ...axis, domain: axis.domain };
  const all = columns.flatMap((column) => Array.from(column));
  const [low = 1, high = 1] = extent(all.filter((value) => Number.isFinite(value) && (!axis.log || value > 0)));
  if (axis.log) return { ...axis, domain: [low / 1.2, high * 1.2] };
  const margin = (high - low || Math.abs(high) || 1) * 0.02;
  return { ...axis, domain: nice(low === 0 ? 0 : low - margin, high + margin, 10) };
}

/**
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark}
 */
function gridMark({ box, x, y }, theme) {
  const lines = [
    ...axisTicks(x, box.width).map(({ value }) => [x.place(value), box.y, x.place(value), box.y + box.height]),
    ...axisTicks(y, box.height).map(({ value }) => [box.x, y.place(value), box.x + box.width, y.place(value)]),
  ];
  return { type: "path", lines, stroke: theme.rule, opacity: 0.6 };
}

/**
 * A series in pixels, as runs of the points that can be drawn.
 * @param {Series} series
 * @param {Frame} frame
 */
function runsOf(series, frame) {
  const runs = [/** @type {number[]} */ ([])];
  for (let i = 0; i < series.x.length; i++) {
    const point = frame.at(series.x[i], series.y[i]);
    if (point.every(Number.isFinite)) runs[runs.length - 1].push(...point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length);
}

/**
 * @param {Series} series
 * @param {string} colour
 * @param {Frame} frame
 * @returns {Mark[]}
 */
function seriesMarks(series, colour, frame) {
  const { style = "line", radius = 3, opacity } = series;
  const lines = runsOf(series, frame);
  const points = lines.flat();
  const floor = frame.box.y + frame.box.height;
  /** @type {Mark} */
  const dots = { type: "dots", points, radius, fill: colour, opacity };
  /** @type {Mark} */
  const line = { type: "path", lines, stroke: colour, width: 2, opacity };
  switch (style) {
    case "line":
      return [line];
    case "dashed":
      return [{ ...line, width: 1.5, dash: [5, 5] }];
    case "dots":
      return [dots];
    case "area": {
      const areas = lines.map((run) => [run[0], floor, ...run, run[run.length - 2], floor]);
      return [{ type: "path", lines: areas, closed: true, fill: colour, opacity: 0.15 }, line];
    }
    case "stems": {
      const stems = points.flatMap((at, i) => (i % 2 ? [] : [[at, floor, at, points[i + 1]]]));
      return [{ ...line, lines: stems }, dots];
    }
  }
}

/**
 * A key above the axes, wrapped to the picture's width.
 * @param {Series[]} series
 * @param {string[]} colours
 * @param {number} width
 * @param {Theme} theme
 */
function legendMarks(series, colours, width, theme) {
  const left = 40;
  let [x, y] = [left, 10];
  /** @type {Mark[]} */
  const marks = [];
  series.forEach(({ label, style }, i) => {
    const room = textWidth(label) * 0.92 + 32;
    if (x > left && x + room > width) [x, y] = [left, y + 16];
    const dash = style === "dashed" ? [3, 4] : undefined;
    marks.push(
      style === "dots" || style === "stems"
        ? { type: "dots", points: [x + 10, y], radius: 3.5, fill: colours[i] }
        : { type: "path", lines: [[x, y, x + 16, y]], stroke: colours[i], width: 2, dash },
      { type: "text", text: label, x: x + 21, y, anchor: "start", fill: theme.ink },
    );
    x += room;
  });
  return { marks, height: y + 5 };
}

/**
 * The plotted point nearest the pointer, in words.
 * @param {Series[]} series
 * @param {Frame} frame
 * @param {number} atX
 * @param {number} atY
 */
function readNearest(series, { x, y }, atX, atY) {
  const points = series.flatMap((one) => Array.from(one.x, (at, i) => ({ one, x: at, y: one.y[i] })));
  const nearest = least(points, (point) =>
    Math.hypot(3 * (x.place(point.x) - x.place(atX)), y.place(point.y) - y.place(atY)),
  );
  if (!nearest) return "";
  const name = series.length > 1 ? `${nearest.one.label}\n` : "";
  return `${name}${y.label}: ${formatNumber(nearest.y)}\n${x.label}: ${formatNumber(nearest.x)}`;
}
