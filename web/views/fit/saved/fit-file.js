/** Fits as files, in the format that the command line also reads and writes. */

import { checkModel } from "../../model/registry.js";
import { dimensionOf, meanOf, steady } from "../slots.js";
import { importWorkspace, isWorkspaceFile } from "./workspace-file.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { Watch } from "../task.js" */
/** @import { DataSet, Entry, Fit } from "../../../engine/driftfield.js" */
/** @import { Context, FitEntry, FittedData } from "../types.js" */

/** No fit file comes near this many bytes. */
const largest = 10e6;

/**
 * The open fit as a file, with how its data were read and prepared.
 * @param {Pick<Context, "engine" | "workspace">} context
 */
export function fitFileText({ engine, workspace }) {
  const { data: open, fit: entry } = workspace.state.get();
  const { name, fit, details } = /** @type {FitEntry} */ (entry);
  if (!open) return engine.call("store.writeFitFile", { name, fit, data: details?.data });
  const { units, summary, columns, recipe } = open.data;
  const { reading } = { ...workspace.detailsOf(open.details?.parent ?? ""), ...workspace.detailsOf(open.id) };
  return engine.call("store.writeFitFile", { name, fit, data: { name: open.name, units, summary, columns, reading, preparation: recipe?.options } });
}

/**
 * Saves the fit in a file and opens it. It joins the data set whose very numbers it was made on, if one is here.
 * A workspace file is imported.
 * @param {Context} context
 * @param {File} file
 * @param {Watch} watch
 */
export async function openFitFile(context, file, watch) {
  const { engine, workspace } = context;
  if (await isWorkspaceFile(file)) return void (await importWorkspace(workspace, file));
  const text = await file.slice(0, largest).text();
  const { name, fit, data } = await engine.call("store.readFitFile", { text });
  if (!isWholeFit(fit)) throw new Error("this saved fit lacks some of its results: save it again");
  await checkModel(engine, steady(fit.model), fit.dimension);
  const dataSet = (await homeOf(context, fit, watch)) ?? (await preparedHome(context, fit, data, watch));
  await workspace.open(await workspace.addFit({ name: name.trim() || file.name, fit, ...(dataSet ? { dataSet } : { details: { data } }) }));
}

/**
 * @param {Context} context
 * @param {Fit} fit
 * @param {Watch} watch
 */
async function homeOf({ engine, workspace }, fit, watch) {
  const alike = workspace.state.get().dataSets.filter(({ summary }) => summary.observations >= fit.observations);
  for (const { id } of alike.toReversed()) {
    const candidate = await workspace.load(id).catch(() => undefined);
    if (candidate && (await reproduces(engine, fit, candidate.data, watch))) return id;
  }
}

/**
 * Prepares the open data set as a fit's was, and keeps the result if the fit was made on it.
 * @param {Context} context
 * @param {Fit} fit
 * @param {FittedData | undefined} about
 * @param {Watch} watch
 */
async function preparedHome({ engine, workspace }, fit, about, watch) {
  const open = workspace.state.get().data;
  if (!open || !about?.preparation) return undefined;
  const data = await engine.call("prepare", { data: open.data, ...about.preparation }, watch).catch(() => watch.signal.throwIfAborted());
  if (!data || !(await reproduces(engine, fit, data, watch))) return undefined;
  await workspace.addData(data.label || `${open.name}, prepared`, data, { parent: open.details?.parent ?? open.id });
  return workspace.state.get().data?.id;
}

/**
 * Whether some data gives a fit the log-likelihood that it reports.
 * @param {Client} engine
 * @param {Fit} fit
 * @param {DataSet} data
 * @param {Watch} watch
 */
async function reproduces(engine, fit, data, watch) {
  const last = data.recipe?.holdOutAfter ?? Infinity;
  if (dimensionOf(data) !== fit.dimension || data.t.filter((t) => t <= last).length !== fit.observations) return false;
  const request = { data, model: fit.model, mean: meanOf(fit), method: fit.method, reml: fit.reml };
  const found = await engine.call("logLikelihood", request, watch).catch(() => void watch.signal.throwIfAborted());
  return found !== undefined && Math.abs(found.logLikelihood - fit.logLikelihood) <= 1e-7 * (1 + Math.abs(fit.logLikelihood));
}

/**
 * Whether a fit from a file or from storage has every part that the page shows. The store does not look inside one.
 * @param {Fit} fit
 */
export function isWholeFit(fit) {
  /** @type {<Item>(list: Item[], passes: (item: Item) => boolean) => boolean} */
  const all = (list, passes) => Array.isArray(list) && list.every(passes);
  const terms = fit.model?.terms;
  const isText = (/** @type {unknown} */ text) => typeof text === "string";
  const isSlot = (/** @type {Entry} */ slot) => isText(slot?.parameter) && (slot.term === undefined || Boolean(terms[slot.term]));
  return (
    all([fit.logLikelihood, fit.aic, fit.bic, fit.parameterCount, fit.observations, fit.mean?.value], Number.isFinite) &&
    [1, 2, 3].includes(fit.dimension) &&
    all([fit.method?.kind, fit.methodText, fit.stopReason], isText) &&
    all(fit.mean.coefficients ?? [], (one) => isText(one?.name) && Number.isFinite(one.value)) &&
    all(terms, (term) => isText(term?.family)) &&
    all(fit.terms, (term) => Boolean(term?.paper) && (!term.drift || isText(term.drift.text))) &&
    fit.terms.length === terms.length &&
    all(fit.estimates, (estimate) => isSlot(estimate) && Number.isFinite(estimate.value)) &&
    all(fit.boundaries, (boundary) => isSlot(boundary) && isText(boundary.text)) &&
    all(fit.warnings, isText) &&
    all(fit.starts, Boolean)
  );
}
