/** What a fit says about its own making, in words. */

import { formatScore } from "../../../ui/format.js";
import { counted, fullSentence } from "../../../ui/words.js";
import { conditioningNoun } from "../slots.js";

/** @import { Fit } from "../types.js" */

/** @param {Fit} fit */
export function methodWords({ methodText, parameterCount, observations }) {
  return `${fullSentence(methodText)} ${counted(parameterCount, "free parameter")}, ${counted(observations, "observation")}.`;
}

/** @param {Fit} fit */
export function doublingWords(fit) {
  if (!fit.doubling) return "The likelihood is exact, so there is no approximation to check.";
  const { change } = fit.doubling;
  const lead = `With twice the ${conditioningNoun(fit.method)}, the log-likelihood`;
  if (Math.abs(change) < 0.05) return `${lead} moves by less than 0.1.`;
  const moves = `${lead} ${change > 0 ? "rises" : "falls"} by ${formatScore(Math.abs(change))}`;
  return Math.abs(change) < 1 ? `${moves}, too little to matter.` : `${moves}. Do not trust a smaller gap between two fits.`;
}

/** @param {Fit} fit */
export function cautionsOf({ converged, stopReason, warnings }) {
  return [...(converged ? [] : [`The search did not converge: ${stopReason}`]), ...warnings].map(fullSentence);
}

/**
 * @param {Fit} fit
 * @returns {[name: string, words: string][]}
 */
export function searchFacts(fit) {
  const { stopReason, evaluations, starts, boundaries } = fit;
  const agreeing = starts.filter(({ behind }) => behind < 0.5).length;
  const tried = starts.length > 1 ? ` Of ${starts.length} starts, ${agreeing} came within 0.5 of the best.` : "";
  const edges = [...new Set(boundaries.map(({ term, text }) => (term !== undefined && fit.terms.length > 1 ? `Term ${term + 1}: ` : "") + fullSentence(text)))];
  return [
    ["Method", methodWords(fit)],
    ["Why it stopped", `${fullSentence(stopReason)} It took ${counted(evaluations, "evaluation")}.${tried}`],
    ["Boundaries", edges.join(" ") || "No estimate lies on the edge of its domain."],
  ];
}

/**
 * @param {Fit} fit
 * @returns {[name: string, value: string][]}
 */
export function scoresOf({ reml, logLikelihood, aic, bic }) {
  return [
    [reml ? "REML log-likelihood" : "Log-likelihood", formatScore(logLikelihood)],
    ["AIC", formatScore(aic)],
    ["BIC", formatScore(bic)],
  ];
}
