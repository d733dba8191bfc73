/** Cross-validation: how the model does on readings that it is not shown, beside a naive rule. */

import { max } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { formatNumber, percent, withUnit } from "../../../ui/format.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { scrollingTable } from "../../../ui/tables.js";
import { counted } from "../../../ui/words.js";
import { durationOf, nameOf } from "../coordinates.js";
import { createTask } from "../task.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, Fit, Score, Validation } from "../../../engine/driftfield.js" */
/** @import { Part, Passage, Units } from "../types.js" */

const measures = /** @type {const} */ ([["rmse", "RMSE"], ["mae", "MAE"], ["crps", "CRPS"], ["coverage", "Coverage"]]);
/** With more stations than this, the page lists none, and the download has them all. */
const mostListed = 40;

/**
 * @param {{engine: Client, data: DataSet, fit: Fit, name: string, plan: {step: number}}} subject
 * @returns {Part & {run: () => void}}
 */
export function validation({ engine, data, fit: { model, mean }, name, plan }) {
  const { units } = data;
  const possible = { horizon: plan.step > 0, station: data.summary.locations > 1 };
  const splits = /** @type {const} */ (["horizon", "station"]).filter((by) => possible[by]);
  const task = createTask();
  const results = h("div", { class: "spread even" });
  const start = button("Cross-validate", run, { class: "button primary" });
  /** @type {(ReturnType<typeof present>)[]} */
  let panels = [];

  function run() {
    task.run("Cross-validating", async (watch) => {
      for (const by of splits.slice(panels.length)) {
        panels.push(present(await engine.call("crossValidate", { data, model, mean, by }, watch), units, name));
        fill(results, panels.map((panel) => panel.element));
      }
      start.hidden = true;
      results.focus({ preventScroll: true });
    });
  }

  results.tabIndex = -1;
  const lead = "Hide a reading, predict it, and compare: once from the past alone, and once from the other stations alone. The model’s parameters stay as fitted.";
  return {
    element: h("div", { class: "validation" }, h("h4", {}, "How good are its predictions?"), h("p", {}, lead), start, task.element, results),
    run,
    summary: () => panels.map((panel) => panel.passage),
    destroy() {
      task.cancel();
      panels.forEach((panel) => panel.figure.destroy());
      panels = [];
    },
  };
}

/**
 * @param {Validation} result
 * @param {Units} units
 * @param {string} name Of the data.
 */
function present(result, units, name) {
  const { by, horizons, stations = [], overall, level, conclusion } = result;
  const title = horizons ? "Forecasts from the past alone" : "Each station from the others";
  /** @type {[string, Score][]} */
  const groups = horizons
    ? horizons.map((score) => [durationOf(units, score.horizon), score])
    : stations.map((score) => [nameOf({ x: score.place[0], y: score.place[1], z: score.place[2], name: score.name }), score]);
  /** @type {[string, Score][]} */
  const all = horizons ? groups : [...groups, ["All", overall]];
  const listed = groups.length > mostListed ? all.slice(-1) : all;
  /** @type {(scores: [string, Score][]) => import("../../../ui/download.js").Table} */
  const tableOf = (scores) => ({
    columns: [by, "count", ...measures.flatMap(([, label]) => [label, `${label} of the baseline`])],
    rows: scores.map(([label, s]) => [label, s.count, ...measures.flatMap(([key]) => [s.model[key], s.baseline[key]])]),
  });
  const baseline = `the baseline, ${result.baselineText}`;
  const method = `Coverage is of ${percent(level)} intervals. ${counted((horizons?.[0] ?? overall).count, "reading")} scored, on the scale of the model. ${result.methodText}.`;
  const plot = horizons ? horizonPlot(horizons, units, conclusion) : stationPlot(stations.length ? stations : [overall], units, conclusion);
  const figure = createFigure({ title: horizons ? "Error by horizon" : "Error by station", aspect: 1.7 });
  figure.show(plot);

  const decimals = 2 - Math.floor(Math.log10(overall.model.rmse || 1));
  const head = h("tr", {}, h("th", {}, horizons ? "Ahead" : "Station"), measures.map(([, label]) => h("th", { class: "numeric" }, label)));
  const rows = listed.map(([label, score]) => h("tr", {}, h("th", { scope: "row" }, label), measures.map(([key]) => cellOf(score, key, decimals))));
  const element = h(
    "div",
    {},
    h("h5", {}, title),
    h("p", {}, conclusion),
    figure.element,
    scrollingTable(title, h("thead", {}, head), h("tbody", {}, rows)),
    h("p", { class: "hint" }, `In grey is ${baseline}. ${method}`),
    noticeBoxes(result.notices),
    h("div", { class: "links" }, quietButton(`Download the scores by ${by}`, () => downloadCsv(`${fileName(name)}-by-${by}`, tableOf(all)))),
  );
  const paragraphs = [conclusion, `The comparison is with ${baseline}. ${method}`, ...result.warnings];
  /** @type {Passage} */
  const passage = { title: `Cross-validation by ${by}`, paragraphs, tables: [{ title, table: tableOf(listed) }], plots: [{ title, plot, aspect: 1.7 }] };
  return { element, figure, passage };
}

/**
 * @param {Score} score
 * @param {(typeof measures)[number][0]} key
 * @param {number} decimals The same throughout a table, so that its columns align.
 */
function cellOf({ model, baseline }, key, decimals) {
  /** @param {number} value */
  function format(value) {
    if (key === "coverage") return `${Math.round(100 * value)}%`;
    return decimals > 0 && decimals < 7 ? value.toFixed(decimals) : formatNumber(value);
  }
  return h("td", { class: "numeric" }, format(model[key]), " ", h("span", { class: "baseline" }, format(baseline[key])));
}

/** @param {Score[]} scores */
function ceilingOf(scores) {
  return 1.08 * (max(scores, ({ model, baseline }) => Math.max(model.rmse, baseline.rmse)) || 1);
}

/**
 * @param {NonNullable<Validation["horizons"]>} horizons
 * @param {Units} units
 * @param {string} description
 */
function horizonPlot(horizons, units, description) {
  const x = horizons.map(({ horizon }) => horizon);
  const style = x.length > 1 ? "line" : "dots";
  return linePlot({
    series: [
      { label: "model", x, y: horizons.map(({ model }) => model.rmse), style },
      { label: "baseline", x, y: horizons.map(({ baseline }) => baseline.rmse), style: x.length > 1 ? "dashed" : style },
    ],
    x: { label: withUnit("horizon", units.time) },
    y: { label: withUnit("RMSE", units.value), domain: [0, ceilingOf(horizons)] },
    description,
  });
}

/**
 * @param {Score[]} stations
 * @param {Units} units
 * @param {string} description
 */
function stationPlot(stations, units, description) {
  const domain = [0, ceilingOf(stations)];
  const [x, y] = [stations.map(({ baseline }) => baseline.rmse), stations.map(({ model }) => model.rmse)];
  return linePlot({
    series: [
      { label: "station", x, y, style: "dots", opacity: x.length > mostListed ? 0.5 : 1 },
      { label: "equally good", x: domain, y: domain, style: "dashed" },
    ],
    x: { label: withUnit("RMSE of the baseline", units.value), domain },
    y: { label: "RMSE of the model", domain },
    description,
  });
}
