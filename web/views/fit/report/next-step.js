/** The fit that the engine advises trying next, one click away. */

import { button, h } from "../../../ui/dom.js";
import { parameterOf, valuesIn } from "../../model/registry.js";
import { choiceOf, meanOf } from "../slots.js";

/** @import { ParameterValue } from "../../../engine/driftfield.js" */
/** @import { Recipe, Subject } from "../types.js" */

/**
 * @typedef {object} Steps
 * @property {(ids: string[], example?: string) => unknown} fitFamilies On an example, or else on the open data.
 * @property {(recipe: Recipe) => unknown} [fitRival] Fits a rival to the open fit, and shows the two side by side.
 */

const twoTerms = ["l-matern", "l-matern"];

/**
 * @param {Subject} subject
 * @param {Steps} steps
 */
export function nextStep(subject, { fitFamilies, fitRival }) {
  /** @type {Record<string, [label: string, take: () => unknown] | undefined>} The button for each code of advice. */
  const offers = {
    "try-drift": ["Fit L-Matérn", () => fitFamilies(["l-matern"])],
    "try-two-terms": ["Fit two terms", () => fitFamilies(twoTerms)],
    "try-station-effect": ["Fit two terms and a station effect", () => fitFamilies([...twoTerms, "station"])],
    "try-irish-anomalies": ["Fit two terms and a station effect", () => fitFamilies([...twoTerms, "station"], "irish-wind-anomalies")],
    "try-no-drift": fitRival && ["Fit it without drift", () => fitRival(withoutDrift(subject))],
  };
  const { advice } = subject.review;
  const offer = advice && offers[advice.code];
  return offer && h("div", { class: "next" }, h("p", {}, advice.text), button(...offer));
}

/**
 * The recipe of a fit, on the same neighbours or lags, with every velocity held at zero.
 * @param {Subject} subject
 * @returns {Recipe}
 */
function withoutDrift({ fit, families }) {
  const { model, estimates, dimension, method, reml } = fit;
  const held = estimates.filter((estimate) => estimate.fixed);
  const terms = model.terms.map((term, i) => {
    const values = /** @type {Record<string, ParameterValue>} */ (valuesIn(term));
    const fixed = Object.fromEntries(held.filter((one) => one.term === i).map(({ parameter }) => [parameter, values[parameter]]));
    const velocity = parameterOf(families, term, "velocity");
    if (velocity) fixed[velocity.name] = Array(dimension).fill(0);
    return { ...choiceOf(families, term), fixed };
  });
  const nugget = { fixed: held.find(({ term }) => term === undefined)?.value };
  return { terms, nugget, mean: meanOf(fit), method, reml };
}
