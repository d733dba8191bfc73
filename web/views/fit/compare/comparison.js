/** The fits side by side. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv } from "../../../ui/download.js";
import { keepingFocus } from "../../../ui/focus.js";
import { formatScore } from "../../../ui/format.js";
import { errorSlot } from "../../../ui/notice.js";
import { scrollingTable } from "../../../ui/tables.js";
import { driftSummary } from "../report/drift.js";
import { rankFits } from "./ranking.js";

/** @import { Estimate, FitEntry, Part } from "../types.js" */
/** @import { Ranking } from "./ranking.js" */
/** @import { Workspace, WorkspaceState } from "../saved/workspace.js" */

/** @type {[heading: string, numeric?: boolean][]} */
const columns = [
  ["Fit"],
  ["ΔAIC", true],
  ["ΔBIC", true],
  ["Log-likelihood", true],
  ["AIC", true],
  ["BIC", true],
  ["Parameters", true],
  ["Drift"],
];

/**
 * @param {Workspace} workspace
 * @param {(id: string) => Promise<void>} open
 * @returns {Part}
 */
export function comparison(workspace, open) {
  const problem = errorSlot();
  const body = h("div");
  const save = quietButton("Download the table as CSV", () => downloadCsv("driftfield-fits", asTable(workspace.state.get())));
  const element = h("section", { class: "comparison" }, h("header", {}, h("h4", {}, "Side by side"), save), body, problem.element);

  /** @param {WorkspaceState} state */
  function render(state) {
    element.hidden = state.fits.length === 0;
    const rankings = inReadingOrder(state);
    const head = h("tr", {}, columns.map(([name, numeric]) => h("th", { scope: "col", class: numeric && "numeric" }, name)));
    const choose = (/** @type {string} */ id) => open(id).then(problem.clear, problem.show);
    const table = scrollingTable("Fits", h("thead", {}, head), rankings.map((one) => rowsOf(one, state, choose)));
    const notes = rankings.flatMap((one) =>
      one.cautions.map((text) => h("li", {}, rankings.length > 1 && h("b", {}, `${titleOf(one, state)}. `), text)),
    );
    const rule = "Lower is better. Fits are ranked only against others of the same data, and REML fits only against those with the same mean.";
    keepingFocus(element, () => fill(body, table, h("ul", { class: "notes" }, notes, h("li", {}, rule))));
  }

  function summary() {
    const { fits, fit: shown } = workspace.state.get();
    const ranking = rankFits(fits).find(({ entries }) => entries.length > 1 && entries.some(({ id }) => id === shown?.id));
    if (!ranking) return [];
    const rows = ranking.entries.map(({ name, fit }) => {
      const gap = Math.round(10 * (fit.aic - ranking.entries[0].fit.aic)) / 10;
      return [name, gap, fit.logLikelihood, fit.aic, fit.bic, fit.parameterCount, driftSummary(fit)];
    });
    const [title, names] = ["Fits of this data", columns.map(([name]) => name).filter((name) => name !== "ΔBIC")];
    const methods = hasOneMethod(ranking) ? [shown?.fit.methodText] : ranking.entries.map(({ name, fit }) => `${name}. ${fit.methodText}`);
    return [{ title, paragraphs: [...methods.map((text) => `${text}.`), ...ranking.cautions], tables: [{ title, table: { columns: names, rows } }] }];
  }

  return { element, summary, destroy: workspace.state.watch(render) };
}

/** @param {Ranking} ranking */
function hasOneMethod({ entries }) {
  return entries.every(({ fit }) => fit.methodText === entries[0].fit.methodText);
}

/**
 * The rankings, with those of the open data set first.
 * @param {WorkspaceState} state
 */
function inReadingOrder({ fits, data }) {
  const isOpen = (/** @type {Ranking} */ { entries }) => Number(Boolean(data) && entries[0].dataSet === data?.id);
  return rankFits(fits).sort((a, b) => isOpen(b) - isOpen(a));
}

/**
 * @param {FitEntry} entry
 * @param {WorkspaceState} state
 */
function dataNameOf({ dataSet, details }, { dataSets }) {
  return dataSets.find(({ id }) => id === dataSet)?.name ?? `${details?.data?.name || "Unknown data"} (not loaded)`;
}

/**
 * @param {Ranking} ranking
 * @param {WorkspaceState} state
 */
function titleOf({ entries: [first] }, state) {
  return dataNameOf(first, state) + (first.fit.reml ? ", by REML" : "");
}

/**
 * @param {Ranking} ranking
 * @param {WorkspaceState} state
 * @param {(id: string) => void} choose
 */
function rowsOf(ranking, state, choose) {
  const { entries, best } = ranking;
  const oneMethod = hasOneMethod(ranking);
  const rows = entries.map((entry) => {
    const { id, name, fit } = entry;
    const marks = { class: "name", "data-key": id, "aria-current": id === state.fit?.id && "true" };
    const gap = entries.length > 1 ? formatScore(fit.aic - entries[0].fit.aic) : "–";
    const bicGap = entries.length > 1 ? formatScore(fit.bic - Math.min(...entries.map((one) => one.fit.bic))) : "–";
    const numbers = [bicGap, ...[fit.logLikelihood, fit.aic, fit.bic].map(formatScore), String(fit.parameterCount)];
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, button(name, () => choose(id), marks), !oneMethod && h("small", {}, fit.methodText)),
      h("td", { class: "numeric" }, entry === best ? h("span", { class: "badge" }, "best") : gap),
      numbers.map((text) => h("td", { class: "numeric" }, text)),
      h("td", { class: "words" }, driftSummary(fit)),
    );
  });
  const method = oneMethod && h("small", {}, entries[0].fit.methodText);
  const title = h("th", { scope: "rowgroup", colspan: columns.length }, h("span", {}, titleOf(ranking, state), method));
  return h("tbody", {}, h("tr", { class: "group" }, title), rows);
}

/**
 * "term1.velocity.x".
 * @param {Estimate} estimate
 */
function columnOf({ term, parameter, index = [] }) {
  return [term !== undefined && `term${term + 1}`, parameter, index.map((i) => "xyz"[i]).join("")].filter(Boolean).join(".");
}

/**
 * The table at full precision, with every estimate and its standard error.
 * @param {WorkspaceState} state
 * @returns {import("../../../ui/download.js").Table}
 */
function asTable(state) {
  const records = inReadingOrder(state).flatMap(({ entries, best, cautions }) =>
    entries.map((entry) => {
      const { model, logLikelihood, aic, bic, parameterCount, observations, ...fit } = entry.fit;
      /** @type {Record<string, string | number | undefined>} */
      const record = {
        data: dataNameOf(entry, state),
        fit: entry.name,
        model: model.terms.map(({ family }) => family).join("+"),
        ...{ logLikelihood, aic, bic, parameterCount, observations },
        reml: String(fit.reml),
        best: String(entry === best),
        converged: String(fit.converged),
        method: fit.methodText,
        changeOnDoubling: fit.doubling?.change,
        drift: driftSummary(entry.fit),
        cautions: cautions.join(" "),
        mean: fit.mean.value,
      };
      for (const estimate of fit.estimates) {
        record[columnOf(estimate)] = estimate.value;
        record[`${columnOf(estimate)}.se`] = estimate.standardError;
      }
      return record;
    }),
  );
  const names = [...new Set(records.flatMap(Object.keys))];
  return { columns: names, rows: records.map((record) => names.map((name) => record[name] ?? "")) };
}
