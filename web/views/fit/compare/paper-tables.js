/** The paper's tables for the Irish wind, computed again beside the printed values. */

import { examples, loadExample } from "../../../engine/examples.js";
import { distFile } from "../../../engine/platform.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { keepingFocus } from "../../../ui/focus.js";
import { formatNumber, formatScore } from "../../../ui/format.js";
import { messageOf, notice } from "../../../ui/notice.js";
import { scrollingTable } from "../../../ui/tables.js";
import { entryOf } from "../../model/registry.js";
import { isPapersData, lesson } from "../lesson.js";
import { meanOf } from "../slots.js";
import { createTask } from "../task.js";

/** @import { Table } from "../../../ui/download.js" */
/** @import { Watch } from "../task.js" */
/** @import { Context, FitEntry, Part } from "../types.js" */

/** @typedef {{family: string, neighbors: number}} Cell */
/** @typedef {{logLikelihoods: (Cell & {value: number})[], estimates: (Cell & Record<string, number | string>)[]}} Printed */

const { example } = lesson;
const title = "The paper’s Irish tables";

const symbols = {
  variance: "σ²",
  range: "range",
  smoothness: "ν",
  tail: "α",
  tau2: "τ²",
  lambda0: "λ₀",
  lambda1: "λ₁",
  lambda2: "λ₂",
  theta1: "θ₁",
};

const introduction =
  "Ma (arXiv:2511.07959) fits three models to the Irish wind, each at 50, 100 and 150 neighbours. Fit them here, and add the " +
  "exact log-likelihood at each optimum. A row takes from seconds to minutes, and each result is saved as it comes.";
const explanation =
  "The two columns differ because the neighbours do: the paper takes the nearest, while Driftfield’s reach further in time. " +
  "These fits have a very long memory, which stands in for the stations’ means, so the likelihood keeps rising with the " +
  "neighbours and the exact value is higher still. Compare models along the exact column.";

/**
 * @param {Context} context
 * @returns {Part & {unfold: () => void}}
 */
export function paperTablesSection({ engine, families, workspace }) {
  /** @type {Printed | undefined} */
  let printed;
  const task = createTask({ queued: true });
  const body = h("div");
  const heading = h("summary", {}, h("h3", {}, title));
  const element = h("details", { class: "paper-tables", ontoggle: load }, heading, h("p", {}, introduction), task.element, body);

  async function load() {
    if (printed || !element.open) return;
    try {
      printed = JSON.parse(new TextDecoder().decode(await distFile("examples/paper-tables.json")));
      render();
    } catch (error) {
      fill(body, notice("error", `The printed values could not be loaded: ${messageOf(error)}`));
    }
  }

  /** @param {Cell} cell */
  const keyOf = ({ family, neighbors }) => `${family} ${neighbors}`;
  /** @param {Cell} cell */
  const nameOf = ({ family, neighbors }) => `${entryOf(families, family).name}, ${neighbors} neighbours`;
  /** @param {Cell} cell */
  const entryFor = (cell) => workspace.state.get().fits.find(({ details }) => details?.paperCell === keyOf(cell));

  /** @param {Watch} watch */
  async function irishWind({ signal }) {
    const kept = workspace.state.get().dataSets.find(isPapersData);
    if (kept) return workspace.load(kept.id);
    return workspace.keepData(entryOf(examples, example).name, await loadExample(engine, example, { signal }), { example });
  }

  /**
   * @param {Cell} cell
   * @param {Watch} watch
   */
  async function fitCell(cell, watch) {
    const { id, data } = await irishWind(watch);
    const fit = await engine.call("fit", { data, terms: [cell.family], method: { kind: "vecchia", neighbors: cell.neighbors } }, watch);
    return workspace.addFit({ name: nameOf(cell), dataSet: id, fit, details: { paperCell: keyOf(cell) } });
  }

  /**
   * @param {FitEntry} entry
   * @param {Watch} watch
   */
  async function addExact({ id, fit }, watch) {
    const { data } = await irishWind(watch);
    const { logLikelihood } = await engine.call("logLikelihood", { data, model: fit.model, mean: meanOf(fit), method: { kind: "exact" } }, watch);
    await workspace.annotate(id, { exact: logLikelihood });
    return id;
  }

  /**
   * Fits a cell or, once it is fitted, adds its exact value.
   * @param {Cell} cell
   * @returns {Promise<string | undefined>} Nothing if it failed or was cancelled.
   */
  function advance(cell) {
    const entry = entryFor(cell);
    if (entry) return task.run(`Exact value for ${nameOf(cell)}`, (watch) => addExact(entry, watch));
    return task.run(`Fitting ${nameOf(cell)}`, (watch) => fitCell(cell, watch));
  }

  /** The fits come first, the quickest first. */
  function nextCell() {
    const cells = printed?.logLikelihoods.toSorted((a, b) => a.neighbors - b.neighbors) ?? [];
    return cells.find((cell) => !entryFor(cell)) ?? cells.find((cell) => entryFor(cell)?.details?.exact === undefined);
  }

  async function computeAll() {
    for (let cell = nextCell(); cell && (await advance(cell)); ) cell = nextCell();
  }

  /**
   * @param {Printed} values
   * @returns {Table}
   */
  function likelihoods(values) {
    const rows = values.logLikelihoods.map((cell) => {
      const { fit, details } = entryFor(cell) ?? {};
      const ours = fit ? [fit.logLikelihood, fit.logLikelihood - cell.value] : ["", ""];
      return [entryOf(families, cell.family).name, cell.neighbors, cell.value, ...ours, details?.exact ?? ""];
    });
    return { columns: ["Model", "Neighbours", "Printed", "Driftfield", "Gain", "Exact"], rows };
  }

  /**
   * @param {Printed} values
   * @returns {Table}
   */
  function estimates(values) {
    const rows = values.estimates.flatMap((cell) => {
      const fit = entryFor(cell)?.fit;
      /** @type {Record<string, unknown>[]} */
      const sources = fit ? [cell, { ...fit.model.terms[0], ...fit.terms[0].paper }] : [cell];
      const { name } = entryOf(families, cell.family);
      return sources.map((source, i) => [name, i ? "Driftfield" : "printed", ...Object.keys(symbols).map((key) => (typeof source[key] === "number" ? source[key] : ""))]);
    });
    return { columns: ["Model", "Source", ...Object.values(symbols)], rows };
  }

  /** @param {Printed} values */
  function tablesOf(values) {
    return [
      { title: "Log-likelihoods", table: likelihoods(values) },
      { title: "Estimates at 150 neighbours", table: estimates(values) },
    ];
  }

  function render() {
    if (!printed) return;
    const cells = printed.logLikelihoods;
    const [scores, parameters] = tablesOf(printed);
    /** @type {(value: string | number, row: number, column: number) => import("../../../ui/dom.js").Child} */
    const score = (value, row, column) => {
      if (typeof value === "number") return column < 3 ? formatNumber(value) : formatScore(value);
      const [label, place] = entryFor(cells[row]) ? ["Compute", 5] : ["Fit", 3];
      const marks = { "aria-label": `${label} ${nameOf(cells[row])}${place === 5 ? " exactly" : ""}`, "data-key": keyOf(cells[row]) };
      return column === place ? quietButton(label, () => advance(cells[row]), marks) : value;
    };
    const all = button("Compute all that is missing", computeAll, { "data-key": "all", hidden: !nextCell() });
    keepingFocus(body, () =>
      fill(
        body,
        all,
        titledTable(scores, score),
        h("p", {}, explanation),
        titledTable(parameters, (value) => (typeof value === "number" ? formatNumber(value) : value)),
      ),
    );
  }

  const stop = workspace.state.watch(render, ["fits"]);
  return {
    element,
    unfold() {
      element.open = true;
      element.scrollIntoView({ block: "start" });
    },
    summary() {
      const isAboutIt = isPapersData(workspace.state.get().data) && printed?.logLikelihoods.some(entryFor);
      return printed && isAboutIt ? [{ title, paragraphs: [explanation], tables: tablesOf(printed) }] : [];
    },
    destroy() {
      stop();
      task.cancel();
    },
  };
}

/**
 * @param {{title: string, table: Table}} titled
 * @param {(value: string | number, row: number, column: number) => import("../../../ui/dom.js").Child} show
 */
function titledTable({ title: name, table }, show) {
  const head = h("tr", {}, table.columns.map((label, i) => h("th", { scope: "col", class: i > 0 && "numeric" }, label)));
  const rows = table.rows.map(([model, ...values], row) => {
    const isFirst = model !== table.rows[row - 1]?.[0];
    const label = h("th", { scope: "row" }, h("span", { class: !isFirst && "visually-hidden" }, String(model)));
    return h("tr", {}, label, values.map((value, i) => h("td", { class: "numeric" }, show(value, row, i + 1))));
  });
  const save = quietButton("Download as CSV", () => downloadCsv(fileName(`irish ${name}`), table), { "data-key": name });
  return h("div", {}, h("header", {}, h("h4", {}, name), save), scrollingTable(name, h("thead", {}, head), h("tbody", {}, rows)));
}
