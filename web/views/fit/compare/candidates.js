/** The models that `analyse` tried on the open data set. */

import { fill, h, quietButton } from "../../../ui/dom.js";
import { keepingFocus } from "../../../ui/focus.js";
import { formatScore } from "../../../ui/format.js";
import { scrollingTable } from "../../../ui/tables.js";
import { openAnalysis } from "../answer/keep.js";

/** @import { Analysis, Context, Part } from "../types.js" */

const title = "The models that were tried";
const columns = ["Model", "ΔBIC", "Log-likelihood", "Parameters"];
const explanation =
  "The analysis fitted these quickly, the simplest first, and scored all on the same neighbours or lags. The lowest BIC is best. " +
  "Only the chosen model was then fitted in full, so its final log-likelihood differs from the one here.";

/**
 * @param {Context} context
 * @param {(candidate: Analysis["candidates"][number]) => unknown} fitInFull
 * @returns {Part}
 */
export function candidatesSection({ workspace }, fitInFull) {
  const element = h("section", { class: "comparison candidates" });
  let shown = "";

  /** Those of the open fit's analysis, or else of the latest analysis of its data. */
  function tried() {
    const { data, fits } = workspace.state.get();
    const latest = fits.findLast(({ dataSet, details }) => data && dataSet === data.id && details?.analysis);
    return (openAnalysis(workspace) ?? latest?.details?.analysis)?.candidates ?? [];
  }

  /** @param {Analysis["candidates"][number]} candidate */
  function rowOf(candidate) {
    const { name, behind, logLikelihood, parameterCount, chosen } = candidate;
    const numbers = [formatScore(behind), formatScore(logLikelihood), String(parameterCount)];
    const fit = quietButton("Fit in full", () => fitInFull(candidate), { "aria-label": `Fit ${name} in full`, "data-key": name });
    const last = h("td", {}, chosen ? h("span", { class: "badge" }, "chosen") : fit);
    return h("tr", {}, h("th", { scope: "row" }, name), numbers.map((text) => h("td", { class: "numeric" }, text)), last);
  }

  function render() {
    const candidates = tried();
    if (JSON.stringify(candidates) === shown) return;
    shown = JSON.stringify(candidates);
    element.hidden = !candidates.length;
    const head = h("tr", {}, columns.map((name, i) => h("th", { scope: "col", class: i > 0 && "numeric" }, name)), h("td"));
    const table = scrollingTable(title, h("thead", {}, head), h("tbody", {}, candidates.map(rowOf)));
    keepingFocus(element, () => fill(element, h("h3", {}, title), table, h("ul", { class: "notes" }, h("li", {}, explanation))));
  }

  return {
    element,
    summary() {
      const rows = tried().map((one) => [one.chosen ? `${one.name} (chosen)` : one.name, formatScore(one.behind), formatScore(one.logLikelihood), one.parameterCount]);
      return rows.length ? [{ title, paragraphs: [explanation], tables: [{ title, table: { columns, rows } }] }] : [];
    },
    destroy: workspace.state.watch(render),
  };
}
