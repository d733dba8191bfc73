/** The mixture builder: the three levels of the construction beside the covariance and the field that they make. */

import { segmented } from "../../ui/choice.js";
import { fill, h, quietButton } from "../../ui/dom.js";
import { formatNumber } from "../../ui/format.js";
import { errorSlot } from "../../ui/notice.js";
import { coalesce } from "../../ui/schedule.js";
import { inWords } from "../../ui/words.js";
import { entryOf, motionRoles, valuesIn } from "../model/registry.js";
import { behaviourList } from "../parts/behaviour.js";
import { contourFigure } from "../parts/contour-figure.js";
import { fieldFigure } from "../parts/field-figure.js";
import { samplePanel } from "../parts/model-sample.js";
import { mountWorkbench, wanted } from "../parts/workbench.js";
import { baseLevel, scaleLevel, velocityLevel } from "./levels.js";
import { steps } from "./recipe.js";

/** @import { Model } from "../../engine/driftfield.js" */
/** @import { Analysis, MixtureOptions } from "./levels.js" */

/** @typedef {(model: Model, about: {dimension: number}) => void} Explore */

/** A frozen, smooth field is all but determined by a few readings, so without some noise it could not be fitted. */
const sampleNoise = 0.02;

/**
 * @param {HTMLElement} element
 * @param {MixtureOptions & {explore?: Explore}} options
 */
export function mountMixture(element, options) {
  const { engine, store } = options;
  const levels = wanted(options, { base: baseLevel, wind: velocityLevel, size: scaleLevel });
  const result = h("p", { class: "mixture-name", role: "status" });
  const problem = errorSlot();

  const analyse = coalesce(async () => {
    const { model, dimension, seed } = store.get();
    try {
      const analysis = { model, ...(await engine.call("mixture", { term: model.terms[0], dimension, seed })) };
      for (const level of levels) level.show(analysis);
      fill(result, nameOf(analysis, options));
      problem.clear();
    } catch (error) {
      problem.show(error);
    }
  });

  return mountWorkbench(element, {
    kind: levels.length === 3 ? "builder paired" : "paired",
    figures: {
      Covariance: contourFigure(options, { title: "Their covariance", caption: () => "", handles: false }),
      Field: fieldFigure(options, { title: "Their field" }),
    },
    controls: [
      ...wanted(options, { steps: stepChoice }),
      { element: h("div", {}, result, problem.element) },
      { element: h("div", { class: "levels" }, levels.map((level) => level.element)) },
    ],
    notes: wanted(options, { behaviour: behaviourList, sample: (given) => samplePanel(given, sampleNoise) }),
    stops: [store.watch(analyse, ["model", "seed"]), ...levels.map((level) => level.destroy)],
  });
}

/** @param {MixtureOptions} options */
function stepChoice({ store }) {
  const choices = steps.map(({ label }, value) => ({ value, label }));
  const choice = segmented("Steps of the construction", choices, (index) => store.set({ model: steps[index].model }));
  // All the texts share one place, as tall as the longest, so that no control jumps under the pointer.
  const own = "A mixture of your own. Choose a step to go back to the path.";
  const texts = [...steps.map(({ text }) => text), own].map((text) => h("p", {}, text));
  const destroy = store.watch(
    ({ model }) => {
      const index = steps.findIndex((step) => JSON.stringify(step.model) === JSON.stringify(model));
      choice.set(index);
      for (const text of texts) text.classList.toggle("current", text === texts.at(index));
    },
    ["model"],
  );
  return { element: h("div", { class: "steps" }, choice.element, h("div", { "aria-live": "polite" }, texts)), destroy };
}

/**
 * @param {Analysis} analysis
 * @param {MixtureOptions & {explore?: Explore}} options
 */
function nameOf({ name, equivalent }, { families, store, explore }) {
  if (!equivalent)
    return [h("span", {}, "This covariance has ", h("b", {}, "no name"), ", but it is valid like any other.")];
  const values = entryOf(families, equivalent.family)
    .parameters.filter(({ role }) => !["variance", ...motionRoles].includes(role))
    .map((parameter) => `${inWords(parameter.name)} ${formatNumber(Number(valuesIn(equivalent)[parameter.name]))}`);
  const open = () => explore?.({ terms: [equivalent], nugget: 0 }, store.get());
  return [
    h("span", {}, "This is ", h("b", {}, name), ` with ${values.join(", ")}.`),
    explore && quietButton("Open in the explorer", open),
  ];
}
