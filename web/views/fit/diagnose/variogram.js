/** The empirical space-time variogram, with the open fit's over it. */

import { createFigure } from "../../../plots/figure.js";
import { h } from "../../../ui/dom.js";
import { optionalNumber } from "../../../ui/fields.js";
import { withUnit } from "../../../ui/format.js";
import { createRunner } from "./parts.js";
import { variogramPlot } from "./plots.js";

/** @import { Part, Passage } from "../types.js" */

/**
 * @param {import("./parts.js").Inquiry} inquiry
 * @returns {Part}
 */
export function variogramPanel({ data: { units }, model, modelName, ask }) {
  const title = "Space-time variogram";
  const caption = `Dots are the data, and the dashes their variance.${model ? ` Lines are what ${modelName} expects of the same pairs.` : ""}`;
  const figure = createFigure({ title, caption, aspect: 1.25 });
  const reach = optionalNumber(withUnit("Greatest distance", units.length), { onChange: () => runner.run() });
  const step = optionalNumber(withUnit("Time between curves", units.time), { onChange: () => runner.run() });
  /** @type {Passage[]} */
  let passages = [];

  const runner = createRunner([figure.element], async () => {
    /** @type {import("../../../engine/types/diagnose.js").Variogram} */
    const result = await ask("variogram", { model, maxDistance: reach.read(), timeStep: step.read() });
    const plot = variogramPlot(result, units);
    figure.show(plot);
    reach.suggest(result.maxDistance);
    step.suggest(result.timeStep);
    passages = [{ title: "Variogram", plots: [{ title, caption, plot, aspect: 1.25 }] }];
    return result.notices;
  });
  const words = h(
    "div",
    { class: "explanation" },
    h("p", { class: "figure-title" }, "How to read it"),
    h(
      "p",
      {},
      "Each dot is half the mean squared difference between readings that far apart. Low means alike. Where the curves level off, " +
        "readings are unrelated; a gap above 0 at the shortest distance and the same time is noise, or something local to each site.",
    ),
    h("p", {}, "It pools all directions, so it shows reach and memory but hides the drift."),
    h("div", { class: "fields" }, reach.element, step.element),
    runner.element,
  );

  runner.run();
  return {
    element: h("div", { class: "diagnosis-panel" }, h("div", { class: "spread even" }, figure.element, words)),
    summary: () => runner.done().then(() => passages),
    destroy: figure.destroy,
  };
}
