/** "Find the best model": fits the usual candidates under one conditioning, and ranks them. */

import { button, fill, h } from "../../../ui/dom.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { counted, fullSentence } from "../../../ui/words.js";
import { meanOf } from "../slots.js";
import { createTask } from "../task.js";

/** @import { Comparison, Fit } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData, Part } from "../types.js" */

/** @typedef {NonNullable<import("../types.js").FitDetails["search"]>} Search */

/**
 * @param {Context} context
 * @returns {Part}
 */
export function searchSection({ engine, workspace }) {
  const task = createTask({ queued: true });
  /** @type {OpenData | undefined} The data of the search that is running. */
  let searching;
  const start = button("Find the best model", () => searching ?? search(), { class: "button start" });
  const [about, outcome] = [h("p"), h("div", { class: "conclusion", role: "status" })];
  const element = h("section", { class: "search" }, h("h3", {}, "Search the usual models"), about, start, task.element, outcome);

  async function search() {
    const { data: target, fit: shown } = workspace.state.get();
    if (!target) return;
    [searching, start.ariaDisabled] = [target, "true"];
    await task.run("Comparing models", async (watch) => {
      let stopped = false;
      const result = await engine.call("compare", { data: target.data, mean: shown && meanOf(shown.fit) }, watch).catch((error) => {
        stopped = watch.signal.aborted && error.best && workspace.state.get().dataSets.some(({ id }) => id === target.id);
        if (stopped) return /** @type {Comparison} */ (error.best);
        throw error;
      });
      const { fits, ranking, conclusion, methodText, notices, warnings } = result;
      const search = { conclusion, methodText, notices, warnings, candidates: ranking.length, stopped: stopped || undefined };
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
    const search = best?.details?.search;
    if (JSON.stringify(search) === told) return;
    told = JSON.stringify(search);
    fill(outcome, search && [h("p", { class: "hint" }, effortOf(search)), ...noticeBoxes(lastingNotices(search))]);
  });

  return {
    element,
    summary() {
      const search = winner()?.details?.search;
      return search ? [{ title: "The search for the best model", paragraphs: [effortOf(search), ...lastingNotices(search).map(({ text }) => text)] }] : [];
    },
    destroy() {
      stop();
      task.cancel();
    },
  };
}

/** @param {Search} search */
function effortOf({ candidates, methodText, stopped }) {
  const count = counted(candidates, "candidate");
  return `${stopped ? `The search was cancelled, and kept the ${count} that it had finished` : `The search fitted ${count}`}. ${fullSentence(methodText)}`;
}

/**
 * Those that do not speak of the ranking, which changes with the table.
 * @param {Search} search
 */
function lastingNotices(search) {
  return noticesOf(search).filter(({ code }) => !code.startsWith("rank"));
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
