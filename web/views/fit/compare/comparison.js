/** The fits side by side. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv } from "../../../ui/download.js";
import { keepingFocus } from "../../../ui/focus.js";
import { formatScore } from "../../../ui/format.js";
import { errorSlot } from "../../../ui/notice.js";
import { scrollingTable } from "../../../ui/tables.js";

/** @import { Estimate, ResultOf } from "../../../engine/driftfield.js" */
/** @import { Context, FitEntry, Part } from "../types.js" */
/** @import { WorkspaceState } from "../saved/workspace.js" */

/** @typedef {ResultOf<"rank">["tables"][number]} Ranking */
/** @typedef {Omit<Ranking, "places"> & {places: (Ranking["places"][number] & FitEntry)[]}} Ranked A ranking, with the saved fit at each place. */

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
 * @param {Context} context
 * @param {(id: string) => Promise<void>} open
 * @returns {Part}
 */
export function comparison(context, open) {
  const { workspace } = context;
  const problem = errorSlot();
  const body = h("div");
  const saveTable = async () => downloadCsv("driftfield-fits", await asTable(context));
  const save = quietButton("Download the table as CSV", () => saveTable().then(problem.clear, problem.show));
  const element = h("section", { class: "comparison" }, h("header", {}, h("h3", {}, "Your fits, side by side"), save), body, problem.element);

  async function render() {
    const { state, rankings } = await rankFits(context);
    if (state !== workspace.state.get()) return;
    element.hidden = state.fits.length === 0;
    const head = h("tr", {}, columns.map(([name, numeric]) => h("th", { scope: "col", class: numeric && "numeric" }, name)));
    const choose = (/** @type {string} */ id) => open(id).then(problem.clear, problem.show);
    const table = scrollingTable("Fits", h("thead", {}, head), rankings.map((one) => rowsOf(one, state, choose)));
    const notes = rankings.flatMap((one) =>
      one.notices.map(({ text }) => h("li", {}, rankings.length > 1 && h("b", {}, `${titleOf(one, state)}. `), text)),
    );
    const rule = "Lower is better. Fits are ranked only against others of the same data, and REML fits only against those with the same mean.";
    const verdict = h("p", { class: "lede conclusion", role: "status" }, rankings.find((one) => holdsOpenFit(one, state))?.conclusion);
    keepingFocus(element, () => fill(body, table, verdict, h("ul", { class: "notes" }, notes, h("li", {}, rule))));
  }

  async function summary() {
    const { state, rankings } = await rankFits(context);
    const ranking = rankings.find((one) => holdsOpenFit(one, state));
    if (!ranking) return [];
    const { places, notices } = ranking;
    const rows = places.map(({ name, deltaAic, deltaBic, fit, drift }) => [name, ...[deltaAic, deltaBic, fit.logLikelihood, fit.aic, fit.bic].map(formatScore), fit.parameterCount, drift]);
    const [title, names] = ["Fits of this data", columns.map(([name]) => name)];
    const methods = hasOneMethod(ranking) ? [`${places[0].fit.methodText}.`] : places.map(({ name, fit }) => `${name}. ${fit.methodText}.`);
    return [{ title, paragraphs: [ranking.conclusion, ...methods, ...notices.map(({ text }) => text)], tables: [{ title, table: { columns: names, rows } }] }];
  }

  return { element, summary, destroy: workspace.state.watch(() => render().catch(problem.show)) };
}

/**
 * Has the engine rank the saved fits. The rankings of the open data set come first.
 * @param {Context} context
 * @returns {Promise<{state: WorkspaceState, rankings: Ranked[]}>}
 */
async function rankFits({ engine, workspace }) {
  const state = workspace.state.get();
  // Nothing shows what a fit without its data was made on, so it stands alone.
  const fits = state.fits.map(({ id, name, dataSet, fit }) => ({ name, data: dataSet || id, fit }));
  const { tables } = await engine.call("rank", { fits });
  const rankings = tables.map((one) => ({ ...one, places: one.places.map((place) => ({ ...place, ...state.fits[place.index] })) }));
  const isOpen = (/** @type {Ranked} */ { places }) => Number(Boolean(state.data) && places[0].dataSet === state.data?.id);
  return { state, rankings: rankings.sort((a, b) => isOpen(b) - isOpen(a)) };
}

/**
 * Whether a ranking sets the open fit against others.
 * @param {Ranked} ranking
 * @param {WorkspaceState} state
 */
function holdsOpenFit({ places }, { fit }) {
  return places.length > 1 && places.some(({ id }) => id === fit?.id);
}

/** @param {Ranked} ranking */
function hasOneMethod({ places }) {
  return places.every(({ fit }) => fit.methodText === places[0].fit.methodText);
}

/**
 * @param {FitEntry} entry
 * @param {WorkspaceState} state
 */
function dataNameOf({ dataSet, details }, { dataSets }) {
  return dataSets.find(({ id }) => id === dataSet)?.name ?? `${details?.data?.name || "Unknown data"} (not loaded)`;
}

/**
 * @param {Ranked} ranking
 * @param {WorkspaceState} state
 */
function titleOf({ places: [first] }, state) {
  return dataNameOf(first, state) + (first.fit.reml ? ", by REML" : "");
}

/**
 * @param {Ranked} ranking
 * @param {WorkspaceState} state
 * @param {(id: string) => void} choose
 */
function rowsOf(ranking, state, choose) {
  const { places } = ranking;
  const oneMethod = hasOneMethod(ranking);
  const rows = places.map(({ id, name, fit, best, deltaAic, deltaBic, drift }) => {
    const marks = { class: "name", "data-key": id, "aria-current": id === state.fit?.id && "true" };
    const [gap, bicGap] = [deltaAic, deltaBic].map((delta) => (places.length > 1 ? formatScore(delta) : "–"));
    const numbers = [bicGap, ...[fit.logLikelihood, fit.aic, fit.bic].map(formatScore), String(fit.parameterCount)];
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, button(name, () => choose(id), marks), !oneMethod && h("small", {}, fit.methodText)),
      h("td", { class: "numeric" }, best ? h("span", { class: "badge" }, "best") : gap),
      numbers.map((text) => h("td", { class: "numeric" }, text)),
      h("td", { class: "words" }, drift),
    );
  });
  const method = oneMethod && h("small", {}, places[0].fit.methodText);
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
 * @param {Context} context
 * @returns {Promise<import("../../../ui/download.js").Table>}
 */
async function asTable(context) {
  const { state, rankings } = await rankFits(context);
  const records = rankings.flatMap(({ places, notices }) =>
    places.map((entry) => {
      const { model, logLikelihood, aic, bic, parameterCount, observations, ...fit } = entry.fit;
      /** @type {Record<string, string | number | undefined>} */
      const record = {
        data: dataNameOf(entry, state),
        fit: entry.name,
        model: model.terms.map(({ family }) => family).join("+"),
        ...{ deltaAic: entry.deltaAic, deltaBic: entry.deltaBic, logLikelihood, aic, bic, parameterCount, observations },
        reml: String(fit.reml),
        best: String(entry.best),
        converged: String(fit.converged),
        method: fit.methodText,
        changeOnDoubling: fit.doubling?.change,
        drift: entry.drift,
        cautions: notices.map(({ text }) => text).join(" "),
        mean: fit.mean.value,
      };
      fit.terms.forEach(({ anisotropy }, i) => {
        if (anisotropy) record[`term${i + 1}.anisotropy.ratio`] = anisotropy.ratio;
      });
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
