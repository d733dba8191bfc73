/** The profile likelihood of one parameter, on request. */

import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { button, fill, h } from "../../../ui/dom.js";
import { selectOf } from "../../../ui/fields.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { describeSlot, flowingTerm } from "../slots.js";
import { createTask } from "../task.js";

/** @import { DataSet, Estimate, Profile } from "../../../engine/driftfield.js" */
/** @import { Part, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @param {DataSet} data
 * @returns {Part}
 */
export function profilePanel(subject, data) {
  const { engine, workspace, id, fit } = subject;
  const free = fit.estimates.filter((estimate) => !estimate.fixed);
  const choice = selectOf(
    free.map((estimate, i) => [String(i), describeSlot(estimate, subject).fullLabel]),
    { "aria-label": "Parameter to profile" },
  );
  /** @param {Estimate} estimate */
  const keyOf = (estimate) => String(fit.estimates.indexOf(estimate));
  /** @returns {Record<string, Profile>} */
  const kept = () => workspace.detailsOf(id)?.profiles ?? {};
  const first = free.find((one) => kept()[keyOf(one)]) ?? free.find((one) => describeSlot(one, subject).role === "velocity");
  choice.selectedIndex = first ? free.indexOf(first) : 0;
  const task = createTask({ queued: true });
  const finding = h("div", { role: "status" });
  const figure = createFigure({ title: "Profile likelihood", aspect: 1.5 });

  /** @param {Estimate} estimate */
  function passageOf(estimate) {
    const profile = kept()[keyOf(estimate)];
    if (!profile) return undefined;
    const { fullLabel, unit } = describeSlot(estimate, subject);
    const words = intervalWords(fullLabel, profile, unit);
    const caption = [words, ...profile.notices.map(({ text }) => text)].join(" ").trim();
    const hasCurve = profile.logLikelihoods.filter(Number.isFinite).length > 1;
    const plot = hasCurve ? profilePlot(profile, estimate, fit.logLikelihood, withUnit(fullLabel, unit), caption) : undefined;
    return { title: `Profile of ${fullLabel}`, words, notices: profile.notices, caption, plot };
  }

  function show() {
    const passage = passageOf(free[choice.selectedIndex]);
    const noCurve = passage && !passage.plot && "The model could not be refitted at other values, so there is no curve to draw.";
    fill(finding, passage && [h("p", {}, passage.words, noCurve), ...noticeBoxes(passage.notices)]);
    figure.element.hidden = !passage?.plot;
    if (passage?.plot) figure.show(passage.plot);
  }

  async function compute() {
    const estimate = free[choice.selectedIndex];
    const { term, parameter, index } = estimate;
    await task.run(`Profiling ${describeSlot(estimate, subject).fullLabel}`, async (watch) => {
      const profile = await engine.call("profile", { data, fit, term, parameter, index }, watch);
      await workspace.annotate(id, { profiles: { ...kept(), [keyOf(estimate)]: profile } });
      choice.selectedIndex = free.indexOf(estimate);
      show();
    });
  }

  function summary() {
    const passages = free.flatMap((estimate) => passageOf(estimate) ?? []);
    const plots = passages.flatMap(({ title, caption, plot }) => (plot ? { title, caption, plot, aspect: 1.5 } : []));
    const paragraphs = passages.flatMap(({ title, caption, plot }) => (plot ? [] : `${title}. ${caption}`));
    return passages.length ? [{ title: "Profile likelihoods", paragraphs, plots }] : [];
  }

  choice.addEventListener("change", show);
  show();
  const element = h(
    "div",
    { class: "check-panel", hidden: !free.length || flowingTerm(fit) !== undefined },
    h("h3", {}, "Is an interval honest?"),
    h("p", {}, "A profile refits the rest of the model at each value of one parameter. It holds where a standard error does not."),
    h("div", { class: "row" }, choice, button("Profile it", compute)),
    task.element,
    figure.element,
    finding,
  );
  return {
    element,
    summary,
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
