/** What a fit found, from the answer down to its numbers. */

import { createFigure } from "../../../plots/figure.js";
import { button, fill, h } from "../../../ui/dom.js";
import { errorSlot, failure, notice } from "../../../ui/notice.js";
import { definitions } from "../../../ui/tables.js";
import { sentence } from "../../../ui/words.js";
import { sizesPanel } from "../../sizes/plots.js";
import { verdictLines } from "../answer/verdict.js";
import { methodWords, scoresOf, searchFacts } from "../check/facts.js";
import { summaryOf } from "../export/summary.js";
import { takeAway } from "../export/take-away.js";
import { steady } from "../slots.js";
import { subjectOf } from "../subject.js";
import { flowPart } from "../velocity/part.js";
import { fittedContours } from "./contours.js";
import { noticesWithCures } from "./cures.js";
import { estimatesTable, paperTable } from "./estimates.js";
import { nextStep } from "./next-step.js";
import { stretchPassage, stretchWords } from "./stretch.js";
import { termList } from "./terms.js";
import { velocityPassage } from "./velocity.js";

/** @import { Model } from "../../../engine/driftfield.js" */
/** @import { Context, Part, Subject, Units } from "../types.js" */

/** @typedef {(model: Model, about: {dimension: number, units: Units}) => unknown} Explore */
/** @typedef {import("./next-step.js").Steps & {explore?: Explore, cure?: (cure: import("./cures.js").Cure) => unknown, summary?: Part["summary"], brief?: boolean}} Actions `brief` leaves out the tables and the files. */

const aboutSizes =
  "In a cascade each size of pattern has a velocity of its own. The drift is their mean, weighted by variance, " +
  "and the velocity among the estimates is that of the largest patterns.";

/**
 * @param {Context} context
 * @param {Actions} actions
 * @returns {Part}
 */
export function reportSection(context, actions) {
  let shown = "";
  /** @type {Part[]} */
  let parts = [];
  const [body, announcement] = [h("div"), h("p", { class: "visually-hidden", role: "status" })];
  const element = h("section", { class: "report" }, announcement, body);
  /** Counts clearings, so that a review that arrives after one is dropped. */
  let turn = 0;

  function clear() {
    turn++;
    parts.splice(0).forEach((part) => part.destroy());
  }

  const stop = context.workspace.state.watch(async ({ fit: entry, data: open }) => {
    const key = entry ? `${entry.id} ${open?.id}` : "";
    if (key === shown) return;
    shown = key;
    clear();
    // The last report's room is kept for the next, so that the page does not jump while the engine reviews it.
    body.style.minHeight = entry ? `${body.offsetHeight}px` : "";
    element.classList.remove("found");
    fill(body);
    if (!entry) return void fill(announcement);
    const mine = turn;
    try {
      const subject = await subjectOf(context, entry, open);
      if (mine !== turn) return;
      const report = buildReport(subject, actions);
      parts = report.parts;
      fill(body, report.blocks);
      fill(announcement, `${entry.name}: ${sentence(subject.drift.headline)}`);
    } catch (error) {
      if (mine !== turn) return;
      fill(body, failure("This fit cannot be shown", error));
    }
    body.style.minHeight = "";
    element.classList.add("found");
  });
  return {
    element,
    summary: () => summaryOf(parts),
    destroy() {
      stop();
      clear();
    },
  };
}

/**
 * @param {Subject} subject
 * @param {Actions} actions
 */
function buildReport(subject, actions) {
  const { fit, drift } = subject;
  const [warnings, notes] = ["warning", "note"].map((level) =>
    noticesWithCures({ ...subject, notices: subject.notices.filter((one) => one.level === level && one.text !== drift.backing) }, actions.cure),
  );
  const answer = h(
    "div",
    { class: "answer", "data-drift": drift.status },
    verdictLines(drift, "h3"),
    warnings,
    fit.terms.length > 1 && termList(subject),
    fit.terms.flatMap(({ flow }) => (flow?.status === "none" ? h("p", { class: "lede" }, flow.text) : [])),
    stretchWords(subject),
    nextStep(subject, actions),
    definitions("scores", scoresOf(fit)),
    h("p", { class: "hint" }, methodWords(fit)),
    notes,
  );
  const contours = fittedContours(subject);
  const flow = actions.brief ? undefined : flowPart(subject);
  // A map of the velocity says more than contours at its mean.
  const [first, second] = flow && fit.dimension > 1 ? [flow.map, contours.element] : [contours.element];
  const opening = h("div", { class: "spread opening-spread" }, answer, first);
  if (actions.brief) return { blocks: [opening], parts: [contours] };
  const sizes = fit.terms.flatMap(({ patterns, drift: own }) => (patterns ? sizesPanel(patterns, own?.speed) : []));
  const ellipses = [stretchPassage(subject) ?? [], velocityPassage(subject) ?? []].flat().map((passage) => {
    const figure = createFigure(passage);
    figure.show(passage.plot);
    return figure;
  });
  const blocks = [
    opening,
    flow && h("div", { class: "spread opening-spread" }, flow.element, second),
    sizes.length > 0 && h("div", { class: "by-size" }, h("h3", {}, "Patterns by size"), h("p", { class: "hint" }, aboutSizes), sizes.map((panel) => panel.element)),
    h(
      "div",
      { class: "spread" },
      h("div", { class: "estimates" }, h("h3", {}, "Estimates"), estimatesTable(subject)),
      h("div", { class: "estimates" }, h("h3", {}, "In the paper’s parameters"), paperTable(subject), ellipses.map((figure) => figure.element)),
    ),
    !subject.data && withoutData(subject),
    takeAway(subject, actions.summary, actions.explore && toExplorer(subject, actions.explore)),
  ];
  return { blocks, parts: [contours, ...(flow ? [flow] : []), ...sizes, ...ellipses] };
}

/** @param {Subject} subject */
function withoutData(subject) {
  const how = "This fit is here without its observations. To check it or forecast from it, load the data and then open the fit’s file again.";
  return h("div", { class: "without-data" }, h("h3", {}, "How the fit was found"), definitions("facts", searchFacts(subject)), notice("info", how));
}

/**
 * @param {Subject} subject
 * @param {Explore} explore
 */
function toExplorer({ fit, units }, explore) {
  const problem = errorSlot();
  const go = async () => explore(steady(fit.model), { dimension: fit.dimension, units });
  return h("div", { class: "contents" }, button("Open in the explorer", () => go().then(problem.clear, problem.show)), problem.element);
}
