/** How the log-likelihood of a fitted model settles as its approximation is given more to condition on. */

import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { button, fill, h } from "../../../ui/dom.js";
import { formatNumber, formatScore } from "../../../ui/format.js";
import { conditioningNoun, meanOf } from "../slots.js";
import { createTask } from "../task.js";

/** @import { Convergence, DataSet, Fit } from "../../../engine/driftfield.js" */
/** @import { Part, Subject } from "../types.js" */

const [title, aspect] = ["Log-likelihood at the estimates", 1.5];

/**
 * @param {Subject} subject
 * @param {DataSet} data
 * @returns {Part}
 */
export function convergencePanel({ engine, workspace, id, fit, review }, data) {
  // The result is kept with the fit, so that an exact value is waited for only once.
  const saved = () => workspace.state.get().fits.find((one) => one.id === id)?.details;
  const task = createTask({ queued: true });
  const finding = h("p", { role: "status", tabindex: -1 });
  const figure = createFigure({ title, aspect });
  const plot = button(fit.doubling ? `Plot it against ${conditioningNoun(fit.method)}` : "Plot the approximations", () => compute(false));
  const exact = button("", () => compute(true));

  /** @param {boolean} exactly */
  async function compute(exactly) {
    const method = fit.doubling && fit.method;
    const request = { data, model: fit.model, mean: meanOf(fit), reml: fit.reml, method, exact: exactly || undefined };
    const result = await task.run("Checking the approximation", (watch) => engine.call("convergence", request, watch));
    if (!result) return;
    result.exact ??= saved()?.exact;
    show(result);
    await workspace.annotate(id, { convergence: result, exact: result.exact });
  }

  /** @param {Convergence} [result] */
  function show(result) {
    // A window is used only on a complete panel, whose exact likelihood is always within reach.
    const inReach = result ? result.exact === undefined && result.exactSeconds !== undefined : fit.method.kind === "window";
    const cost = result?.exactSeconds ? ` (about ${duration(result.exactSeconds)})` : "";
    fill(exact, `Compute the exact likelihood${cost}`);
    figure.element.hidden = !result;
    if (result) {
      const words = resultWords(fit, result);
      fill(finding, words);
      figure.show(convergencePlot(result, words));
    }
    if ([plot, exact].some((one) => one.matches(":focus"))) finding.focus({ preventScroll: true });
    [plot.hidden, exact.hidden] = [Boolean(result), !inReach];
  }

  const element = h(
    "div",
    { class: "check-panel" },
    h("h3", {}, "Is the approximation close?"),
    h("p", {}, review.approximation),
    h("div", { class: "row" }, plot, exact),
    task.element,
    figure.element,
    finding,
  );
  show(saved()?.convergence);
  return {
    element,
    summary() {
      const result = saved()?.convergence;
      if (!result) return [];
      const words = resultWords(fit, result);
      return [{ title: "The approximation", paragraphs: [words], plots: [{ title, plot: convergencePlot(result, words), aspect }] }];
    },
    destroy() {
      task.cancel();
      figure.destroy();
    },
  };
}

/** @param {number} seconds */
function duration(seconds) {
  return seconds < 100 ? `${formatNumber(Math.ceil(seconds))} s` : `${formatNumber(Math.round(seconds / 60))} min`;
}

/**
 * @param {Fit} fit
 * @param {Convergence} result
 */
function resultWords(fit, { kind, counts, logLikelihoods, exact, exactSeconds }) {
  const last = logLikelihoods[logLikelihoods.length - 1];
  const words = [`At ${formatNumber(counts[counts.length - 1])} ${conditioningNoun({ kind })} it is ${formatScore(last)}.`];
  if (exact !== undefined) {
    const gap = exact - fit.logLikelihood;
    const against = fit.doubling ? `, ${formatScore(Math.abs(gap))} ${gap < 0 ? "below" : "above"} the fit’s` : "";
    words.push(`The exact log-likelihood of all ${formatNumber(fit.observations)} observations is ${formatScore(exact)}${against}.`);
  } else if (exactSeconds === undefined) {
    words.push("The exact value is out of reach for data of this size and layout.");
  }
  return words.join(" ");
}

/**
 * @param {Convergence} result
 * @param {string} words
 */
function convergencePlot({ kind, counts, logLikelihoods, exact }, words) {
  const noun = conditioningNoun({ kind });
  const ends = [counts[0], counts[counts.length - 1]];
  /** @type {import("../../../plots/line-plot.js").Series[]} */
  const series = [{ label: kind === "window" ? "window" : "Vecchia", x: counts, y: logLikelihoods }];
  if (exact !== undefined) series.push({ label: "exact", x: ends, y: [exact, exact], style: "dashed" });
  return linePlot({
    series,
    x: { label: noun, log: ends[0] > 0 && ends[1] >= 100 * ends[0] },
    y: { label: "log-likelihood" },
    description: `Log-likelihood against ${noun}. ${words}`,
    overlay: ({ x, y }, theme) => [
      { type: "dots", points: Array.from(counts).flatMap((at, i) => [x.place(at), y.place(logLikelihoods[i])]), radius: 3, fill: theme.series[0] },
    ],
  });
}
