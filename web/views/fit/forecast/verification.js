/** Whether a model's chances are honest: its scores beside simple forecasts, a PIT histogram and a reliability diagram. */

import { max } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { rectangle } from "../../../plots/scene.js";
import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity, percent, withUnit } from "../../../ui/format.js";
import { scrollingTable } from "../../../ui/tables.js";
import { counted } from "../../../ui/words.js";

/** @import { Score } from "../../../engine/driftfield.js" */
/** @import { Scores } from "./validation.js" */

/**
 * There is nothing for scores that were stored without these parts.
 * @param {Scores} result
 */
export function verification({ overall, horizons, unit, pitText = "" }) {
  const { original, pit, events: [event] = [] } = overall;
  if (!pit || !original.climatology) return undefined;
  const names = { model: "This model", baseline: horizons ? "Persistence" : "The baseline", climatology: "Climatology", advection: "Plain advection" };
  const title = `Beside simple forecasts, ${horizons ? "over all horizons" : "over all stations"}`;
  const columns = ["Forecast", withUnit("CRPS", unit), ...(event ? ["Brier score", "Skill over it"] : [])];
  const rows = /** @type {(keyof typeof names)[]} */ (Object.keys(names)).flatMap((key) => {
    const [crps, brier, skill] = [original[key]?.crps, event?.brier[key], key === "model" ? undefined : event?.skill[key]];
    return crps === undefined ? [] : [[names[key], formatNumber(crps), ...(event ? [formatNumber(brier ?? NaN), skill === undefined ? "–" : percent(skill)] : [])]];
  });
  const plots = [{ title: "PIT histogram", caption: pitText, plot: pitPlot(pit, pitText), aspect: 1.05 }];
  if (event?.reliability) {
    const caption = `How often a reading passed ${formatQuantity(event.threshold, unit)}, against the chance that it was given. Honest chances lie on the diagonal.`;
    plots.push({ title: "Reliability", caption, plot: reliabilityPlot(event.reliability, event.text ?? ""), aspect: 1.05 });
  }
  const figures = plots.map((one) => {
    const figure = createFigure(one);
    figure.show(one.plot);
    return figure;
  });
  const head = h("tr", {}, columns.map((label, i) => h("th", { class: i > 0 && "numeric" }, label)));
  const body = rows.map(([name, ...numbers]) => h("tr", {}, h("th", { scope: "row" }, name), numbers.map((text) => h("td", { class: "numeric" }, text))));
  const hint = `Lower scores are better.${event ? " Skill is the share of that forecast’s Brier score that the model saves." : ""}`;
  const element = h(
    "details",
    { class: "options", open: Boolean(event) },
    h("summary", {}, "Are its chances honest?"),
    event && h("p", {}, event.text),
    scrollingTable(title, h("thead", {}, head), h("tbody", {}, body)),
    h("p", { class: "hint" }, hint),
    h("div", { class: "pair" }, figures.map((figure) => figure.element)),
  );
  return { element, figures, paragraphs: event?.text ? [event.text] : [], tables: [{ title, table: { columns, rows } }], plots };
}

/**
 * @param {number[]} shares
 * @param {string} description
 */
function pitPlot(shares, description) {
  const width = 1 / shares.length;
  const ends = shares.map((_, i) => [i * width, (i + 1) * width]);
  return linePlot({
    series: [{ label: "calibrated", x: [0, 1], y: [width, width], style: "dashed", colour: 1 }],
    x: { label: "predicted chance of less", domain: [0, 1] },
    y: { label: "share of readings", domain: [0, Math.max(2 * width, 1.1 * (max(shares) ?? 0))] },
    description: `PIT histogram. ${description}`,
    read: (at) => `${percent(shares[Math.max(0, Math.min(shares.length - 1, Math.floor(at / width)))])} of the readings`,
    table: () => ({ columns: ["from", "to", "share"], rows: shares.map((share, i) => [...ends[i].map((end) => Number(end.toFixed(6))), share]) }),
    overlay: ({ x, y }, theme) =>
      shares.map((share, i) => {
        const [left, right] = ends[i].map(x.place);
        return rectangle({ x: left + 0.5, y: y.place(share), width: right - left - 1, height: y.place(0) - y.place(share) }, { fill: theme.series[0], opacity: 0.55 });
      }),
  });
}

/**
 * @param {NonNullable<NonNullable<Score["events"]>[number]["reliability"]>} bins
 * @param {string} description
 */
function reliabilityPlot(bins, description) {
  const domain = [-0.03, 1.03];
  return linePlot({
    series: [
      { label: "readings", x: bins.map(({ chance }) => chance), y: bins.map(({ frequency }) => frequency), style: "dots" },
      { label: "honest", x: [0, 1], y: [0, 1], style: "dashed" },
    ],
    x: { label: "chance given", domain },
    y: { label: "share that passed", domain },
    legend: false,
    description: `Reliability diagram. ${description}`,
    read(at) {
      const { chance, frequency, count } = bins.reduce((one, other) => (Math.abs(other.chance - at) < Math.abs(one.chance - at) ? other : one));
      return `${counted(count, "reading")} had a chance of ${percent(chance)}\n${percent(frequency)} of them passed`;
    },
    table: () => ({ columns: ["chance", "frequency", "count", "lower", "upper"], rows: bins.map((bin) => [bin.chance, bin.frequency, bin.count, bin.lower, bin.upper]) }),
    overlay: ({ at }, theme) => [{ type: "path", lines: bins.map(({ chance, lower, upper }) => [...at(chance, lower), ...at(chance, upper)]), stroke: theme.series[0] }],
  });
}
