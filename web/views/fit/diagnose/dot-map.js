/** Places coloured by a value: a map at true aspect, or for places on a line, the value against the place. */

import { count, cross, group, maxIndex, min, minIndex, range } from "d3-array";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { createFigure } from "../../../plots/figure.js";
import { squareDomains } from "../../../plots/frame.js";
import { arrow } from "../../../plots/scene.js";
import { formatNumber } from "../../../ui/format.js";
import { mapAxes, placeColumns } from "../coordinates.js";
import { coastMark, loadCoast } from "../map/coast.js";

/** @import { Theme } from "../../../plots/colour.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */

/**
 * @typedef {object} Dots
 * @property {ArrayLike<number>} x
 * @property {ArrayLike<number>} [y]
 * @property {ArrayLike<number | null>} values Null is drawn as an empty ring.
 * @property {string} name Of the values.
 * @property {number[]} domain The values at the ends of the colours.
 * @property {(i: number) => string} label Names a dot.
 * @property {number} [chosen] The dot to ring.
 * @property {number[]} [direction] Drawn as an arrow in a corner.
 * @property {string} description
 */

const shades = 48;

/**
 * A figure for maps of one data set. A press calls back with the nearest dot.
 * @param {import("./parts.js").Inquiry} inquiry
 * @param {{title: string, caption?: string, onPick: (i: number) => void}} options
 */
export function createDotMap({ data: { sites, units }, gridded }, { onPick, ...about }) {
  const onLine = !sites.y?.length;
  const domains = squareDomains([sites.x, sites.y?.length ? sites.y : [0]], units.kmPerUnit, sites.x.length > 100 ? 1.12 : 1.3);
  const axes = mapAxes(units, onLine ? domains.slice(0, 1) : domains);
  const where = placeColumns(units, { x: 0, y: onLine ? undefined : 0 });
  /** @type {import("../map/coast.js").Coast} */
  let coast = [];
  /** @type {import("../map/cells.js").Cells | undefined} */
  let cells;
  /** @type {{dots: Dots, plot: Plot} | undefined} */
  let shown;
  const figure = createFigure({ ...about, onPick: ([left, top], frame) => shown && onPick(nearest(pixelsOf(shown.dots, frame), left, top)) });

  /** @type {(dots: Dots, frame: Frame) => number[][]} */
  const pixelsOf = ({ x, y, values }, frame) =>
    Array.from(x, (at, i) => frame.at(at, (onLine ? values[i] : y?.[i]) ?? 0));
  /** @type {(pixels: number[][], left: number, top: number) => number} */
  const nearest = (pixels, left, top) => minIndex(pixels, ([x, y]) => Math.hypot(x - left, y - top));

  /**
   * @param {Dots} dots
   * @returns {Plot}
   */
  function plotOf(dots) {
    const [low, high] = dots.domain;
    return axesPlot({
      x: axes[0],
      y: onLine ? { label: dots.name, domain: [low - (high - low) / 2, high + (high - low) / 2] } : axes[1],
      bar: onLine ? undefined : colourBar((theme) => theme.diverging, dots.domain),
      square: true,
      description: dots.description,
      table: () => ({
        columns: ["site", ...where.columns, dots.name],
        rows: Array.from(dots.x, (x, i) => [dots.label(i), ...where.cellsOf({ x, y: dots.y?.[i] }), dots.values[i] ?? NaN]),
      }),
      marks(frame, theme) {
        const pixels = pixelsOf(dots, frame);
        const values = cells?.gather(dots, dots.values);
        // Readings that were pooled into larger cells stand at places of their own.
        const isImage = cells && values && 2 * count(values) >= count(Array.from(dots.values));
        const [coastline, over] = [coastMark(coast, frame, isImage ? theme.ink : theme.muted), [...chosenMarks(dots, pixels, frame, theme), ...directionMarks(dots, pixels, frame, theme)]];
        if (isImage && cells) return [cells.mark(values, { colours: theme.diverging, domain: dots.domain }, frame), coastline, ...over];
        return [coastline, ...dotMarks(dots, pixels, frame, theme), ...over];
      },
      read(x, y, frame) {
        const i = nearest(pixelsOf(dots, frame), frame.x.place(x), frame.y.place(y));
        return i < 0 ? "" : `${dots.label(i)}\n${dots.name}: ${formatNumber(dots.values[i] ?? NaN)}`;
      },
    });
  }

  if (!onLine) {
    Promise.all([loadCoast(units, domains), gridded()]).then((found) => {
      [coast, cells] = found;
      if (shown && (coast.length || cells)) figure.show(shown.plot);
    });
  }

  return {
    figure,
    /** @param {Dots} dots */
    show(dots) {
      shown = { dots, plot: plotOf(dots) };
      figure.show(shown.plot);
      return shown.plot;
    },
  };
}

/**
 * @param {Dots} dots
 * @param {number[][]} pixels
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
function dotMarks({ values, domain: [low, high] }, pixels, { box }, theme) {
  const radius = radiusOf(pixels, box);
  const outline = { stroke: theme.muted, width: radius > 5 ? 0.8 : 0.3 };
  const shadeOf = (/** @type {number} */ i) => {
    const value = values[i];
    return value === null ? -1 : Math.round(shades * Math.max(0, Math.min(1, (value - low) / (high - low))));
  };
  return [...group(range(pixels.length), shadeOf)].map(([shade, members]) => ({
    type: "dots",
    points: members.flatMap((i) => pixels[i]),
    radius: shade < 0 ? radius / 2 : radius,
    fill: shade < 0 ? undefined : theme.diverging(shade / shades),
    ...outline,
  }));
}

/** @type {(pixels: number[][], box: Frame["box"]) => number} */
const radiusOf = (pixels, { width }) => Math.max(1.5, Math.min(9, width / 32, (0.36 * width) / Math.sqrt(pixels.length)));

/**
 * @param {Dots} dots
 * @param {number[][]} pixels
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
function chosenMarks({ chosen, label }, pixels, { box }, theme) {
  if (chosen === undefined || !pixels[chosen]) return [];
  const radius = radiusOf(pixels, box);
  const [x, y] = pixels[chosen];
  const anchor = x < box.x + 50 ? "start" : x > box.x + box.width - 50 ? "end" : "middle";
  const nudge = { start: -radius, middle: 0, end: radius }[anchor];
  const text = label(chosen).slice(0, 30);
  return [
    { type: "dots", points: [x, y], radius: radius + 3, stroke: theme.ink, width: 2 },
    { type: "text", text, x: x + nudge, y: y + (y < box.y + 30 ? 1 : -1) * (radius + 12), anchor, bold: true, fill: theme.ink, halo: theme.paper },
  ];
}

/**
 * The arrow goes in the corner that is farthest from any dot.
 * @param {Dots} dots
 * @param {number[][]} pixels
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
function directionMarks({ direction }, pixels, { box, x, y }, theme) {
  if (!direction) return [];
  const [right, down] = [x.place(direction[0]) - x.place(0), y.place(direction[1] ?? 0) - y.place(0)];
  const reach = (0.08 * box.width) / (Math.hypot(right, down) || Infinity);
  const corners = cross([0.12, 0.88], [0.12, 0.88], (across, up) => [box.x + across * box.width, box.y + up * box.height]);
  const [middleX, middleY] = corners[maxIndex(corners, ([left, top]) => min(pixels, (dot) => Math.hypot(dot[0] - left, dot[1] - top)))];
  const line = [middleX - reach * right, middleY - reach * down, middleX + reach * right, middleY + reach * down];
  return arrow(line, { stroke: theme.accent, halo: theme.paper, width: 2.5 });
}
