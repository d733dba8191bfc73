/** The profile likelihood of one parameter, on request. */

import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { button, fill, h } from "../../../ui/dom.js";
import { selectOf } from "../../../ui/fields.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { describeSlot } from "../slots.js";
import { createTask } from "../task.js";

/** @import { DataSet, Estimate, Profile } from "../../../engine/driftfield.js" */
/** @import { Part, Passage, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @param {DataSet} data
 * @returns {Part}
 */
export function profilePanel(subject, data) {
  const { engine, fit } = subject;
  const free = fit.estimates.filter((estimate) => !estimate.fixed);
  const choice = selectOf(
    free.map((estimate, i) => [String(i), describeSlot(estimate, subject).fullLabel]),
    { "aria-label": "Parameter to profile" },
  );
  choice.selectedIndex = Math.max(0, free.findIndex((estimate) => describeSlot(estimate, subject).role === "velocity"));
  const task = createTask({ queued: true });
  const finding = h("div", { role: "status" });
  const figure = createFigure({ title: "Profile likelihood", aspect: 1.5 });
  figure.element.hidden = true;
  /** @type {Map<string, NonNullable<Passage["plots"]>[number]>} */
  const drawn = new Map();

  async function compute() {
    const estimate = free[choice.selectedIndex];
    const { term, parameter, index } = estimate;
    const { fullLabel, unit } = describeSlot(estimate, subject);
    const profile = await task.run(`Profiling ${fullLabel}`, (watch) =>
      engine.call("profile", { data, fit, term, parameter, index }, watch),
    );
    if (!profile) return;
    const words = intervalWords(fullLabel, profile, unit);
    fill(finding, words && h("p", {}, words), noticeBoxes(profile.notices));
    const caption = [words, ...profile.notices.map(({ text }) => text)].join(" ").trim();
    figure.element.hidden = false;
    const plot = profilePlot(profile, estimate, fit.logLikelihood, withUnit(fullLabel, unit), caption);
    figure.show(plot);
    drawn.set(fullLabel, { title: `Profile of ${fullLabel}`, caption, plot, aspect: 1.5 });
  }

  const element = h(
    "div",
    { class: "check-panel", hidden: !free.length },
    h("h4", {}, "Is an interval honest?"),
    h("p", {}, "A profile refits the rest of the model at each value of one parameter. It holds where a standard error does not."),
    h("div", { class: "row" }, choice, button("Profile it", compute)),
    task.element,
    figure.element,
    finding,
  );
  return {
    element,
    summary: () => (drawn.size ? [{ title: "Profile likelihoods", plots: [...drawn.values()] }] : []),
    destroy() {
      task.cancel();
      figure.destroy();
    },
  };
}

/**
 * @param {string} name
 * @param {Profile} profile
 * @param {string} unit
 */
function intervalWords(name, { lower, upper }, unit) {
  const [from, to] = [lower, upper].map((end) => (end === undefined ? "" : formatNumber(end, 4)));
  const reach = from && to ? `from ${from} to ${to}` : from ? `upward from ${from}` : `up to ${to}`;
  return (from || to) && `The 95% likelihood interval for ${name} runs ${reach}${unit ? ` ${unit}` : ""}.`;
}

/**
 * @param {Profile} profile
 * @param {Estimate} estimate
 * @param {number} best
 * @param {string} label
 * @param {string} description
 */
function profilePlot({ values, logLikelihoods, cutoff }, estimate, best, label, description) {
  const ends = [values[0], values[values.length - 1]];
  return linePlot({
    series: [
      { label: "profile", x: values, y: logLikelihoods.map((value) => value - best) },
      { label: "95% cut-off", x: ends, y: [-cutoff, -cutoff], style: "dashed" },
      { label: "estimate", x: [estimate.value], y: [0], style: "dots", colour: 0 },
    ],
    x: { label, domain: ends, log: ends[0] > 0 && ends[1] > 100 * ends[0] },
    y: { label: "change in log-likelihood" },
    description: `Profile log-likelihood. ${description}`,
  });
}
