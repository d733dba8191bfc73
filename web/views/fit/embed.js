/** One part of the analysis as a figure in someone else's page, where it never touches storage, and the way from there to Analyse. */

import { fill, h } from "../../ui/dom.js";
import { createReader } from "../link/reader.js";
import { viewOf } from "../share/attributes.js";
import { attributeFor } from "../share/snippets.js";
import { adopt } from "./data/family.js";
import { modelSection } from "./model/section.js";
import { reportSection } from "./report/report.js";
import { Workspace } from "./saved/workspace.js";
import { inlineFit } from "./share.js";
import { dimensionOf, modelName } from "./slots.js";
import { bringIn, exampleNamed, takeSource } from "./source.js";
import { subjectOf } from "./subject.js";
import { createTask } from "./task.js";
import { flowPart } from "./velocity/part.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { Watch } from "./task.js" */
/** @import { DataSet, Fit, Model } from "../../engine/driftfield.js" */
/** @import { Source } from "./source.js" */
/** @import { Context, OpenData, Part } from "./types.js" */

/**
 * @typedef {object} Embedding
 * @property {Client} engine
 * @property {string} view One of the views of a data set.
 * @property {Source} source
 * @property {string[]} [terms] What "fit" offers first, and what "forecast" fits if it has no model.
 * @property {Model} [model] Used as it is by "diagnostic" and "forecast".
 * @property {Record<string, string>} options For the section: the one figure to show, and its first settings.
 * @property {(fit: Fit) => void} [onFit]
 */

/**
 * @param {HTMLElement} element
 * @param {Embedding} embedding
 */
export function mountAnalysis(element, embedding) {
  const { engine, source, onFit } = embedding;
  const task = createTask({ cancellable: false });
  const root = h("div", { class: `view fit embedded ${source.data === undefined ? "dataless" : ""}` }, task.element);
  const workspace = new Workspace(engine, { lasting: false });
  /** @type {Part[]} */
  let parts = [];
  let destroyed = false;
  fill(element, root);

  async function start() {
    const [families, laws] = await Promise.all([engine.call("families"), engine.call("laws")]);
    /** @type {Context} */
    const context = { engine, families, laws, workspace, goTo() {}, embedded: true };
    if (destroyed) return;
    const make = await task.attempt("Preparing the figure", (watch) => prepareView(context, embedding, watch));
    if (destroyed) return;
    parts = await make();
    if (destroyed) return parts.splice(0).forEach((part) => part.destroy());
    fill(root, parts.map((part) => part.element));
  }

  let told = "";
  workspace.state.watch(({ fit }) => {
    if (fit && fit.id !== told && !embedding.model) onFit?.(fit.fit);
    told = fit?.id ?? "";
  });
  return {
    /** Rejects with the cause if a value is wrong. */
    ready: start().catch((error) => {
      if (!destroyed) throw error;
    }),
    /** @returns {Record<string, string> | undefined} What the reader has chosen. */
    settings: () => /** @type {import("./share.js").Settable | undefined} */ (parts.at(-1))?.settings?.(),
    /** The open fit as an address. */
    inlineFit: () => inlineFit({ engine, workspace }),
    destroy() {
      destroyed = true;
      task.cancel();
      parts.splice(0).forEach((part) => part.destroy());
      root.remove();
    },
  };
}

/**
 * Opens in the page's workspace the data set and the fit that a figure's attributes name. What it holds already is not saved again.
 * @param {Context} context
 * @param {import("../share/attributes.js").Attributes} attributes
 * @param {Watch} watch
 */
export async function openShared(context, attributes, watch) {
  const view = viewOf(attributes);
  const source = await takeSource(createReader(attributes, attributeFor), view);
  await open(context, source, watch);
  return { view, isFitted: source.fit !== undefined };
}

/**
 * @param {Context} context
 * @param {Source} source
 * @param {Watch} watch
 */
async function open({ engine, families, workspace }, source, { signal }) {
  const { name, data, prepared, reading, saved } = await bringIn(engine, source, signal);
  const example = exampleNamed(source.data)?.id;
  const kept = data && (await workspace.twinOf(data));
  if (kept) await workspace.open(kept);
  else if (data) await workspace.addData(name, data, example ? { example, ...(data.recipe ? {} : { asRead: true }) } : { reading, file: { name } });
  if (prepared) await adopt({ workspace }, /** @type {OpenData} */ (workspace.state.get().data), prepared);
  if (!saved) return;
  const { fit, details } = saved;
  const home = data ? { dataSet: workspace.state.get().data?.id, details } : { details: { ...details, data: saved.data } };
  const twin = workspace.state.get().fits.find((one) => (one.dataSet || undefined) === home.dataSet && one.fit.logLikelihood === fit.logLikelihood);
  await workspace.open(twin?.id ?? await workspace.addFit({ name: saved.name.trim() || modelName(families, fit.model.terms), fit, ...home }));
}

/**
 * Does what a view needs done first, and returns what makes its sections.
 * @param {Context} context
 * @param {Embedding} embedding
 * @param {Watch} watch
 * @returns {Promise<() => Part[] | Promise<Part[]>>}
 */
async function prepareView(context, { view, source, terms = ["l-matern"], model, options }, watch) {
  const { engine, families, workspace } = context;
  const stranger = terms.find((term) => !families.some(({ id }) => id === term));
  if (stranger) throw new Error(`terms has no family “${stranger}”: the choices are ${families.map(({ id }) => id).join(", ")}`);
  if (source.data === undefined && view !== "fit") throw new Error(`a saved fit holds no readings, which the ${view} view needs: name its table in data`);
  await open(context, source, watch);

  if (view === "analysis") return (await import("./answer/figure.js")).answerFigure(context);
  if (view === "fit") {
    const { panel } = options;
    if (panel && panel !== "summary" && panel !== "velocity") throw new Error(`the fit has no panel “${panel}”: the choices are summary and velocity`);
    if (panel === "velocity") {
      const { fit: entry, data } = workspace.state.get();
      const subject = entry && (await subjectOf(context, entry, data));
      const flow = subject && flowPart(subject);
      if (!flow) throw new Error("the velocity panel needs a table in data, and in fit a saved fit whose velocity varies");
      return () => [{ ...flow, element: h("div", { class: "spread even" }, flow.map, flow.element) }];
    }
    return () => {
      const chooser = source.data === undefined ? undefined : modelSection(context, terms);
      const report = reportSection(context, { fitFamilies: (ids) => chooser?.fitChoices(ids.map((family) => ({ family }))), brief: Boolean(panel) });
      return chooser ? [chooser, report] : [report];
    };
  }
  if (model || (view === "forecast" && source.fit === undefined)) {
    const { id: dataSet, data } = /** @type {OpenData} */ (workspace.state.get().data);
    const fit = await (model ? fitAt(engine, data, model, watch) : engine.call("fit", { data, terms }, watch));
    await workspace.open(await workspace.addFit({ name: modelName(families, fit.model.terms), dataSet, fit }));
  }
  const make = view === "forecast" ? (await import("./forecast/section.js")).forecastSection : (await import("./diagnose/section.js")).diagnoseSection;
  return async () => [await make(context, options)];
}

/**
 * A given model in the form of a fit in which only the mean was estimated. It has what diagnostics and forecasts read of one.
 * @param {Client} engine
 * @param {DataSet} data
 * @param {Model} model
 * @param {Watch} watch
 */
async function fitAt(engine, data, model, watch) {
  const likelihood = await engine.call("logLikelihood", { data, model }, watch);
  return /** @type {Fit} */ ({ ...likelihood, model, dimension: dimensionOf(data) });
}
