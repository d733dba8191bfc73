/** What was fitted, in the form in which it can be fitted again. */

import { parameterOf, valuesIn } from "../../model/registry.js";
import { choiceOf, meanOf } from "../slots.js";

/** @import { Family, Fit, ParameterValue } from "../../../engine/driftfield.js" */
/** @import { Recipe } from "../types.js" */

/**
 * The recipe of a fit, on the same neighbours or lags.
 * @param {Family[]} families
 * @param {Fit} fit
 * @returns {Recipe}
 */
export function recipeOfFit(families, fit) {
  const { model, estimates, method, reml } = fit;
  const held = estimates.filter((estimate) => estimate.fixed);
  const terms = model.terms.map((term, i) => {
    const values = /** @type {Record<string, ParameterValue>} */ (valuesIn(term));
    const fixed = Object.fromEntries(held.filter((one) => one.term === i).map(({ parameter }) => [parameter, values[parameter]]));
    return { ...choiceOf(families, term), fixed };
  });
  return { terms, nugget: { fixed: held.find(({ term }) => term === undefined)?.value }, mean: meanOf(fit), method, reml };
}

/**
 * The same with every velocity held at zero.
 * @param {Family[]} families
 * @param {Fit} fit
 * @returns {Recipe}
 */
export function withoutDrift(families, fit) {
  const recipe = recipeOfFit(families, fit);
  const still = Array(fit.dimension).fill(0);
  const terms = recipe.terms.map((term) => {
    if (term.winds) return { ...term, winds: 1, fixed: { "velocities[0].velocity": still } };
    const velocity = parameterOf(families, term, "velocity");
    return velocity ? { ...term, flow: undefined, fixed: { ...term.fixed, [velocity.name]: still } } : term;
  });
  return { ...recipe, terms };
}
