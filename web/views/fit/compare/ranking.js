/** Which fits can be compared, and what a comparison of them can be trusted to say. */

import { groups } from "d3-array";
import { formatScore } from "../../../ui/format.js";
import { conditioningNoun, meanOf } from "../slots.js";

/** @import { Fit, FitEntry } from "../types.js" */

/**
 * @typedef {object} Ranking Fits of the same data under the same kind of likelihood.
 * @property {FitEntry[]} entries By AIC, lowest first.
 * @property {FitEntry} [best] Absent where there is one fit, or where no winner can be named.
 * @property {string[]} cautions
 */

/** A difference of AIC below this is, by the usual convention, no evidence either way. */
const tie = 2;

/**
 * A fit without its data is in a ranking of its own, since nothing shows what it was made on.
 * Restricted likelihoods compare only under the same covariates.
 * @param {FitEntry[]} fits
 * @returns {Ranking[]}
 */
export function rankFits(fits) {
  return groups(fits, ({ id, dataSet, fit }) => `${dataSet || id} ${fit.reml && meanKey(fit)}`).map(([, entries]) => rank(entries));
}

/** @param {Fit} fit */
function meanKey(fit) {
  return JSON.stringify(meanOf(fit));
}

/**
 * The same for two fits of one model, which differ only in how they were computed.
 * @param {Fit} fit
 */
export function modelKey(fit) {
  const families = fit.model.terms.map(({ family }) => family).sort();
  const held = fit.estimates.filter(({ fixed }) => fixed).map(({ parameter, value }) => [parameter, value]);
  return JSON.stringify([families, held, meanOf(fit), fit.reml]);
}

/**
 * @param {FitEntry[]} unordered
 * @returns {Ranking}
 */
function rank(unordered) {
  const entries = unordered.toSorted((a, b) => a.fit.aic - b.fit.aic);
  const [leader, ...rest] = entries;
  if (!rest.length) return { entries, cautions: [] };
  const rivals = rest.filter(({ fit }) => modelKey(fit) !== modelKey(leader.fit));
  const doubt = closeCall(leader, rivals) ?? shakyCall(leader, rivals);
  return { entries, best: doubt ? undefined : leader, cautions: [doubt ?? [], ...differences(entries)].flat() };
}

/**
 * @param {FitEntry} leader
 * @param {FitEntry[]} rest
 */
function closeCall(leader, [second]) {
  if (!second || second.fit.aic - leader.fit.aic >= tie) return undefined;
  return `None is marked best: “${leader.name}” and “${second.name}” are within ${tie} of each other in AIC, which is a tie.`;
}

/**
 * Finds a rival that gains half its gap to the leader, or more, when the conditioning is doubled.
 * @param {FitEntry} leader
 * @param {FitEntry[]} rest
 */
function shakyCall(leader, rest) {
  const change = (/** @type {FitEntry} */ { fit }) => fit.doubling?.change ?? 0;
  for (const rival of rest) {
    const [gap, gain] = [rival.fit.aic - leader.fit.aic, 2 * (change(rival) - change(leader))];
    if (gain < gap / 2) continue;
    const noun = conditioningNoun((rival.fit.doubling ? rival : leader).fit.method);
    return (
      `None is marked best: “${leader.name}” leads “${rival.name}” by ${formatScore(gap)} in AIC, ` +
      `but with twice the ${noun} the second gains ${formatScore(gain)} on the first. Refit both with more.`
    );
  }
}

/** @param {FitEntry[]} entries */
function differences(entries) {
  const varies = (/** @type {(fit: Fit) => unknown} */ trait) => new Set(entries.map(({ fit }) => trait(fit))).size > 1;
  return [
    varies((fit) => JSON.stringify(fit.method)) &&
      "These fits differ in method or in the neighbours chosen, so part of each gap is approximation. " +
        "For a strict comparison, refit with the method “Same as the fit shown”.",
    varies(meanKey) && "These fits differ in their mean, whose coefficients AIC and BIC do not count.",
    entries.some(({ fit }) => !fit.converged) && "Not every fit converged, so a rank may be undeserved.",
  ].filter((text) => typeof text === "string");
}
