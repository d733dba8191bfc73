/** Values as pixels. */

import { rgb } from "d3-color";

/** @import { ColourMap } from "./colour.js" */
/** @import { Box, ImageMark } from "./scene.js" */

/** @typedef {{colours: ColourMap, domain: number[]}} Shading The domain holds the values at the ends of the colours. */

/**
 * @param {{values: ArrayLike<number>, width: number}} grid Row by row, from the lower left. NaN is left clear.
 * @param {Shading} shading
 * @param {Box} box
 * @returns {ImageMark}
 */
export function imageMark({ values, width }, { colours, domain: [low, high] }, box) {
  const table = pixelTable(colours);
  const packed = new Uint32Array(values.length);
  const gain = 256 / (high - low);
  for (let row = 0; row < values.length; row += width) {
    const flipped = values.length - width - row;
    for (let i = 0; i < width; i++) {
      if (!Number.isNaN(values[row + i])) packed[flipped + i] = table[Math.max(0, Math.min(255, gain * (values[row + i] - low))) | 0];
    }
  }
  return { type: "image", box, columns: width, pixels: new Uint8ClampedArray(packed.buffer) };
}

/** @type {WeakMap<ColourMap, Uint32Array>} */
const tables = new WeakMap();

/**
 * A map's colours at 256 even steps, each packed as four RGBA bytes.
 * @param {ColourMap} map
 */
function pixelTable(map) {
  let table = tables.get(map);
  if (!table) {
    const colours = Array.from({ length: 256 }, (_, i) => rgb(map(i / 255)));
    table = new Uint32Array(Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255])).buffer);
    tables.set(map, table);
  }
  return table;
}
