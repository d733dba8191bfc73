/** The total over a period and the mean over a box, with intervals from an ensemble. */

import { extent, nice } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { bandMark, linePlot } from "../../../plots/line-plot.js";
import { button, fill, h } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { percent } from "../../../ui/format.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { dateOf, momentOf, timeAxis, valueLabel } from "../coordinates.js";
import { mapPlot, scaleOf, valueLayer } from "../forecast/map-plot.js";
import { centresOf, pointsAt } from "../forecast/points.js";
import { predictionTable } from "../forecast/tables.js";
import { createTask } from "../task.js";
import { regionFields } from "./fields.js";
import { countsFor, gridStage } from "./stage.js";

/** @import { DataSet, ResultOf } from "../../../engine/driftfield.js" */
/** @import { Stage } from "../forecast/forecaster.js" */
/** @import { Part, Passage } from "../types.js" */

/** @typedef {NonNullable<ResultOf<"simulate">["aggregate"]>} Aggregate */

/** The draws, the places along the box's longer side, and the longest period in steps. */
const [members, side, mostSteps] = [100, 20, 62];
const titles = ["Total over the period", "Mean over the box"];
/** @type {[seconds: string, label: string][]} */
const rates = [["", "Amounts, to add as they are"], ["1", "Rates per second"], ["3600", "Rates per hour"], ["86400", "Rates per day"]];

/**
 * @param {import("../forecast/forecaster.js").Forecast} subject
 * @returns {Part}
 */
export function totalsPanel({ engine, data, fit, plan }) {
  const { units } = data;
  const region = regionFields(data, plan, mostSteps);
  const secondsInUnit = (Number(dateOf(units, 1)) - Number(dateOf(units, 0))) / 1000;
  const rate = selectOf(rates);
  rate.value = /(\/h(r|our)?| h(r|our)?(-1|⁻¹))$/.test(data.recipe?.unit ?? units.value ?? "") ? "3600" : "";
  const task = createTask();
  const figures = titles.map((title) => createFigure({ title }));
  const [words, notes] = [h("p", { class: "lede", role: "status" }), h("div", { class: "notes" })];
  const result = h("div", { hidden: true }, words, h("div", { class: "maps" }, figures.map(({ element }) => element)), notes);
  /** @type {Passage[]} */
  let passages = [];

  /** @param {import("../task.js").Watch} watch */
  async function addUp(watch) {
    const { box, times } = region.read();
    const [x, y] = countsFor(box, units, side).map((count, axis) => centresOf(box[axis], count));
    const stage = await gridStage(units, { x, y, t: times.slice(-1) });
    const per = (secondsInUnit && Number(rate.value) / secondsInUnit) || undefined;
    // A rate lasts since the time before it, which a single step would not tell.
    const drawn = per && times.length < 2 ? [times[0] - plan.step, ...times] : times;
    const at = pointsAt({ data, model: fit.model, unknown: plan.unknown }, stage.places, drawn);
    const request = { data, model: fit.model, mean: fit.mean, at, members, seed: 1, aggregate: { from: times[0], per } };
    const { aggregate } = await engine.call("simulate", request, watch);
    if (!aggregate) return;
    const plots = plotsOf(aggregate, stage, data, Boolean(per));
    const method = `From ${members} draws of new readings at ${stage.places.length} evenly spaced places. Each draw keeps its patterns, so the intervals allow for errors that go together.`;
    plots.forEach(({ plot, caption }, i) => {
      figures[i].show(plot);
      figures[i].setCaption(caption);
    });
    fill(words, aggregate.text);
    fill(notes, h("p", { class: "hint" }, method), noticeBoxes(plan.notices));
    result.hidden = false;
    passages = [{ title: "A period and a box", paragraphs: [aggregate.text, method], plots }];
  }

  const go = button("Add it up", () => task.run("Adding up", addUp));
  return {
    element: h("div", {}, h("div", { class: "fields" }, region.elements, secondsInUnit > 0 && field("The values are", rate), go), task.element, result),
    summary: () => passages,
    destroy() {
      task.cancel();
      figures.forEach((figure) => figure.destroy());
    },
  };
}

/**
 * @param {Aggregate} aggregate
 * @param {Stage} stage
 * @param {DataSet} data
 * @param {boolean} isRate
 */
function plotsOf({ total, mean, times, level, unit }, stage, data, isRate) {
  const { units } = data;
  const period = [...new Set([times[0], times[times.length - 1]].map((t) => momentOf(units, t)))].join(" to ");
  const totalUnit = isRate ? undefined : unit;
  const map = mapPlot(stage, valueLayer(total.mean, "expected total", scaleOf(data, true)), { frame: 0, units, label: valueLabel(data), unit: totalUnit });
  const totals = () => predictionTable(stage.places, { times: stage.times, reading: { ...total, level, unit: totalUnit } }, { ...data, valueName: `total ${valueLabel(data)}` });
  const [low = 0, high = 1] = extent([...mean.lower, ...mean.upper]);
  const label = `mean and ${percent(level)} band`;
  const margin = (times[1] - times[0]) / 4 || 1;
  const curve = linePlot({
    series: [{ label, x: times, y: mean.mean, style: times.length > 1 ? "line" : "dots" }],
    x: timeAxis(units, [times[0] - margin, times[times.length - 1] + margin], Array.from(times)),
    y: { label: valueLabel(data, unit), domain: nice(low, high > low ? high : low + 1, 8) },
    description: `The mean over the box from ${period}, with its ${percent(level)} band.`,
    table: () => predictionTable([], { times: Array.from(times), reading: { ...mean, level, unit } }, data),
    overlay: (frame, theme) => [bandMark(times, mean, frame, theme)],
  });
  return [
    { title: titles[0], caption: `The expected total of ${valueLabel(data, totalUnit)}, ${period}. Its CSV has the interval at each place.`, plot: { ...map, table: totals } },
    { title: titles[1], caption: `At each step, with its ${percent(level)} band.`, plot: curve },
  ];
}
