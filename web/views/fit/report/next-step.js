/** The fit that the engine advises trying next, one click away. */

import { button, h } from "../../../ui/dom.js";
import { withoutDrift } from "../model/recipe.js";

/** @import { Recipe, Subject } from "../types.js" */

/**
 * @typedef {object} Steps
 * @property {(ids: string[], example?: string) => unknown} fitFamilies On an example, or else on the open data.
 * @property {(recipe: Recipe) => unknown} [fitRival] Fits a rival to the open fit, and leaves the better of the two open.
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
    "try-no-drift": fitRival && ["Fit it without drift", () => fitRival(withoutDrift(subject.families, subject.fit))],
  };
  const { advice } = subject.review;
  // An analysis has tried the other models already.
  const offer = advice && (!subject.analysis || advice.code === "try-no-drift") && offers[advice.code];
  return offer && h("div", { class: "next" }, h("p", {}, advice.text), button(...offer));
}
