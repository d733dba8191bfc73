/** One part of the analysis as a figure in someone else's page. It works in memory, and never touches storage. */

import { examples, loadExample } from "../../engine/examples.js";
import { fill, h } from "../../ui/dom.js";
import { loaders } from "./chapters.js";
import { describeColumns } from "./data/columns.js";
import { modelSection } from "./model/section.js";
import { reportSection } from "./report/report.js";
import { Workspace } from "./saved/workspace.js";
import { dimensionOf, modelName } from "./slots.js";
import { createTask } from "./task.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { Watch } from "./task.js" */
/** @import { DataSet, Fit, Model } from "../../engine/driftfield.js" */
/** @import { Context, OpenData, Part } from "./types.js" */

/**
 * @typedef {object} Embedding
 * @property {Client} engine
 * @property {"diagnostic" | "fit" | "forecast"} view
 * @property {string | object} [data] An example's id, the address of a table, or columns as `fit` takes them.
 * @property {string[]} [terms] What "fit" offers first, and what "forecast" fits if it has no model.
 * @property {Model} [model] Used as it is by "diagnostic" and "forecast".
 * @property {{panel?: string}} [options] For the section: the one figure to show.
 * @property {(fit: Fit) => void} [onFit]
 */

/**
 * @param {HTMLElement} element
 * @param {Embedding} embedding
 * @returns {{ready: Promise<void>, destroy: () => void}} `ready` rejects with the cause if a value is wrong.
 */
export function mountAnalysis(element, embedding) {
  const { engine, data = "irish-wind", onFit } = embedding;
  const task = createTask({ cancellable: false });
  const root = h("div", { class: "view fit embedded" }, task.element);
  const workspace = new Workspace(engine, { lasting: false });
  /** @type {Part[]} */
  let parts = [];
  let destroyed = false;
  fill(element, root);

  async function start() {
    const families = await engine.call("families");
    /** @type {Context} */
    const context = { engine, families, workspace, goTo() {}, embedded: true };
    if (destroyed) return;
    const make = await task.attempt("Preparing the figure", async (watch) => {
      const { name, read } = await bringIn(engine, data, watch);
      await workspace.addData(name, read);
      return prepareView(context, embedding, watch);
    });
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
    ready: start().catch((error) => {
      if (!destroyed) throw error;
    }),
    destroy() {
      destroyed = true;
      task.cancel();
      parts.splice(0).forEach((part) => part.destroy());
      root.remove();
    },
  };
}

/**
 * @param {Client} engine
 * @param {string | object} source
 * @param {Watch} watch
 * @returns {Promise<{name: string, read: DataSet}>}
 */
async function bringIn(engine, source, { signal }) {
  if (typeof source !== "string") {
    const given = /** @type {DataSet} */ (source);
    return { name: "Data", read: given?.summary && given.sites ? given : await describeColumns(engine, given, signal) };
  }
  const example = examples.find(({ id }) => id === source);
  if (example) return { name: example.name, read: await loadExample(engine, source, { signal }) };
  const cure = `give the address of a table, or one of ${examples.map(({ id }) => id).join(", ")}`;
  if (!/[./:]/.test(source)) throw new Error(`there is no example “${source}”: ${cure}`);
  const response = await fetch(source, { signal }).catch(() => undefined);
  if (!response?.ok) throw new Error(`the data “${source}” could not be fetched (${response?.status ?? "no answer, or not shared with this site"}): ${cure}`);
  return { name: "Data", read: await engine.call("read", { bytes: await response.arrayBuffer() }, { signal }) };
}

/**
 * Does what a view needs done first, and returns what makes its sections.
 * @param {Context} context
 * @param {Embedding} embedding
 * @param {Watch} watch
 * @returns {Promise<() => Part[] | Promise<Part[]>>}
 */
async function prepareView(context, { view, terms = ["l-matern"], model, options }, watch) {
  const { engine, families, workspace } = context;
  const { id: dataSet, data } = /** @type {OpenData} */ (workspace.state.get().data);
  const stranger = terms.find((term) => !families.some(({ id }) => id === term));
  if (stranger) throw new Error(`terms has no family “${stranger}”: the choices are ${families.map(({ id }) => id).join(", ")}`);

  if (view === "fit") {
    const { panel } = options ?? {};
    if (panel && panel !== "summary") throw new Error(`the fit has no panel “${panel}”: the only choice is summary`);
    return () => {
      const chooser = modelSection(context, terms);
      return [chooser, reportSection(context, { fitFamilies: chooser.fitFamilies, brief: Boolean(panel) })];
    };
  }
  if (model || view === "forecast") {
    const fit = await (model ? fitAt(engine, data, model, watch) : engine.call("fit", { data, terms }, watch));
    await workspace.open(await workspace.addFit({ name: modelName(families, fit.model.terms), dataSet, fit }));
  }
  const [load] = loaders[view === "forecast" ? view : "diagnose"] ?? [];
  const make = await load();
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
