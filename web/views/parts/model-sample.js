/** Samples of a stored model, at stations or at scattered points. */

import { totalVariance } from "../../plots/covariance-plot.js";
import { segmented } from "../../ui/choice.js";
import { fill, h } from "../../ui/dom.js";
import { formatNumber, roundTo } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { checkModel, stretchesOf } from "../model/registry.js";
import { timeStep } from "../model/state.js";
import { createSampler } from "./sample.js";

/** @import { ModelViewOptions } from "../model/state.js" */

const designs = {
  stations: { label: "Stations", sites: 30, times: 60, words: "the same 30 places at 60 times" },
  scattered: { label: "Scattered points", sites: 60, times: 30, words: "60 new places at each of 30 times" },
};

/**
 * @param {ModelViewOptions & {onSample?: import("./sample.js").OnSample}} options
 * @param {number} [nugget] The noise of every sample, for a view whose models have none. Otherwise the visitor sets the model's.
 */
export function samplePanel(options, nugget) {
  /** @type {keyof typeof designs} */
  let design = "stations";
  const ids = /** @type {(keyof typeof designs)[]} */ (Object.keys(designs));
  const choice = segmented("Where to sample", ids.map((value) => ({ value, label: designs[value].label })), (chosen) => {
    design = chosen;
    choice.set(design);
    invite();
  });
  choice.set(design);
  const noise = nugget === undefined ? noiseControl(options) : undefined;
  const { element, invite } = createSampler({
    invitation() {
      const { sites, times, words } = designs[design];
      return `Draw ${formatNumber(sites * times)} readings from it, ${words}, and see whether a fit finds the truth.`;
    },
    draw: () => drawSample(options, design, nugget),
    onSample: options.onSample,
    choices: noise ? [choice.element, noise.element] : [choice.element],
  });
  return { element, destroy: noise?.destroy };
}

/** @param {ModelViewOptions} options */
function noiseControl({ engine, store }) {
  const element = h("div", { class: "noise" });
  let reach = 0;
  /** @type {ReturnType<typeof numberControl>} */
  let nugget;

  /**
   * @param {number} value
   * @param {boolean} typed
   */
  async function onInput(value, typed) {
    if (typed) await checkModel(engine, { ...store.get().model, nugget: value }, store.get().dimension);
    store.set({ model: { ...store.get().model, nugget: value } });
  }

  const destroy = store.watch(({ model }) => {
    const max = roundTo(totalVariance(model) / 2, 1);
    if (max !== reach) {
      nugget = numberControl({ name: "noise variance (nugget)", label: "noise", range: { min: 0, max }, onInput });
      fill(element, nugget.element);
    }
    reach = max;
    nugget.set(model.nugget ?? 0);
  });
  return { element, destroy };
}

/**
 * @param {ModelViewOptions} options
 * @param {keyof typeof designs} design
 * @param {number} [nugget]
 * @returns {Promise<import("./sample.js").Sample>}
 */
async function drawSample({ engine, families, store }, design, nugget) {
  const { model: shown, dimension, extent, units, seed } = store.get();
  const model = nugget === undefined ? shown : { ...shown, nugget };
  const { sites, times, label } = designs[design];
  const request = { model, dimension, seed, design, sites, times, side: 2 * extent.space, timeStep: timeStep(extent) / 2 };
  const { x, y, z, t, value } = await engine.call("sample", request);
  const names = model.terms.map((term) => families.find(({ id }) => id === term.family)?.name ?? "a mixture");
  const name = `Sample of ${stretchesOf(families, model).length > 0 ? "stretched " : ""}${names.join(" + ")} (${label.toLowerCase()}, seed ${seed})`;
  return { name, data: { x, y, z, t, value, units }, truth: model };
}
