/** Filled contours with labelled levels. */

import { formatNumber } from "../ui/format.js";
import { axesPlot } from "./axes-plot.js";
import { inkOn } from "./colour.js";
import { originMark } from "./frame.js";
import { isolines } from "./isolines.js";
import { rectangle, textWidth } from "./scene.js";
import { aboutSurface } from "./surface.js";

/** @import { Theme } from "./colour.js" */
/** @import { Frame, Overlay } from "./frame.js" */
/** @import { Box, Mark, TextMark } from "./scene.js" */
/** @import { Surface } from "./surface.js" */

/**
 * @typedef {object} Bands
 * @property {number[]} levels Ascending, and strictly inside the domain.
 * @property {number[]} domain The ends of the colour bar.
 * @property {boolean} [diverging]
 */

/**
 * @param {Surface} surface
 * @param {Bands & {description: string, overlay?: Overlay}} options
 */
export function contourPlot(surface, { description, overlay, ...bands }) {
  return axesPlot({
    ...aboutSurface(surface),
    description,
    bar: bandBar(bands),
    marks(frame, theme) {
      const above = overlay?.(frame, theme) ?? [];
      const outlines = above.flatMap((mark) => (mark.type === "path" && mark.closed && mark.stroke ? mark.lines : []));
      return [contourMarks(surface, bands, frame, theme, [...new Set(outlines)].flatMap((line) => Array.from(line))), ...above];
    },
  });
}

/**
 * The bands, lines and labels of one surface within a frame.
 * @param {Surface} surface
 * @param {Bands} bands
 * @param {Frame} frame
 * @param {Theme} theme
 * @param {number[]} [taken] Pixels x0, y0, x1, y1, … that the labels keep away from.
 * @returns {Mark}
 */
export function contourMarks({ values, width }, bands, frame, theme, taken = []) {
  const { box } = frame;
  const colours = bandColours(bands, theme);
  const [across, up] = [box.width / (width - 1), box.height / (values.length / width - 1)];
  const outlines = isolines(values, width, bands.levels);
  for (const ring of outlines.flat()) {
    for (let i = 0; i < ring.length; i += 2) {
      ring[i] = box.x + ring[i] * across;
      ring[i + 1] = box.y + box.height - ring[i + 1] * up;
    }
  }
  /** @type {Mark[]} */
  const fills = outlines.map((lines, k) => ({ type: "path", lines, closed: true, fill: colours[k + 1] }));
  const marks = [
    rectangle(box, { fill: colours[0] }),
    ...fills,
    originMark(frame, theme),
    ...(box.width > 100 ? levelLabels(outlines, bands.levels, colours, box, taken) : []),
  ];
  return { type: "clip", box, marks };
}

/**
 * @param {Bands} bands
 * @param {Theme} theme
 */
function bandColours({ levels, diverging }, theme) {
  const map = diverging ? theme.diverging : theme.sequential;
  return Array.from({ length: levels.length + 1 }, (_, band) => map(band / levels.length));
}

/**
 * The levels that get a number: all of a few, or every other one of many.
 * @param {number[]} levels
 */
function numbered(levels) {
  const outward = levels.filter((level) => level > 0).filter((_, k) => levels.length <= 5 || k % 2 === 0);
  return levels.filter((level) => outward.includes(Math.abs(level)));
}

/**
 * The colour bar of a contour plot.
 * @param {Bands} bands
 * @returns {import("./axes-plot.js").Bar}
 */
export function bandBar(bands) {
  const { domain, levels } = bands;
  const share = (/** @type {number} */ band) => (band ? (domain[1] - levels[band - 1]) / (domain[1] - domain[0]) : 1);
  return {
    domain,
    labelled: numbered(levels),
    marks: (box, theme) => bandColours(bands, theme).map((fill, band) => rectangle({ ...box, height: box.height * share(band) }, { fill })),
  };
}

/**
 * Puts each level's number on its line, clear of the border, the other numbers and the points that are taken.
 * All lean to the lower right, so that they keep their places while a parameter moves.
 * @param {number[][][]} outlines In pixels.
 * @param {number[]} levels
 * @param {string[]} colours
 * @param {Box} box
 * @param {number[]} taken
 */
function levelLabels(outlines, levels, colours, box, taken) {
  /** @type {TextMark[]} */
  const labels = [];
  for (const level of numbered(levels).reverse()) {
    const k = levels.indexOf(level);
    const text = formatNumber(level);
    const half = textWidth(text) / 2;
    /** @type {(x: number, y: number) => boolean} */
    const isFree = (x, y) =>
      Math.abs(x - box.x - box.width / 2) < box.width / 2 - half - 4 &&
      Math.abs(y - box.y - box.height / 2) < box.height / 2 - 12 &&
      labels.every((other) => Math.abs(other.x - x) > 2 * half + 3 || Math.abs(other.y - y) > 12) &&
      taken.every((at, i) => i % 2 || Math.abs(at - x) > half + 3 || Math.abs(taken[i + 1] - y) > 10);
    const spot = lowestSpot(
      outlines[k].filter((ring) => span(ring) > 3 * half),
      isFree,
    );
    const halo = colours[level > 0 ? k + 1 : k];
    if (spot) labels.push({ type: "text", text, ...spot, size: 11, fill: inkOn(halo), halo });
  }
  return labels;
}

/**
 * @param {number[][]} rings
 * @param {(x: number, y: number) => boolean} isFree
 */
function lowestSpot(rings, isFree) {
  let spot;
  let best = -Infinity;
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      const score = ring[i + 1] + 0.4 * ring[i];
      if (score > best && isFree(ring[i], ring[i + 1])) [best, spot] = [score, { x: ring[i], y: ring[i + 1] }];
    }
  }
  return spot;
}

/**
 * How far a ring reaches from its first point.
 * @param {number[]} ring
 */
function span(ring) {
  let reach = 0;
  for (let i = 2; i < ring.length; i += 2) {
    reach = Math.max(reach, Math.abs(ring[i] - ring[0]), Math.abs(ring[i + 1] - ring[1]));
  }
  return reach;
}
