/** A model's covariance as contours: space × time in one dimension, and a map at one time lag in more. */

import { maxIndex, range, sum, ticks } from "d3-array";
import { formatNumber, formatQuantity, roundTo, withUnit } from "../ui/format.js";
import { contourPlot } from "./contour-plot.js";
import { peakOverlay, seekPeak } from "./peak.js";
import { peakOf } from "./surface.js";

/** @import { Client } from "../engine/client.js" */
/** @import { Model, Term } from "../engine/driftfield.js" */
/** @import { Surface } from "./surface.js" */

/** @typedef {{space: number, time: number}} Extent Lags are drawn from minus these to plus these. */
/**
 * @typedef {object} Outlook A model, and the part of it to look at.
 * @property {Model} model
 * @property {number} dimension
 * @property {Extent} extent
 * @property {number} [lag] The time lag of a map.
 * @property {import("../ui/format.js").Units} [units]
 */

/** An extent spans this many of the lengths or times that sliders and arrows count in. */
export const stepsPerExtent = 3;

/**
 * The nodes along a side of a contour plot.
 * @param {boolean} [rough]
 */
export function nodesFor(rough) {
  return rough ? 65 : 257;
}

/** @param {Model} model */
export function totalVariance(model) {
  return sum(model.terms, (term) => term.variance);
}

/**
 * A point or lag as the engine takes it, with zeros on the spatial axes that are not given.
 * @param {number} dimension
 * @param {number[]} space
 * @param {number} time
 */
export function spaceTime(dimension, space, time) {
  return [...range(dimension).map((axis) => space[axis] ?? 0), time];
}

/**
 * The engine's description of a square grid over two axes. In one dimension the second axis is time;
 * in more it is the second spatial axis, and the grid lies at the given time.
 * @param {number} dimension
 * @param {{x: {domain: number[]}, y: {domain: number[]}}} axes
 * @param {number} time
 * @param {number} nodes On a side.
 */
export function gridOver(dimension, { x, y }, time, nodes) {
  const [across, up] = [x, y].map(({ domain }) => (domain[1] - domain[0]) / (nodes - 1));
  return {
    origin: spaceTime(dimension, [x.domain[0], y.domain[0]], dimension === 1 ? y.domain[0] : time),
    across: spaceTime(dimension, [across], 0),
    up: spaceTime(dimension, [0, up], dimension === 1 ? up : 0),
    width: nodes,
    height: nodes,
  };
}

/** @param {Omit<Outlook, "model">} outlook */
function lagAxes({ dimension, extent, units = {} }) {
  /** @type {(words: string, name: string, kind: "length" | "time") => import("./surface.js").SurfaceAxis} */
  const axis = (words, name, kind) => {
    const half = kind === "time" ? extent.time : extent.space;
    return { name, label: withUnit(words, units[kind]), domain: [-half, half] };
  };
  return dimension === 1
    ? { x: axis("spatial lag h", "h", "length"), y: axis("time lag u", "u", "time") }
    : { x: axis("eastward lag", "hx", "length"), y: axis("northward lag", "hy", "length") };
}

/**
 * @param {Client} engine
 * @param {Outlook} outlook
 * @param {number} nodes On a side. A rough surface also takes the engine's short sum over sizes.
 * @returns {Promise<Surface>}
 */
export async function covarianceSurface(engine, outlook, nodes) {
  const axes = lagAxes(outlook);
  const grid = gridOver(outlook.dimension, axes, outlook.lag ?? 0, nodes);
  const values = await engine.call("grid", { model: outlook.model, coarse: nodes <= nodesFor(true), ...grid });
  return { values, width: nodes, name: "K", ...axes };
}

/**
 * Round contour levels between zero and a top value.
 * @param {number} top
 */
export function bandsUpTo(top) {
  return { levels: ticks(0, top, 10).filter((level) => level > 0 && level < 0.97 * top), domain: [0, top] };
}

/**
 * @param {Client} engine
 * @param {Outlook} outlook
 * @param {{rough?: boolean, top?: number, overlay?: import("./frame.js").Overlay, velocities?: number[][]}} [options]
 *   `top` is the top of the colour bar, by default the model's variance. Given the model's `velocities`, a map marks its peak.
 */
export async function covariancePlot(engine, outlook, { rough, top, overlay, velocities } = {}) {
  const surface = await covarianceSurface(engine, outlook, nodesFor(rough));
  const bands = bandsUpTo(top ?? totalVariance(outlook.model));
  const { model, dimension, lag = 0 } = outlook;
  if (dimension === 1) return contourPlot(surface, { ...bands, overlay, description: describeLine(surface, outlook) });
  const ends = (velocities ?? []).map((velocity) => velocity.map((part) => part * lag));
  const peak = await seekPeak(surface, ends, (points) => engine.call("covariance", { model, lags: points.map((point) => spaceTime(dimension, point, lag)) }));
  const layers = [overlay, velocities && peakOverlay(peak)];
  return contourPlot(surface, {
    ...bands,
    overlay: (frame, theme) => layers.flatMap((layer) => layer?.(frame, theme) ?? []),
    description: describeMap(peak, outlook),
  });
}

/**
 * @param {import("./peak.js").Peak} peak
 * @param {Outlook} outlook
 */
function describeMap(peak, { lag = 0, units = {} }) {
  const [x, y, top] = [peak.x, peak.y, peak.value].map((value) => formatNumber(value, 2));
  const when = formatQuantity(lag, units.time);
  return `Contour map of the covariance at time lag ${when}. It peaks at ${top}, at the lag (${x}, ${y})${peak.outside ? ", beyond the map" : ""}.`;
}

/**
 * @param {Surface} surface
 * @param {Outlook} outlook
 */
function describeLine(surface, { units = {} }) {
  const { values, width } = surface;
  const last = Array.from({ length: width }, (_, i) => values[values.length - width + i]);
  const [x, , top] = peakOf({ ...surface, values: last }).map((value) => formatNumber(value, 2));
  const when = formatQuantity(surface.y.domain[1], units.time);
  return `Contours of the covariance over space and time. At time lag ${when} it peaks at ${top}, at h = ${x}.`;
}

/**
 * An extent that shows a model well: wide enough for its longest-ranged term in any direction of the map,
 * and brief enough for its fastest. Along an axis where no term fades, the fallback stays.
 * @param {Client} engine
 * @param {Model} model
 * @param {number} dimension
 * @param {Extent} [fallback]
 * @returns {Promise<Extent>}
 */
export async function extentFor(engine, model, dimension, fallback = { space: 3, time: 3 }) {
  const steps = range(-9, 12, 0.1).map((power) => 10 ** power);
  /** @type {(term: Term, lags: number[][]) => Promise<Float64Array>} */
  const covariance = (term, lags) => engine.call("covariance", { model: { terms: [term] }, lags });
  /** @type {(term: Term, lagAt: (step: number) => number[]) => Promise<number | undefined>} */
  const fading = async (term, lagAt) => {
    const values = await covariance(term, steps.map(lagAt));
    return steps[values.findIndex((value) => value < values[0] / Math.E)];
  };
  /** @type {(heading: number) => (step: number) => number[]} */
  const toward = (heading) => (step) => spaceTime(dimension, [step * Math.cos(heading), step * Math.sin(heading)], 0);
  /** @param {Term} term */
  const longest = async (term) => {
    const eastward = await fading(term, toward(0));
    if (!eastward || dimension === 1) return eastward;
    const headings = range(0, Math.PI, Math.PI / 60);
    return fading(term, toward(headings[maxIndex(await covariance(term, headings.map((heading) => toward(heading)(eastward))))]));
  };
  const lasting = (/** @type {Term} */ term) => fading(term, (step) => spaceTime(dimension, [], step));
  const [lengths, times] = await Promise.all(
    [longest, lasting].map(async (scaleOf) => (await Promise.all(model.terms.map(scaleOf))).filter((scale) => scale !== undefined)),
  );
  return {
    space: lengths.length ? roundExtent(Math.max(...lengths)) : fallback.space,
    time: times.length ? roundExtent(Math.min(...times)) : fallback.time,
  };
}

/**
 * The extent whose step is the 1, 2 or 5 times a power of ten that lies nearest a scale.
 * @param {number} scale
 */
export function roundExtent(scale) {
  const third = Math.round(3 * Math.log10(scale));
  const power = Math.floor(third / 3);
  return roundTo(stepsPerExtent * [1, 2, 5][third - 3 * power] * 10 ** power, 6);
}
