/** A model's covariance along lines: through space at three time lags, and through time at three places. */

import { range } from "d3-array";
import { spaceTime, stepsPerExtent, totalVariance } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { linePlot } from "../plots/line-plot.js";
import { formatNumber, formatQuantity, withUnit } from "../ui/format.js";
import { aboutExport } from "./model/describe.js";
import { createEditor } from "./model/editor.js";
import { driftOf, motionRoles, stretchesOf, velocitiesOf } from "./model/registry.js";
import { timeStep } from "./model/state.js";
import { mountWorkbench } from "./parts/workbench.js";

/** @import { ModelViewOptions } from "./model/state.js" */

const nodes = 257;

const drifting = {
  ways: ["upstream", "downstream"],
  axis: "along the drift",
  captions: [
    "As time passes the peak moves downstream. If the pattern changes as it goes, the peak also sinks.",
    "A place downstream is most like this one a little later; a place upstream, a little earlier.",
  ],
};
const still = {
  ways: ["westward", "eastward"],
  axis: "eastward",
  captions: ["This model has no drift, so the peak stays where it is.", "With no drift, the curves for the two sides lie on top of each other."],
};

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountSlices(element, options) {
  const about = () => aboutExport(options);
  const [space, time] = ["space", "time"].map((axis) => createFigure({ title: `Slices through ${axis}`, aspect: 1.35, about }));
  const stop = options.store.watch(
    ({ model, extent, units }) => {
      const { captions, ways, axis } = driftOf(options.families, model) === "moving" ? drifting : still;
      const stretched = stretchesOf(options.families, model).length > 0;
      space.setCaption(captions[0] + (stretched ? ` The pattern is stretched, so these widths hold only ${axis}.` : ""));
      time.setCaption(captions[1]);
      const [step, stride] = [timeStep(extent), extent.space / stepsPerExtent];
      const moments = range(3).map((k) => ({ label: `u = ${formatQuantity(k * step, units.time)}`, colour: k }));
      const distance = formatQuantity(stride, units.length);
      const places = [`${distance} ${ways[0]}`, "same place", `${distance} ${ways[1]}`].map((label, k) => ({ label, colour: (k + 2) % 3 }));
      const [along, lag] = [withUnit(`distance ${ways[1]}`, units.length), withUnit("time lag u", units.time)];
      space.update(() => slicePlot(options, along, extent.space, moments, (at, k) => [at, k * step]));
      time.update(() => slicePlot(options, lag, extent.time, places, (at, k) => [(k - 1) * stride, at]));
    },
    ["model", "dimension", "extent", "units"],
  );
  return mountWorkbench(element, {
    figures: { Space: space, Time: time },
    controls: [createEditor(options, { usual: (role) => ["family", ...motionRoles, "range", "time-range"].includes(role) })],
    stops: [stop],
  });
}

/**
 * The covariance on some lines of lags. Downstream is along the model's first drift, or eastward if it has none.
 * @param {ModelViewOptions} options
 * @param {string} label Of the horizontal axis.
 * @param {number} half That axis runs from minus this to plus this.
 * @param {{label: string, colour: number}[]} lines
 * @param {(at: number, line: number) => number[]} lagAt Gives [distance downstream, time], and is linear in both.
 */
async function slicePlot({ engine, families, store }, label, half, lines, lagAt) {
  const { model, dimension } = store.get();
  const drift = velocitiesOf(families, model).find((velocity) => velocity.some(Boolean)) ?? [1];
  const x = range(nodes).map((i) => half * ((2 * i) / (nodes - 1) - 1));
  const [origin, next, above] = [lagAt(x[0], 0), lagAt(x[1], 0), lagAt(x[0], 1)].map(([distance, time]) =>
    spaceTime(dimension, drift.map((part) => (part * distance) / Math.hypot(...drift)), time),
  );
  const [across, up] = [next, above].map((lag) => lag.map((part, axis) => part - origin[axis]));
  const values = await engine.call("grid", { model, origin, across, up, width: nodes, height: lines.length });
  const series = lines.map((line, k) => ({ ...line, x, y: values.subarray(k * nodes, (k + 1) * nodes) }));
  const peaks = series.map((line) => {
    const top = Math.max(...line.y);
    return `${line.label}: highest, ${formatNumber(top, 2)}, at ${formatNumber(x[line.y.indexOf(top)], 2)}.`;
  });
  return linePlot({
    series,
    x: { label, domain: [-half, half] },
    y: { label: "covariance K", domain: [0, 1.04 * totalVariance(model)] },
    description: `Three curves of covariance. ${peaks.join(" ")}`,
  });
}
