/** What a fit found, from the answer down to its numbers. */

import { button, fill, h } from "../../../ui/dom.js";
import { errorSlot, messageOf, notice } from "../../../ui/notice.js";
import { definitions } from "../../../ui/tables.js";
import { sentence } from "../../../ui/words.js";
import { cautionsOf, doublingWords, methodWords, scoresOf, searchFacts } from "../check/facts.js";
import { downloads } from "../export/downloads.js";
import { subjectOf } from "../slots.js";
import { fittedContours } from "./contours.js";
import { termShares, verdict } from "./drift.js";
import { estimatesTable, paperTable } from "./estimates.js";
import { nextStep } from "./next-step.js";
import { velocityFigure } from "./velocity.js";

/** @import { Model } from "../../../plots/covariance-plot.js" */
/** @import { Context, Fit, OpenData, Part, Subject, Units } from "../types.js" */

/** @typedef {(model: Model, about: {dimension: number, units: Units}) => unknown} Explore */
/** @typedef {import("./next-step.js").Steps & {explore?: Explore, summary?: Part["summary"], brief?: boolean}} Actions `brief` leaves out the tables and the files. */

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
  const clear = () => parts.splice(0).forEach((part) => part.destroy());

  const stop = context.workspace.state.watch(({ fit: entry, data: open }) => {
    element.classList.toggle("found", Boolean(entry));
    const subject = entry ? `${entry.id} ${open?.id}` : "";
    if (subject === shown) return;
    shown = subject;
    clear();
    try {
      const report = entry && buildReport(subjectOf(context, entry, open), open, actions);
      parts = report?.parts ?? [];
      fill(body, report?.blocks);
      fill(announcement, entry && `${entry.name}: ${sentence(verdict(entry.fit)[0])}`);
    } catch (error) {
      fill(body, notice("error", `This fit cannot be shown: ${sentence(messageOf(error))}`));
    }
  });
  return {
    element,
    destroy() {
      stop();
      clear();
    },
  };
}

/**
 * @param {Subject} subject
 * @param {OpenData | undefined} open
 * @param {Actions} actions
 */
function buildReport(subject, open, actions) {
  const { fit, families } = subject;
  const [headline, backing] = verdict(fit);
  const answer = h(
    "div",
    { class: "answer" },
    h("h4", { class: "headline" }, headline.replace(/(\d) /, "$1\u00a0")),
    h("p", { class: "lede" }, backing),
    fit.terms.length > 1 && h("ol", { class: "term-list" }, termShares(families, fit).map(([name, words]) => h("li", {}, h("b", {}, name), words))),
    open && nextStep(subject, open, actions),
    definitions("scores", scoresOf(fit)),
    h("p", { class: "hint" }, methodWords(fit), !fit.warnings.some((text) => /^doubling/i.test(text)) && ` ${doublingWords(fit)}`),
    cautions(fit),
  );
  const contours = fittedContours(subject);
  const opening = h("div", { class: "spread opening-spread" }, answer, contours.element);
  if (actions.brief) return { blocks: [opening], parts: [contours] };
  const velocity = velocityFigure(subject);
  const blocks = [
    opening,
    h(
      "div",
      { class: "spread" },
      h("div", { class: "estimates" }, h("h4", {}, "Estimates"), estimatesTable(subject)),
      h("div", { class: "estimates" }, h("h4", {}, "In the paper’s parameters"), paperTable(subject), velocity?.element),
    ),
    !open && withoutData(fit),
    h("h4", {}, "Take it with you"),
    h("div", { class: "row take-away" }, downloads(subject, actions.summary), actions.explore && toExplorer(subject, actions.explore)),
  ];
  return { blocks, parts: [contours, ...(velocity ? [velocity] : [])] };
}

/** @param {Fit} fit */
function cautions(fit) {
  const items = cautionsOf(fit);
  if (!items.length) return undefined;
  return notice("warning", items.length === 1 ? items[0] : h("ul", {}, items.map((text) => h("li", {}, text))));
}

/** @param {Fit} fit */
function withoutData(fit) {
  const how = "This fit is here without its observations. To check it or forecast from it, load the data and then open the fit’s file again.";
  return h("div", { class: "without-data" }, h("h4", {}, "How the fit was found"), definitions("facts", searchFacts(fit)), notice("info", how));
}

/**
 * @param {Subject} subject
 * @param {Explore} explore
 */
function toExplorer({ fit, units }, explore) {
  const problem = errorSlot();
  const go = async () => explore(fit.model, { dimension: fit.dimension, units });
  return h("div", { class: "contents" }, button("Open in the explorer", () => go().then(problem.clear, problem.show)), problem.element);
}
