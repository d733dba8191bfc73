/** Cross-validation: how the model does on readings that it is not shown, beside a naive rule. */

import { max } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { optionalNumber } from "../../../ui/fields.js";
import { formatNumber, percent, withUnit } from "../../../ui/format.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { scrollingTable } from "../../../ui/tables.js";
import { counted } from "../../../ui/words.js";
import { nameOf, placeColumns, spanOf } from "../coordinates.js";
import { createTask } from "../task.js";
import { censoredUpTo } from "./controls.js";
import { alignedFormat } from "./tables.js";
import { verification } from "./verification.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, Fit, Score, Validation } from "../../../engine/driftfield.js" */
/** @import { Part, Passage } from "../types.js" */

/** @typedef {Omit<Validation, "predictions">} Scores What a fit keeps of a cross-validation. */

const measures = /** @type {const} */ ([["rmse", "RMSE"], ["mae", "MAE"], ["crps", "CRPS"], ["coverage", "Coverage"]]);
/** With more stations than this, the page lists none, and the download has them all. */
const mostListed = 40;

/**
 * @param {{engine: Client, data: DataSet, fit: Fit, name: string, plan: {step: number}}} subject
 * @param {Scores[] | undefined} kept From an earlier run.
 * @param {(found: Scores[]) => unknown} keep
 * @param {number} [threshold] That of the fit's forecast.
 * @returns {Part & {run: () => void}}
 */
export function validation({ engine, data, fit: { model, mean }, name, plan }, kept, keep, threshold) {
  const possible = { horizon: plan.step > 0, station: data.summary.locations > 1 };
  const splits = /** @type {const} */ (["horizon", "station"]).filter((by) => possible[by]);
  const task = createTask();
  const results = h("div", { class: "spread even" });
  const start = button("Cross-validate", run, { class: "button primary" });
  let panels = presentKept(kept, data, name);
  const level = optionalNumber(withUnit("Score the chance of more than", data.recipe?.unit ?? data.units.value), { placeholder: "optional" });
  level.write(panels.length ? panels[0].result.overall.events?.[0].threshold : threshold);
  level.element.addEventListener("input", () => (start.hidden = false));

  function show() {
    fill(results, panels.map((panel) => panel.element));
    start.hidden = panels.length >= splits.length;
  }

  function clear() {
    panels.flatMap((panel) => panel.figures).forEach((figure) => figure.destroy());
    panels = [];
  }

  function run() {
    task.run("Cross-validating", async (watch) => {
      const wanted = level.read() ?? censoredUpTo(data);
      level.write(wanted);
      const [thresholds, isSame] = [wanted === undefined ? undefined : [wanted], wanted === panels[0]?.result.overall.events?.[0].threshold];
      for (const by of splits.slice(isSame ? panels.length : 0)) {
        const found = { ...(await engine.call("crossValidate", { data, model, mean, by, thresholds }, watch)), predictions: undefined };
        if (by === splits[0]) clear();
        panels.push(present(found, data, name));
        await keep(panels.map((panel) => panel.result));
        show();
      }
      show();
      results.focus({ preventScroll: true });
    });
  }

  results.tabIndex = -1;
  show();
  const sources = splits.map((by) => `${splits.length > 1 ? "once " : ""}from the ${by === "horizon" ? "past" : "other stations"} alone`);
  const lead = `Hide a reading, predict it, and compare: ${sources.join(", and ")}. The model’s parameters stay as fitted.`;
  return {
    element: h("div", { class: "validation" }, h("h3", {}, "How good are its predictions?"), h("p", {}, lead), h("div", { class: "fields" }, level.element, start), task.element, results),
    run,
    summary: () => panels.map((panel) => panel.passage),
    destroy() {
      task.cancel();
      clear();
    },
  };
}

/**
 * What cannot be shown, as a damaged import may hold, is left to be worked out again.
 * @param {Scores[] | undefined} kept
 * @param {DataSet} data
 * @param {string} name
 */
function presentKept(kept = [], data, name) {
  try {
    return kept.map((result) => present(result, data, name));
  } catch {
    return [];
  }
}

/**
 * @param {Scores} result
 * @param {DataSet} data
 * @param {string} name Of the data.
 */
function present(result, data, name) {
  const { units } = data;
  const { by, horizons, stations = [], overall, level, conclusion, unit } = result;
  const placeOf = (/** @type {(typeof stations)[number]} */ { place: [x, y, z], name }) => ({ x, y, z, name });
  const title = horizons ? "Forecasts from the past alone" : "Each station from the others";
  /** @type {[string, Score][]} */
  const groups = horizons
    ? horizons.map((score) => [spanOf(units, score.horizon, score.months), score])
    : stations.map((score) => [nameOf(placeOf(score), units), score]);
  /** @type {[string, Score][]} */
  const all = horizons ? groups : [...groups, ["All", overall]];
  const listed = groups.length > mostListed ? all.slice(-1) : all;
  /** @type {(scores: [string, Score][]) => import("../../../ui/download.js").Table} */
  const tableOf = (scores) => ({
    columns: [by, "count", ...measures.flatMap(([key, label]) => [label, `${label} of the baseline`].map((text) => withUnit(text, key === "coverage" ? "" : unit)))],
    rows: scores.map(([label, { count, original }]) => [label, count, ...measures.flatMap(([key]) => [original.model[key], original.baseline[key]])]),
  });
  function save() {
    const { columns, rows } = tableOf(all);
    const where = !horizons && stations.length > 0 && placeColumns(units, placeOf(stations[0]));
    const cellsOf = (/** @type {number} */ i) => (!where ? [] : stations[i] ? where.cellsOf(placeOf(stations[i])) : where.columns.map(() => ""));
    downloadCsv(`${fileName(name)}-by-${by}`, { columns: [...columns, ...(where ? where.columns : [])], rows: rows.map((row, i) => [...row, ...cellsOf(i)]) });
  }
  const first = horizons?.[0] ?? overall;
  const [asModelled, asRead] = [first, first.original].map(({ model }) => formatNumber(model.rmse));
  const prepared = asModelled === asRead ? "" : ` On the prepared scale the RMSE${horizons ? " one step ahead" : ""} is ${asModelled}.`;
  const baseline = `the baseline, ${result.baselineText}`;
  const method = `Coverage is of ${percent(level)} intervals. ${counted(first.count, "reading")} scored, in ${unit || "the original units"}.${prepared} ${result.methodText}.`;
  const plot = horizons ? horizonPlot(horizons, units.time, unit, conclusion) : stationPlot(stations.length ? stations : [overall], unit, conclusion);
  const figure = createFigure({ title: horizons ? "Error by horizon" : "Error by station", aspect: 1.7 });
  figure.show(plot);

  const format = alignedFormat(first.original.model.rmse, 3);
  const head = h("tr", {}, h("th", {}, horizons ? "Ahead" : "Station"), measures.map(([, label]) => h("th", { class: "numeric" }, label)));
  const rows = listed.map(([label, score]) => h("tr", {}, h("th", { scope: "row" }, label), measures.map(([key]) => cellOf(score, key, format))));
  const chances = verification(result);
  const element = h(
    "div",
    {},
    h("h4", {}, title),
    h("p", {}, conclusion),
    figure.element,
    scrollingTable(title, h("thead", {}, head), h("tbody", {}, rows)),
    h("p", { class: "hint" }, `In grey is ${baseline}. ${method}`),
    noticeBoxes(result.notices),
    h("div", { class: "links" }, quietButton(`Download the scores by ${by}`, save)),
    chances?.element,
  );
  const paragraphs = [conclusion, `The comparison is with ${baseline}. ${method}`, ...result.notices.map(({ text }) => text), ...(chances?.paragraphs ?? [])];
  /** @type {Passage} */
  const passage = { title: `Cross-validation by ${by}`, paragraphs, tables: [{ title, table: tableOf(listed) }, ...(chances?.tables ?? [])], plots: [{ title, plot, aspect: 1.7 }, ...(chances?.plots ?? [])] };
  return { element, figures: [figure, ...(chances?.figures ?? [])], passage, result };
}

/**
 * @param {Score} score
 * @param {(typeof measures)[number][0]} key
 * @param {(value: number) => string} format Of an error.
 */
function cellOf({ original: { model, baseline } }, key, format) {
  const text = (/** @type {number} */ value) => (key === "coverage" ? `${Math.round(100 * value)}%` : format(value));
  return h("td", { class: "numeric" }, text(model[key]), " ", h("span", { class: "baseline" }, text(baseline[key])));
}

/** @param {Score[]} scores */
function ceilingOf(scores) {
  return 1.08 * (max(scores, ({ original: { model, baseline } }) => Math.max(model.rmse, baseline.rmse)) || 1);
}

/**
 * @param {NonNullable<Validation["horizons"]>} horizons
 * @param {string | undefined} timeUnit
 * @param {string | undefined} unit
 * @param {string} description
 */
function horizonPlot(horizons, timeUnit, unit, description) {
  const x = horizons.map(({ horizon, months }) => months ?? horizon);
  const style = x.length > 1 ? "line" : "dots";
  return linePlot({
    series: [
      { label: "model", x, y: horizons.map(({ original }) => original.model.rmse), style },
      { label: "baseline", x, y: horizons.map(({ original }) => original.baseline.rmse), style: x.length > 1 ? "dashed" : style },
    ],
    x: { label: withUnit("horizon", horizons[0].months ? "month" : timeUnit) },
    y: { label: withUnit("RMSE", unit), domain: [0, ceilingOf(horizons)] },
    description,
  });
}

/**
 * @param {Score[]} stations
 * @param {string | undefined} unit
 * @param {string} description
 */
function stationPlot(stations, unit, description) {
  const domain = [0, ceilingOf(stations)];
  const [x, y] = [stations.map(({ original }) => original.baseline.rmse), stations.map(({ original }) => original.model.rmse)];
  return linePlot({
    series: [
      { label: "station", x, y, style: "dots", opacity: x.length > mostListed ? 0.5 : 1 },
      { label: "equally good", x: domain, y: domain, style: "dashed" },
    ],
    x: { label: withUnit("RMSE of the baseline", unit), domain },
    y: { label: "RMSE of the model", domain },
    description,
  });
}
