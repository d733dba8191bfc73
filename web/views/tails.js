/** A model's tails on logarithmic axes, beside the decay that Theorem 2 predicts. */

import { range } from "d3-array";
import { stepsPerExtent, totalVariance } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { linePlot } from "../plots/line-plot.js";
import { withUnit } from "../ui/format.js";
import { aboutExport } from "./model/describe.js";
import { createEditor } from "./model/editor.js";
import { behaviourList } from "./parts/behaviour.js";
import { mountWorkbench, wanted } from "./parts/workbench.js";

/** @import { Series } from "../plots/line-plot.js" */
/** @import { ModelState, ModelViewOptions } from "./model/state.js" */

/** @typedef {import("../engine/driftfield.js").ResultOf<"behaviour">["space"]} Decay */

/** The smallest correlation drawn. */
const floor = 1e-8;

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountTails(element, options) {
  const { engine, store } = options;
  const about = () => aboutExport(options);
  const figures = {
    Space: createFigure({ title: "The tail in space", aspect: 1.25, about }),
    Time: createFigure({ title: "The tail in time", aspect: 1.25, about }),
  };
  const stop = store.watch(
    (state) => {
      figures.Space.update(() => tailPlot(engine, state, "space"));
      figures.Time.update(() => tailPlot(engine, state, "time"));
    },
    ["model", "dimension", "extent", "units"],
  );
  return mountWorkbench(element, {
    figures,
    controls: [createEditor(options, { usual: (role) => !["variance", "velocity", "range", "terms"].includes(role) })],
    notes: wanted(options, { behaviour: behaviourList }),
    stops: [stop],
  });
}

/**
 * @param {import("../engine/client.js").Client} engine
 * @param {ModelState} state
 * @param {"space" | "time"} axis
 */
async function tailPlot(engine, { model, dimension, extent, units }, axis) {
  const behaviour = await engine.call("behaviour", { model, dimension });
  const drifts = axis === "time" && behaviour.drifts;
  /** @type {[string, Decay][]} */
  const curves = [[axis === "space" ? "at one time" : "at one place", behaviour[axis]]];
  if (drifts) curves.push(["following the drift", behaviour.path]);

  const x = range(81).map((i) => (extent[axis] / stepsPerExtent) * 10 ** (i / 20 - 1));
  const drawn = curves.map(async ([label, decay], colour) => {
    const lags = x.map((size) => decay.direction.map((part) => part * size));
    const values = await engine.call("covariance", { model, lags });
    const y = values.map((value) => value / totalVariance(model));
    return [{ label, x, y, colour }, ...prediction(decay, x, y, colour)];
  });
  return linePlot({
    series: (await Promise.all(drawn)).flat(),
    legend: true,
    x: {
      label: axis === "space" ? withUnit(behaviour.stretch ? "distance eastward" : "distance", units.length) : withUnit("time lag u", units.time),
      domain: [x[0], x[x.length - 1]],
      log: true,
    },
    y: { label: "correlation", domain: [floor, 4], log: true },
    description: `Correlation on logarithmic axes. ${curves.map(([, decay]) => decay.text).join(" ")}`,
  });
}

/**
 * The predicted decay fixes a shape but not a height, so it is drawn just above the curve's far end.
 * @param {Decay} decay
 * @param {number[]} x
 * @param {Float64Array} y
 * @param {number} colour
 * @returns {Series[]}
 */
function prediction({ kind, exponent = 0, rate = 0, label }, x, y, colour) {
  const end = y.findLastIndex((value) => value > floor);
  if (end < 0 || kind === "immediate") return [];
  /** @param {number} lag */
  const logDecay = (lag) => {
    if (kind === "exponential") return -rate * lag ** exponent;
    return kind === "log-normal" ? -rate * Math.log(lag) ** 2 : -exponent * Math.log(lag);
  };
  const straight = kind === "power" || kind === "none";
  const far = x.slice(Math.max(0, end - (straight ? 40 : 10)), end + 2);
  const heights = far.map((lag) => 2 * y[end] * Math.exp(logDecay(lag) - logDecay(x[end])));
  return [{ label, x: far, y: heights, style: "dashed", colour }];
}
