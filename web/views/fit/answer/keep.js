/** Saves what `analyse` found. */

import { keepInFamily, rootOf } from "../data/family.js";
import { modelName } from "../slots.js";

/** @import { DataSet, ResultOf } from "../../../engine/driftfield.js" */
/** @import { Analysis, Context, OpenData } from "../types.js" */

/**
 * Saves the prepared data and the fit, which takes the rest as its details. Where there is no fit, the data set does.
 * @param {Context} context
 * @param {OpenData} source The data that were analysed.
 * @param {ResultOf<"analyse">} result
 * @param {Analysis["request"]} request
 * @returns {Promise<string>} What to open.
 */
export async function saveAnalysis(context, source, { data, fit, drift, choices, candidates, notices, complete }, request) {
  const { families, workspace } = context;
  /** @type {Analysis} */
  const analysis = { drift, choices: choices ?? [], candidates: candidates ?? [], notices, complete, source: source.id, request };
  const dataSet = await keepInFamily(context, await rootOf(workspace, source), /** @type {DataSet} */ (data));
  const twin = fit && workspace.state.get().fits.find((one) => one.dataSet === dataSet && one.details?.analysis && one.fit.logLikelihood === fit.logLikelihood);
  if (!fit || twin) {
    await workspace.annotate(twin?.id ?? dataSet, { analysis });
    return twin?.id ?? dataSet;
  }
  const name = analysis.choices.find(({ topic }) => topic === "model")?.label ?? modelName(families, fit.model.terms);
  return workspace.addFit({ name: complete ? name : `${name}, stopped early`, dataSet, fit, details: { analysis } });
}

/**
 * Saves an analysis and opens it.
 * @param {Context} context
 * @param {OpenData} source
 * @param {ResultOf<"analyse">} result
 * @param {Analysis["request"]} [request]
 */
export async function keepAnalysis(context, source, result, request = {}) {
  await context.workspace.open(await saveAnalysis(context, source, result, request));
}

/**
 * The analysis that made the open fit or, where nothing could be fitted, that of the open data set.
 * @param {Context["workspace"]} workspace
 * @returns {Analysis | undefined}
 */
export function openAnalysis(workspace) {
  const { data, fit } = workspace.state.get();
  return workspace.detailsOf((fit ?? data)?.id ?? "")?.analysis;
}
