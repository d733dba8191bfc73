/** What a fit says about its own making, in words. */

import { formatScore } from "../../../ui/format.js";
import { counted, fullSentence } from "../../../ui/words.js";

/** @import { Fit } from "../../../engine/driftfield.js" */
/** @import { Subject } from "../types.js" */

/** @param {Fit} fit */
export function methodWords({ methodText, parameterCount, observations }) {
  return `${fullSentence(methodText)} ${counted(parameterCount, "free parameter")}, ${counted(observations, "observation")}.`;
}

/**
 * @param {Subject} subject
 * @returns {[name: string, words: string][]}
 */
export function searchFacts({ fit, review }) {
  const { stopReason, boundaries } = fit;
  const edges = [...new Set(boundaries.map(({ term, text }) => (term !== undefined && fit.terms.length > 1 ? `Term ${term + 1}: ` : "") + fullSentence(text)))];
  return [
    ["Method", methodWords(fit)],
    ["Why it stopped", `${fullSentence(stopReason)} ${review.search}`],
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
