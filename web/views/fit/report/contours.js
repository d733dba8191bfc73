/** The fitted covariance as contours, with the true one a click away where it is known. */

import { max, min } from "d3-array";
import { covariancePlot, extentFor, roundExtent, spaceTime, stepsPerExtent, totalVariance } from "../../../plots/covariance-plot.js";
import { createFigure } from "../../../plots/figure.js";
import { arrow } from "../../../plots/scene.js";
import { segmented } from "../../../ui/choice.js";
import { formatQuantity } from "../../../ui/format.js";
import { createStore } from "../../../ui/store.js";
import { aboutExport } from "../../model/describe.js";
import { stretchesOf } from "../../model/registry.js";
import { openingState, timeStep } from "../../model/state.js";
import { stretchOverlay } from "../../model/stretch.js";
import { addLagControl } from "../../parts/lag-control.js";
import { driftsOf, steady } from "../slots.js";

/** @import { ModelState } from "../../model/state.js" */
/** @import { Part, Subject } from "../types.js" */

const title = "Fitted covariance";

/**
 * Only a model whose velocity is the same everywhere has contours.
 * @param {Subject} subject
 * @returns {Subject}
 */
function atMeanVelocity(subject) {
  const { fit, truth } = subject;
  return { ...subject, fit: { ...fit, model: steady(fit.model) }, truth: truth && steady(truth) };
}

/**
 * @param {Subject} given
 * @returns {Part}
 */
export function fittedContours(given) {
  const subject = atMeanVelocity(given);
  const { engine, families, fit, truth } = subject;
  /** @type {() => string[]} */
  let about = () => [];
  const figure = createFigure({ title, about: () => about() });

  async function draw() {
    const store = createStore(await firstLook(subject));
    about = () => aboutExport({ engine, families, store }, { lag: true });
    if (subject.data?.summary.times !== 1) addLagControl(figure, store);
    store.watch((state) => {
      figure.setCaption(captionOf(subject, state));
      figure.update((rough) => plotOf(subject, state, rough));
    });
    if (!truth) return;
    const choices = [{ value: fit.model, label: "Fitted" }, { value: truth, label: "True" }];
    const choice = segmented("Covariance shown", choices, (chosen) => store.set({ model: chosen }));
    store.watch((state) => choice.set(state.model));
    figure.tools.prepend(choice.element);
  }

  draw().catch(figure.fail);
  return figure;
}

/**
 * The figure as it first appears, for the report.
 * @param {Subject} given
 */
export async function contourPassage(given) {
  const subject = atMeanVelocity(given);
  const state = await firstLook(subject);
  const lag = state.dimension > 1 ? ` Here u = ${formatQuantity(state.lag, state.units.time)}.` : "";
  return { title, caption: captionOf(subject, state) + lag, plot: await plotOf(subject, state, false) };
}

/**
 * @param {Subject} subject
 * @returns {Promise<ModelState>}
 */
async function firstLook({ engine, families, fit, units, data }) {
  const { model, dimension } = fit;
  const { space, time } = await extentFor(engine, model, dimension);
  const lag = data?.summary.times === 1 ? 0 : timeStep({ space, time }) / 2;
  // Far beyond the sites, the contours would show the formula and nothing of the data.
  const spans = [data?.sites.x, data?.sites.y].map((column) => Number(max(column ?? [])) - Number(min(column ?? [])));
  const carried = 2 * lag * (max(driftsOf(families, fit, model), (velocity) => Math.hypot(...velocity)) ?? 0);
  const reach = max(spans) ? roundExtent((2 * Math.max(max(spans) ?? 0, carried)) / stepsPerExtent) : space;
  const extent = { space: Math.min(space, reach), time };
  return { ...openingState, model, dimension, extent, units: { length: units.length, time: units.time }, lag };
}

/**
 * The colours of a map reach to its own peak, which at a later time is far below the variance.
 * @param {Subject} subject
 * @param {ModelState} state
 * @param {boolean} rough
 */
async function plotOf({ engine, families, fit, truth }, state, rough) {
  const { dimension } = state;
  const lag = dimension > 1 ? state.lag : 0;
  const peaks = [fit.model, truth ?? []].flat().map(async (model) => {
    const lags = [[], ...driftsOf(families, fit, model)].map((velocity) => spaceTime(dimension, Array.from(velocity, (v) => v * lag), lag));
    return Math.max(...(await engine.call("covariance", { model, lags })));
  });
  const top = Math.max(...(await Promise.all(peaks)), totalVariance(fit.model) / 20);
  const overlays = [stretchOverlay(stretchesOf(families, state.model), state.extent.space / stepsPerExtent), driftArrows(driftsOf(families, fit, state.model), state.lag)];
  return covariancePlot(engine, state, { rough, top, overlay: (frame, theme) => overlays.flatMap((draw) => draw(frame, theme)) });
}

/**
 * @param {Subject} subject
 * @param {ModelState} state
 */
function captionOf({ families, fit, data }, { dimension, model }) {
  const moves = driftsOf(families, fit, model).flat().some(Boolean);
  if (dimension === 1) return `How a reading covaries with one taken h away and u later.${moves ? " A drift shows as a tilt." : ""}`;
  const what = `How a reading at the centre covaries with readings ${data?.summary.times === 1 ? "around it" : "u later"}${dimension === 3 ? ", at its own height" : ""}.`;
  const arrows = moves ? " An arrow shows how far a drift carries a pattern in that time." : "";
  const ellipses = stretchesOf(families, model).length ? " A dashed ellipse shows the shape of a pattern at u = 0, in the units of these axes." : "";
  const varies = fit.terms.some(({ flow }) => flow?.status === "clear") ? " The velocity varies, and is taken here at its mean." : "";
  return what + varies + arrows + ellipses;
}

/**
 * @param {number[][]} drifts
 * @param {number} lag
 * @returns {import("../../../plots/frame.js").Overlay}
 */
function driftArrows(drifts, lag) {
  return ({ x, y }, theme) =>
    drifts.flatMap((velocity) => {
      if (velocity.length < 2) return [];
      const shaft = [x.place(0), y.place(0), x.place(lag * velocity[0]), y.place(lag * velocity[1])];
      return arrow(shaft, { stroke: theme.accent, halo: theme.paper, width: 2.2 });
    });
}
