/** The diagnostics as plots, each with what a model expects beside what was observed. */

import { extent, greatest, max } from "d3-array";
import { originMark } from "../../../plots/frame.js";
import { linePlot } from "../../../plots/line-plot.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { lagScale } from "./lags.js";

/** @import { Residuals, Variogram } from "../../../engine/driftfield.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Units } from "../types.js" */

/** With more sites than this, dots shrink, and a model's rings become specks. */
export const fewSites = 100;

/** @typedef {{label: string, colour: number, observed: (number | null)[], expected?: (number | null)[]}} Layer */

/**
 * δ or δ̄ of each site against its position.
 * @param {{x: number[], layers: Layer[], axis: string, name: string, label: (site: number) => string}} options
 * @returns {Plot}
 */
export function deltaPlot({ x, layers, axis, name, label }) {
  const few = x.length <= fewSites;
  const radius = few ? 3.5 : x.length < 400 ? 2.4 : 1.6;
  const numbers = (/** @type {(number | null)[]} */ values) => values.map((value) => value ?? NaN);
  const [low = 0, high = 0] = extent([0, ...layers.flatMap(({ observed, expected = [] }) => numbers([...observed, ...expected]))]);
  const margin = (high - low || 1) * 0.07;
  const extremes = layers.map((layer) => {
    const site = greatest(x.keys(), (i) => Math.abs(layer.observed[i] ?? 0)) ?? 0;
    return `At ${layer.label} it is farthest from 0 at ${label(site)}: ${formatNumber(layer.observed[site] ?? NaN, 2)}.`;
  });
  const modelled = layers.some(({ expected }) => expected);
  return linePlot({
    series: layers.map((layer) => ({ ...layer, x, y: numbers(layer.observed), style: "dots", radius, opacity: few ? 1 : 0.7 })),
    x: { label: axis, domain: padded(x) },
    y: { label: name, domain: [low - margin, high + margin] },
    legend: true,
    description: `${name} against ${axis}. ${extremes.join(" ")}`,
    overlay: (frame, theme) => [
      { ...originMark(frame, theme), opacity: 0.4 },
      ...layers.map(({ expected = [], colour }) => {
        const points = expected.flatMap((value, i) => (value === null ? [] : frame.at(x[i], value)));
        const paint = few ? { radius: 5.5, stroke: theme.series[colour], width: 1.2 } : { radius: radius / 2, fill: theme.ink };
        return /** @type {Mark} */ ({ type: "dots", points, ...paint });
      }),
    ],
    table: () => ({
      columns: ["site", "lag", axis, name, ...(modelled ? ["model"] : [])],
      rows: layers.flatMap((layer) =>
        x.map((at, i) => [label(i), layer.label, at, layer.observed[i] ?? NaN, ...(modelled ? [layer.expected?.[i] ?? NaN] : [])]),
      ),
    }),
  });
}

/** @param {number[]} values */
function padded(values) {
  const [low = 0, high = 0] = extent(values);
  const margin = (high - low || 1) * 0.05;
  return [low - margin, high + margin];
}

/** @typedef {Variogram["lags"][number] & {label: string, colour: number, direction?: string}} Curve */

/**
 * @param {Curve[]} all
 * @param {Variogram} variogram
 * @param {Units} units
 * @returns {Plot}
 */
export function variogramPlot(all, variogram, units) {
  const [{ variance }, { step, unit }] = [variogram, lagScale(units, variogram)];
  const curves = all.filter(({ gamma }) => gamma.length);
  const [modelled, directed] = [curves.some(({ expected }) => expected), curves.some(({ direction }) => direction)];
  const [x, y] = [withUnit("distance", units.length), "semivariance γ"];
  const top = max([variance, ...curves.flatMap(({ gamma, expected = [] }) => [...gamma, ...expected])]) ?? 1;
  const reach = max(curves, ({ distance }) => max(distance)) || 1;
  const rises = curves.map(({ label, gamma }) => `${label}, from ${formatNumber(gamma[0], 2)} to ${formatNumber(gamma[gamma.length - 1], 2)}`);
  return linePlot({
    series: curves.map(({ label, colour, distance, gamma }) => ({ label, colour, x: distance, y: gamma, style: "dots" })),
    x: { label: x, domain: [-0.02 * reach, 1.04 * reach] },
    y: { label: y, domain: [0, 1.08 * top] },
    legend: true,
    description: `The variogram against distance: ${rises.join("; ")}. The variance is ${formatNumber(variance, 2)}.`,
    overlay: (frame, theme) => [
      { type: "path", lines: [frame.x.domain.flatMap((at) => frame.at(at, variance))], stroke: theme.muted, dash: [4, 4] },
      ...curves.map(({ colour, distance, gamma, expected }) => {
        // Without a model, a faint line joins the dots.
        const line = Array.from(expected ?? gamma).flatMap((value, i) => frame.at(distance[i], value));
        return /** @type {Mark} */ ({ type: "path", lines: [line], stroke: theme.series[colour], width: 1.5, opacity: expected ? 1 : 0.25 });
      }),
    ],
    table: () => ({
      columns: [...(directed ? ["direction"] : []), withUnit("time lag", unit), x, "pairs", y, ...(modelled ? ["model"] : [])],
      rows: curves.flatMap(({ direction, lag, distance, pairs, gamma, expected }) =>
        Array.from(distance, (at, i) => [...(direction ? [direction] : []), lag * step, at, pairs[i], gamma[i], ...(expected ? [expected[i]] : [])]),
      ),
    }),
  });
}

/** @param {Residuals["qq"]} qq */
export function quantilePlot({ normal, sample }) {
  const [ends, seen] = [normal, sample].map((values) => [values[0], values[values.length - 1]].map((end) => formatNumber(end, 2)).join(" to "));
  return linePlot({
    series: [{ label: "residual", x: normal, y: sample, style: "dots", radius: 2 }],
    x: { label: "standard normal" },
    y: { label: "residual" },
    description: `The sorted residuals against a normal’s quantiles. They run from ${seen}, where a normal would from ${ends}.`,
    overlay: ({ x, at }, theme) => [{ type: "path", lines: [x.domain.flatMap((end) => at(end, end))], stroke: theme.muted }],
  });
}

/**
 * @param {Residuals} residuals
 * @param {Units} units
 */
export function memoryPlot(residuals, units) {
  const [{ lag, value, bound }, { step, unit }] = [residuals.autocorrelation, lagScale(units, residuals)];
  const times = lag.map((steps) => steps * step);
  const limit = 1.2 * Math.max(0.1, ...bound, ...value.map(Math.abs));
  const outside = value.filter((one, i) => Math.abs(one) > bound[i]).length;
  return linePlot({
    series: [{ label: "autocorrelation", x: times, y: value, style: "dots" }],
    x: { label: withUnit("time lag", unit), domain: [0, times[times.length - 1] + step] },
    y: { label: "autocorrelation", domain: [-limit, limit] },
    description: `The residuals’ autocorrelation. It is ${formatNumber(value[0], 2)} at the first lag, and outside the band at ${outside} of ${lag.length}.`,
    overlay: ({ x, y }, theme) => {
      const edge = (/** @type {number} */ sign) =>
        Array.from(times).flatMap((at, i) => [-0.5, 0.5].map((side) => [x.place(at + side * step), y.place(sign * bound[i])]));
      return [
        { type: "path", lines: [[...edge(1), ...edge(-1).reverse()].flat()], closed: true, fill: theme.muted, opacity: 0.2 },
        { type: "path", lines: Array.from(times, (at, i) => [x.place(at), y.place(0), x.place(at), y.place(value[i])]), stroke: theme.series[0], width: 2 },
      ];
    },
  });
}
