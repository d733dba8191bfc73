/** What the maps of a film draw over their colours. */

import { group } from "d3-array";
import { rectangle, textWidth } from "../../../plots/scene.js";

/** @import { Theme } from "../../../plots/colour.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Shading } from "../../../plots/image.js" */
/** @import { Mark } from "../../../plots/scene.js" */

/**
 * A label in the upper left corner.
 * @param {string} text
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
export function cornerLabel(text, { box }, { paper, ink }) {
  return [
    rectangle({ ...box, width: textWidth(text) + 10, height: 20 }, { fill: paper, opacity: 0.85 }),
    { type: "text", text, x: box.x + 6, y: box.y + 10, anchor: "start", fill: ink },
  ];
}

/**
 * Readings as coloured dots, which are smaller the more there are, and ringed while they are few.
 * @param {{x: number, y: number, value: number}[]} readings
 * @param {Shading} shading
 * @param {Frame} frame
 * @param {Theme} theme
 * @returns {Mark[]}
 */
export function readingMarks(readings, { colours, domain: [low, high] }, frame, { ink }) {
  const shades = 32;
  const radius = Math.max(1.2, Math.min(6, (0.4 * frame.box.width) / Math.sqrt(readings.length)));
  const pixelsOf = (/** @type {typeof readings} */ some) => some.flatMap(({ x, y }) => frame.at(x, y));
  const byShade = group(readings, ({ value }) => Math.max(0, Math.min(shades, Math.round((shades * (value - low)) / (high - low)))));
  /** @type {Mark[]} */
  const rings = readings.length <= 400 ? [{ type: "dots", points: pixelsOf(readings), radius: radius + 1, fill: ink, opacity: 0.7 }] : [];
  return [...rings, ...Array.from(byShade, ([shade, some]) => ({ type: /** @type {const} */ ("dots"), points: pixelsOf(some), radius, fill: colours(shade / shades) }))];
}
