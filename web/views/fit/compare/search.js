/** "Find the best model": fits the usual candidates under one conditioning, and ranks them. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { counted, fullSentence } from "../../../ui/words.js";
import { meanOf } from "../slots.js";
import { createTask } from "../task.js";

/** @import { Fit } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData, Part } from "../types.js" */

/**
 * @param {Context} context
 * @returns {Part}
 */
export function searchSection({ engine, workspace, goTo }) {
  const task = createTask({ queued: true });
  /** @type {OpenData | undefined} The data of the search that is running. */
  let searching;
  const start = button("Find the best model", () => searching ?? search(), { class: "button primary start" });
  const [about, outcome] = [h("p", { class: "lede" }), h("div", { class: "conclusion", role: "status" })];
  const element = h("section", { class: "search" }, about, start, task.element, outcome);

  async function search() {
    const { data: target, fit: shown } = workspace.state.get();
    if (!target) return;
    [searching, start.ariaDisabled] = [target, "true"];
    await task.run("Comparing models", async (watch) => {
      const { fits, ranking, conclusion, methodText, notices, warnings } = await engine.call("compare", { data: target.data, mean: shown && meanOf(shown.fit) }, watch);
      const search = { conclusion, methodText, notices, warnings, candidates: ranking.length };
      const dethroned = winner(target.id);
      if (dethroned) await workspace.annotate(dethroned.id, { search: undefined });
      let best = "";
      // The winner is saved last, so that it is the fit that opens with its data.
      for (const { index, name } of ranking.toReversed()) {
        const details = { search: index === ranking[0].index ? search : undefined };
        const twin = workspace.state.get().fits.find((one) => one.dataSet === target.id && isSame(one.fit, fits[index]));
        if (twin) await workspace.annotate(twin.id, details);
        best = twin?.id ?? (await workspace.addFit({ name, dataSet: target.id, fit: fits[index], details }));
      }
      if (workspace.state.get().data?.id === target.id) await workspace.open(best);
    });
    [searching, start.ariaDisabled] = [undefined, null];
  }

  /** The winner of the latest search on a data set. */
  function winner(id = workspace.state.get().data?.id) {
    return workspace.state.get().fits.find(({ dataSet, details }) => id && dataSet === id && details?.search);
  }

  let told = "";
  const stop = workspace.state.watch(({ data, dataSets, fit }) => {
    element.hidden = !data;
    if (searching && !dataSets.some(({ id }) => id === searching?.id)) task.cancel();
    const mean = fit?.fit.mean.coefficients?.length || fit?.fit.mean.estimated === false ? " Each takes the mean of the open fit." : "";
    fill(
      about,
      "Four kinds of model compete: a symmetric one that cannot drift, a frozen pattern that only drifts, a Lagrangian one " +
        `that drifts and changes, and a sum of two. All end on the same conditioning, so their scores compare.${mean}`,
    );
    const best = winner();
    start.classList.toggle("primary", !best);
    if ((best?.id ?? "") === told) return;
    told = best?.id ?? "";
    const search = best?.details?.search;
    /** @param {"fit" | "check"} chapter */
    const visit = (chapter) => () => task.run("Opening the fit", () => workspace.open(told).then(() => goTo(chapter)));
    fill(
      outcome,
      search && [
        h("p", { class: "lede" }, search.conclusion),
        h("p", { class: "hint" }, `${counted(search.candidates, "candidate")}. ${fullSentence(search.methodText)}`),
        ...noticeBoxes(noticesOf(search)),
        h("div", { class: "row links" }, quietButton("See its estimates", visit("fit")), quietButton("Is it adequate? See its residuals", visit("check"))),
      ],
    );
  });

  return {
    element,
    summary() {
      const search = winner()?.details?.search;
      return search ? [{ title: "The search for the best model", paragraphs: [search.conclusion, ...noticesOf(search).map(({ text }) => text)] }] : [];
    },
    destroy() {
      stop();
      task.cancel();
    },
  };
}

/**
 * Whether a fit that is already saved is the one that a search has just made.
 * @param {Fit} one
 * @param {Fit} other
 */
function isSame(one, other) {
  const [mine, theirs] = [one, other].map((fit) =>
    JSON.stringify([fit.model.terms.map(({ family }) => family).sort(), fit.parameterCount, meanOf(fit), fit.reml, fit.method]),
  );
  return mine === theirs && Math.abs(one.logLikelihood - other.logLikelihood) < 0.05;
}
