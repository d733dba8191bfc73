/** Runs `analyse`, and tells of the answer so far. */

import { createStore } from "../../../ui/store.js";
import { originalOf, rootOf } from "../data/family.js";
import { createTask } from "../task.js";
import { openAnalysis, saveAnalysis } from "./keep.js";

/** @import { ResultOf } from "../../../engine/driftfield.js" */
/** @import { Analysis, Context, OpenData } from "../types.js" */

/** @typedef {{from: string, best?: ResultOf<"analyse">}} Run `from` is the data set that was open when it began. */
/** @typedef {ReturnType<typeof createAnalyser>} Analyser */

/** The steps of a recipe that only choose rows, and leave the values as they are. */
const selections = ["select", "without", "holdOut"];

/** @param {Context} context */
export function createAnalyser(context) {
  const { engine, workspace } = context;
  const task = createTask({ queued: true });
  const state = createStore({ run: /** @type {Run | undefined} */ (undefined) });

  /**
   * Analyses the open data set, or what it was made of. Cancel keeps the best answer so far.
   * @param {(open: OpenData) => Promise<{source: OpenData, request: Analysis["request"]}>} plan
   */
  async function start(plan) {
    const open = workspace.state.get().data;
    if (!open) return;
    /** @type {Run} */
    let run = { from: open.id };
    state.set({ run });
    const isCurrent = () => state.get().run === run;
    await task.run("Analysing", async ({ signal, onProgress }) => {
      const { source, request } = await plan(open);
      const data = request.preparation ? (await originalOf(context, source, signal)).data : source.data;
      /** @type {typeof onProgress} */
      const follow = (progress) => {
        onProgress(progress);
        if (progress.best && isCurrent()) state.set({ run: (run = { ...run, best: /** @type {Run["best"]} */ (progress.best) }) });
      };
      const result = await engine.call("analyse", { data, ...request }, { signal, onProgress: follow }).catch((error) => {
        if (signal.aborted && error.best && isCurrent()) return error.best;
        throw error;
      });
      const id = await saveAnalysis(context, source, result, request);
      if (isCurrent() && workspace.state.get().data?.id === open.id) await workspace.open(id);
    });
    if (isCurrent()) state.set({ run: undefined });
  }

  /**
   * @param {OpenData} open
   * @param {Analysis} analysis
   */
  async function sourceOf(open, { source }) {
    return workspace.state.get().dataSets.some(({ id }) => id === source) ? workspace.load(source) : rootOf(workspace, open);
  }

  function abandon() {
    state.set({ run: undefined });
    task.cancel();
  }

  const stop = workspace.state.watch(({ data, dataSets }) => {
    const from = state.get().run?.from;
    if (from && from !== data?.id && !dataSets.some(({ id }) => id === from)) abandon();
  });
  const stopClearing = workspace.state.watch(task.clear, ["data"]);

  return {
    state,
    element: task.element,
    /** Chooses a model for the open data set, and a recipe too unless it has one. */
    analyse: () =>
      start(async (source) => {
        const { recipe } = source.data;
        const isPrepared = recipe?.steps.some(({ kind }) => !selections.includes(kind));
        return { source, request: isPrepared ? { preparation: recipe?.options } : {} };
      }),
    /** Chooses everything again, but for which rows to use. */
    analyseAfresh: () =>
      start(async (open) => {
        const analysis = openAnalysis(workspace);
        const source = analysis ? await sourceOf(open, analysis) : open.data.recipe?.steps.some(({ kind }) => selections.includes(kind)) ? open : await rootOf(workspace, open);
        return { source, request: { holdOutAfter: analysis?.request.holdOutAfter } };
      }),
    /**
     * Repeats the open analysis with a change.
     * @param {Analysis["request"]} change Its overrides join the earlier ones.
     */
    revise: (change) =>
      start(async (open) => {
        const analysis = /** @type {Analysis} */ (openAnalysis(workspace));
        const request = { ...analysis.request, ...change, overrides: { ...analysis.request.overrides, ...change.overrides } };
        if (request.preparation && "holdOutAfter" in change) request.preparation = { ...request.preparation, holdOutAfter: change.holdOutAfter };
        return { source: await sourceOf(open, analysis), request };
      }),
    destroy() {
      stop();
      stopClearing();
      abandon();
    },
  };
}
