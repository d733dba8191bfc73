/** Whether the open fit suits its data, judged by the errors with which it predicts each reading from those before. */

import { createFigure } from "../../../plots/figure.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv } from "../../../ui/download.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { capitalised } from "../../../ui/words.js";
import { placeLabels } from "../coordinates.js";
import { asGiven } from "../data/columns.js";
import { createTask } from "../task.js";
import { lagText } from "./lags.js";
import { createInquiry, mainAxis, siteLabels } from "./parts.js";
import { deltaPlot, memoryPlot, quantilePlot } from "./plots.js";

/** @import { Asymmetry, DataSet, Residuals } from "../../../engine/driftfield.js" */
/** @import { Context, FitEntry, Part, Passage } from "../types.js" */

const aspect = 1.1;

/**
 * @param {Context} context
 * @returns {Part}
 */
export function residualsSection(context) {
  const { data, request } = createInquiry(context);
  const { model } = /** @type {FitEntry} */ (context.workspace.state.get().fit).fit;
  const task = createTask();
  const body = h("div");
  /** @type {import("../../../plots/figure.js").Figure[]} */
  let figures = [];
  /** @type {Passage[]} */
  let passages = [];

  async function check() {
    fill(body);
    const found = await task.run("Checking the residuals", async (watch) => {
      const residuals = await context.engine.call("residuals", { ...request, model }, watch);
      const leftOver = { data: { ...request.data, value: residuals.value }, lags: [1] };
      return { residuals, asymmetry: residuals.symmetry && (await context.engine.call("asymmetry", leftOver, watch).catch(() => undefined)) };
    });
    if (found) show(found.residuals, found.asymmetry);
    else fill(body, button("Check the residuals", () => (checked = check())));
  }

  /**
   * @param {Residuals} residuals
   * @param {Asymmetry | undefined} asymmetry
   */
  function show(residuals, asymmetry) {
    const { conclusion, findings, warnings } = residuals;
    const plots = plotsOf(residuals, asymmetry, data);
    figures = plots.map(({ plot, ...about }) => {
      const figure = createFigure(about);
      figure.show(plot);
      return figure;
    });
    const items = findings.map(({ check: name, passed, text }) =>
      h("div", { class: passed ? "passed" : "failed" }, h("dt", {}, `${capitalised(name)}: ${passed ? "fine" : "amiss"}`), h("dd", {}, text)),
    );
    const download = async () => downloadCsv("residuals", await asGiven(context.engine, data, { residual: residuals.value }));
    const definition = "A residual is the error in predicting a reading from those before it, divided by the size that the model expects of it.";
    fill(
      body,
      h("p", { class: "lede" }, conclusion),
      h("p", {}, definition),
      h("div", { class: "trio" }, figures.map((figure) => figure.element)),
      h("dl", { class: "facts findings" }, items),
      noticeBoxes(residuals.notices),
      h("div", { class: "row links" }, quietButton("Download the residuals", download)),
    );
    passages = [{ title: "Residuals", paragraphs: [conclusion, definition, ...findings.map(({ text }) => text), ...warnings], plots }];
  }

  let checked = check();
  return {
    element: h("section", { class: "residuals" }, h("h3", {}, "Does the model suit the data?"), task.element, body),
    summary: () => checked.then(() => passages),
    destroy() {
      task.cancel();
      figures.forEach((figure) => figure.destroy());
    },
  };
}

/**
 * @param {Residuals} residuals
 * @param {Asymmetry | undefined} asymmetry That of the residuals.
 * @param {DataSet} data
 */
function plotsOf(residuals, asymmetry, { units, sites }) {
  const plots = [{ title: "Spread and shape", caption: "Normal residuals of the right size lie on the line.", plot: quantilePlot(residuals.qq) }];
  if (residuals.autocorrelation.lag.length) {
    const caption = "Each site’s residuals with its later ones. Chance keeps 95% of them inside the band.";
    plots.push({ title: "Memory left over", caption, plot: memoryPlot(residuals, units) });
  }
  if (asymmetry) {
    const axis = residuals.symmetry?.rejected ? mainAxis(residuals.symmetry.direction, units) : 0;
    const plot = deltaPlot({
      x: Array.from([asymmetry.sites.x, asymmetry.sites.y, asymmetry.sites.z][axis] ?? []),
      layers: [{ label: `lag ${lagText(units, asymmetry, 1)}`, colour: 0, observed: asymmetry.lags[0].deltaBar }],
      axis: placeLabels(units)[axis],
      name: "mean δ",
      label: siteLabels(asymmetry.sites, asymmetry.binned ? undefined : sites.names, units),
    });
    plots.push({ title: "Drift left over", caption: "Each site’s asymmetry against the rest. A slope is a drift that the model lacks.", plot });
  }
  return plots.map((one) => ({ ...one, aspect }));
}
