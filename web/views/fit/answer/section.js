/** The answer: the drift, a moving map of the data, and the choices that led there. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { noticesWithCures } from "../report/cures.js";
import { flowingTerm } from "../slots.js";
import { subjectOf } from "../subject.js";
import { choicesByHand, choicesMade } from "./choices.js";
import { openAnalysis } from "./keep.js";
import { verdictLines } from "./verdict.js";

/** @import { DataSet, Fit } from "../../../engine/driftfield.js" */
/** @import { Cure } from "../report/cures.js" */
/** @import { Context, OpenData, Part } from "../types.js" */
/** @import { Analyser, Run } from "./analyser.js" */

const title = "The choices made";
/** The notices on how a fit was computed. They leave the drift as it is, and are shown with the estimates. */
const technical = ["doubling", "doubling-failed", "approximation", "exact-likelihood", "fewer-neighbours", "jitter", "one-time", "unidentified", "provisional"];

/**
 * Shows the open fit, whoever made it, or else the analysis that is running.
 * @param {Context} context
 * @param {{analyser?: Analyser, cure?: (cure: Cure) => unknown, aside?: () => HTMLElement | false}} [actions]
 *   Without them it only shows. `aside` ends the verdict.
 * @returns {Part}
 */
export function answerSection(context, { analyser, cure, aside } = {}) {
  const { engine, workspace, goTo } = context;
  const [verdict, choices, mapPlace] = [h("div", { class: "verdict" }), h("div"), h("div", { class: "map-place" })];
  const why = quietButton("Show why", () => showReasons(!decisions.classList.contains("with-reasons")), { "aria-expanded": "false" });
  const decisions = h("div", { class: "decisions", hidden: true }, h("header", {}, h("h3", {}, title), why), choices);
  const announcement = h("p", { class: "visually-hidden", role: "status" });
  const element = h("section", { class: "result" }, announcement, analyser?.element, h("div", { class: "result-spread" }, verdict, mapPlace, decisions));
  /** @type {Part | undefined} */
  let map;
  let [shown, mapped, turn] = ["", "", 0];
  /** @type {Run | undefined} */
  let running;
  /** @type {string | undefined} The control that began the run, which takes the focus again after it. */
  let changed;
  choices.addEventListener("change", ({ target }) => (changed = /** @type {HTMLElement} */ (target).dataset.key));

  /** @param {boolean} wanted */
  function showReasons(wanted) {
    decisions.classList.toggle("with-reasons", wanted);
    why.setAttribute("aria-expanded", String(wanted));
    fill(why, wanted ? "Hide why" : "Show why");
  }

  /** @param {import("../../../ui/dom.js").Child[]} [rows] */
  function showChoices(rows) {
    decisions.hidden = !rows;
    fill(choices, rows);
  }

  /**
   * @param {string} key
   * @param {DataSet} [data]
   * @param {Fit} [fit]
   */
  async function showMap(key, data, fit) {
    if (key === mapped) return;
    mapped = key;
    const made = data && (await import("../map/moving-map.js").catch((error) => ({ error })));
    if (key !== mapped) return;
    map?.destroy();
    map = data && made && "movingMap" in made ? made.movingMap({ engine, data, fit }) : undefined;
    fill(mapPlace, map?.element, made && "error" in made && failure("The map cannot be shown", made.error));
  }

  /**
   * @param {"none" | "running" | "stopped" | "complete"} state
   * @param {...(import("../../../ui/dom.js").Child | import("../../../ui/dom.js").Child[])} content
   */
  function say(state, ...content) {
    verdict.dataset.state = state;
    fill(verdict, ...content);
    fill(announcement, state !== "running" && verdict.querySelector(".headline")?.textContent);
  }

  /**
   * @param {Run} run
   * @param {OpenData} open
   */
  function showRun({ best }, open) {
    const question = [h("h2", { class: "headline" }, "Does it move?"), h("p", { class: "lede" }, "The data are being screened and prepared, and then several models are fitted, the simplest first.")];
    say("running", best ? [h("p", { class: "standing" }, "The answer so far, which may change. Cancel keeps it."), ...verdictLines(best.drift, "h2")] : question);
    showChoices(best && choicesMade(best, best.data ?? open.data));
    if (!mapped.startsWith(`${open.id} `)) showMap(`${open.id} `, open.data);
  }

  /** @param {Analyser} by */
  function invitation(by) {
    return [
      h("h2", { class: "headline" }, "Does it move?"),
      h("p", { class: "lede" }, "One press screens the data, prepares them, fits several models and says whether the field drifts, which way and how fast."),
      h("div", { class: "row" }, button("Analyse", by.analyse, { class: "button primary start" }), quietButton("Fit a model by hand", () => goTo("fit"))),
    ];
  }

  async function showOpen() {
    const mine = turn;
    const { data: open, fit: entry } = workspace.state.get();
    const analysis = openAnalysis(workspace);
    const subject = entry && (await subjectOf(context, entry, open));
    if (mine !== turn) return;
    const found = subject ?? (analysis && { ...analysis, analysis, data: open?.data });
    showMap(`${open?.id} ${entry?.id ?? ""}`, open?.data, subject && { ...subject.fit, drift: subject.drift });
    if (!found) {
      say("none", open && analyser && invitation(analyser));
      return showChoices();
    }
    const stopped = analysis?.complete === false;
    const finish = analyser && quietButton("Run it to the end", () => analyser.revise({}));
    const standing = stopped && h("p", { class: "standing" }, "Stopped early: this is the best answer until then. ", finish);
    const patterns = subject?.fit.terms[found.drift.term ?? -1]?.patterns?.text;
    const flows = open && !context.embedded && flowingTerm(subject?.fit) !== undefined;
    const closer = flows && h("div", { class: "row links" }, quietButton("See the speed and direction, and download them", () => goTo("fit")));
    const notices = found.notices.filter(({ code, text }) => text !== found.drift.backing && !technical.includes(code));
    say(stopped ? "stopped" : "complete", standing, verdictLines(found.drift, "h2"), patterns && h("p", {}, patterns), closer, noticesWithCures({ ...found, notices }, cure), aside?.());
    verdict.dataset.drift = found.drift.status;
    showChoices(analysis && open ? choicesMade(analysis, open.data, analyser) : choicesByHand(entry?.name ?? "", open?.data, goTo, analyser));
    const controls = /** @type {NodeListOf<HTMLElement>} */ (choices.querySelectorAll("[data-key]"));
    if (changed && document.activeElement === document.body) [...controls].find((one) => one.dataset.key === changed)?.focus({ preventScroll: true });
    changed = undefined;
  }

  function render() {
    const { data: open, fit: entry } = workspace.state.get();
    const started = analyser?.state.get().run;
    const run = open && started?.from === open.id ? started : undefined;
    const key = run ? "" : JSON.stringify([open?.id, entry?.id, openAnalysis(workspace)?.request]);
    if (key === shown && run === running) return;
    [shown, running] = [key, run];
    const mine = ++turn;
    element.classList.toggle("running", Boolean(run));
    if (open && run) return showRun(run, open);
    showOpen().catch((error) => {
      if (mine !== turn) return;
      say("none", failure("This answer cannot be shown", error));
      showChoices();
    });
  }

  const stops = [workspace.state.watch(render), analyser?.state.watch(render)];
  return {
    element,
    async summary() {
      const rows = openAnalysis(workspace)?.choices.map(({ title, label, text }) => [title, label, text]);
      return [...(rows ? [{ title, tables: [{ title, table: { columns: ["Topic", "Choice", "Why"], rows } }] }] : []), ...((await map?.summary?.()) ?? [])];
    },
    destroy() {
      stops.forEach((stop) => stop?.());
      [mapped, turn] = ["", turn + 1];
      map?.destroy();
    },
  };
}
