/** Sites that lie on a grid, drawn as an image: each is a cell that reaches halfway to its neighbours. */

import { extent, range } from "d3-array";
import { imageMark } from "../../../plots/image.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, ResultOf } from "../../../engine/driftfield.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Shading } from "../../../plots/image.js" */
/** @import { ImageMark } from "../../../plots/scene.js" */

/** @typedef {Pick<NonNullable<ResultOf<"design">["lattice"]>, "x" | "y" | "column" | "row">} Lattice */
/** @typedef {ReturnType<typeof createCells>} Cells */

/** A smaller grid reads better as stations. */
const fewest = 64;
/** The pixels along each side of the image. */
const side = 480;

/** @type {WeakMap<object, Promise<Cells | undefined>>} By the column of x. */
const known = new WeakMap();

/**
 * The cells of a data set, if it is a grid. A map does without them if the engine cannot say.
 * @param {Client} engine
 * @param {DataSet} data
 */
export async function cellsOf(engine, { x, y, z, t, value, units, summary }) {
  if (!y?.length || z?.length || summary.locations < fewest) return undefined;
  if (!known.has(x)) known.set(x, engine.call("design", { data: { x, y, t, value, units } }).then(({ lattice }) => lattice && createCells(lattice), () => undefined));
  return known.get(x);
}

/** @param {Lattice} lattice */
export function createCells(lattice) {
  const { x, y, column, row } = lattice;
  const sites = new Map(Array.from(x, (at, site) => [`${at} ${y[site]}`, site]));
  /** @type {ReturnType<typeof rasterise> | undefined} */
  let drawn;
  const raster = () => (drawn ??= rasterise(lattice));
  return {
    places: Array.from(x, (at, site) => ({ x: at, y: y[site] })),

    /**
     * A value for each cell, from values at some of them. The rest get NaN.
     * @param {{x: ArrayLike<number>, y?: ArrayLike<number>}} at
     * @param {ArrayLike<number | null>} values
     * @param {Iterable<number>} [rows] Those to take.
     */
    gather(at, values, rows = range(at.x.length)) {
      const gathered = new Float64Array(x.length).fill(NaN);
      for (const i of rows) gathered[sites.get(`${at.x[i]} ${at.y?.[i]}`) ?? -1] = values[i] ?? NaN;
      return gathered;
    },

    /**
     * The cell that holds a point, or −1.
     * @param {number[]} point
     */
    cellAt(point) {
      const { owners, ends } = raster();
      const [i, j] = ends.map(([low, high], axis) => Math.floor((side * (point[axis] - low)) / (high - low)));
      return i >= 0 && i < side && j >= 0 && j < side ? owners[(side - 1 - j) * side + i] : -1;
    },

    /**
     * @param {ArrayLike<number>} values One for each cell.
     * @param {Shading} shading
     * @param {Frame} frame
     * @returns {ImageMark}
     */
    mark(values, shading, frame) {
      const { owners, ends: [[west, east], [south, north]] } = raster();
      const [[left, top], [right, bottom]] = [frame.at(west, north), frame.at(east, south)];
      const strip = imageMark({ values, width: values.length }, shading, { x: left, y: top, width: right - left, height: bottom - top });
      const [colours, pixels] = [new Uint32Array(strip.pixels.buffer), new Uint32Array(owners.length)];
      for (let i = 0; i < owners.length; i++) if (owners[i] >= 0) pixels[i] = colours[owners[i]];
      return { ...strip, columns: side, pixels: new Uint8ClampedArray(pixels.buffer) };
    },

    /**
     * The grid of every second or third row and column, with at most about so many cells.
     * @param {number} most
     * @returns {Lattice}
     */
    thinned(most) {
      const stride = Math.ceil(Math.sqrt(x.length / most));
      const kept = range(x.length).filter((site) => [column, row].every((index) => index[site] % stride === stride >> 1));
      const [keptColumn, keptRow] = [column, row].map((index) => kept.map((site) => Math.floor(index[site] / stride)));
      return kept.length ? { x: Float64Array.from(kept, (site) => x[site]), y: Float64Array.from(kept, (site) => y[site]), column: keptColumn, row: keptRow } : lattice;
    },
  };
}

/**
 * The step from each site to the next along its row, or along its column. A site with no neighbour there takes the last one found.
 * @param {Lattice} lattice
 * @param {number[]} move In columns and rows.
 */
function stepsOf({ x, y, column, row }, [across, up]) {
  const width = column.reduce((most, one) => Math.max(most, one), 0) + 3;
  const sites = new Map(column.map((at, site) => [row[site] * width + at, site]));
  const steps = column.map((at, site) => {
    const [before, after] = [-1, 1].map((sign) => sites.get((row[site] + sign * up) * width + at + sign * across) ?? site);
    const count = Number(before !== site) + Number(after !== site);
    return count ? [(x[after] - x[before]) / count, (y[after] - y[before]) / count] : undefined;
  });
  let last = steps.find(Boolean);
  return steps.map((step) => (last = step ?? last));
}

/**
 * The cell under each pixel, top row first, and the ends of the image along x and y.
 * @param {Lattice} lattice
 */
function rasterise(lattice) {
  const { x, y } = lattice;
  const [along, up] = [[1, 0], [0, 1]].map((move) => stepsOf(lattice, move));
  // A single row or column has square cells.
  const sides = along.map((a, site) => {
    const b = up[site] ?? [-(a?.[1] ?? 0), a?.[0] ?? 1];
    return [a ?? [b[1], -b[0]], b];
  });
  // Cells overlap a little, so that a curved grid shows no seams. A pixel goes to the nearer.
  const reach = 0.55;
  const halves = sides.map(([a, b]) => [0, 1].map((axis) => reach * (Math.abs(a[axis]) + Math.abs(b[axis]))));
  const ends = [x, y].map((centres, axis) => /** @type {number[]} */ (extent(halves.flatMap((half, site) => [centres[site] - half[axis], centres[site] + half[axis]]))));
  const [[west], [south]] = ends;
  const [width, height] = ends.map(([low, high]) => (high - low) / side);
  const [owners, nearest] = [new Int32Array(side * side).fill(-1), new Float32Array(side * side).fill(reach)];
  sides.forEach(([a, b], site) => {
    const area = a[0] * b[1] - a[1] * b[0];
    const [middleI, middleJ] = [(x[site] - west) / width - 0.5, (y[site] - south) / height - 0.5];
    const [reachI, reachJ] = [halves[site][0] / width, halves[site][1] / height];
    for (let j = Math.max(0, Math.ceil(middleJ - reachJ)); j <= Math.min(side - 1, middleJ + reachJ); j++) {
      for (let i = Math.max(0, Math.ceil(middleI - reachI)); i <= Math.min(side - 1, middleI + reachI); i++) {
        const [dx, dy, pixel] = [(i - middleI) * width, (j - middleJ) * height, (side - 1 - j) * side + i];
        const distance = Math.max(Math.abs((dx * b[1] - dy * b[0]) / area), Math.abs((dy * a[0] - dx * a[1]) / area));
        if (distance < nearest[pixel]) [owners[pixel], nearest[pixel]] = [site, distance];
      }
    }
  });
  return { owners, ends };
}
