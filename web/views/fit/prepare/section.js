/** The recipe of the open data set, and the way to change or undo it. */

import { loadExample } from "../../../engine/examples.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { keepingFocus } from "../../../ui/focus.js";
import { createTask } from "../task.js";

/** @import { DataSet, Preparation } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData, Part } from "../types.js" */

/**
 * What a data set was prepared from.
 * @typedef {object} Original
 * @property {OpenData} root The saved data set at the start of the family.
 * @property {DataSet} data The values as they were read.
 * @property {Preparation} options What makes the open data set of them.
 */

/**
 * @param {Context} context
 * @returns {Part}
 */
export function prepareSection({ engine, workspace }) {
  /** @type {Part | undefined} */
  let editor;
  let shown = "";
  const task = createTask();
  const body = h("div");
  const element = h("section", { class: "prepare", hidden: true }, h("h4", {}, "Preparation"), body, task.element);

  /**
   * @param {OpenData} open
   * @param {AbortSignal} signal
   * @returns {Promise<Original>}
   */
  async function originalOf(open, signal) {
    const parent = workspace.state.get().dataSets.find(({ id }) => id === open.details?.parent);
    const root = parent ? await workspace.load(parent.id) : open;
    const options = open.data.recipe?.options ?? {};
    if (root.details?.example) return { root, options, data: await loadExample(engine, root.details.example, { signal, raw: true }) };
    if (!root.data.recipe) return { root, options, data: root.data };
    // The original was deleted. The values can be restored, but not the rows that were left out.
    const kept = root === open ? { ...options, only: undefined, omit: undefined } : options;
    return { root, options: kept, data: await engine.call("prepare", { data: root.data }, { signal }) };
  }

  /**
   * Opens some data as a member of their original's family, which is not saved twice.
   * @param {Original} original
   * @param {DataSet} data
   */
  async function adopt({ root }, data) {
    if (!data.recipe && !root.data.recipe) return workspace.open(root.id);
    const name = `${root.name}, ${data.recipe ? "prepared" : "unprepared"}`;
    const twin = !data.recipe && workspace.state.get().dataSets.find((one) => one.name === name && one.details?.parent === root.id);
    return twin ? workspace.open(twin.id) : workspace.addData(name, data, { parent: root.id });
  }

  /** @param {OpenData} open */
  async function edit(open) {
    const loading = await task.run("Opening the original values", ({ signal }) =>
      Promise.all([originalOf(open, signal), import("./editor.js")]),
    );
    if (!loading || open.id !== shown) return;
    const [original, { recipeEditor }] = loading;
    const close = () => show(workspace.state.get().data);
    editor = recipeEditor(engine, original, {
      onUse: (data) => adopt(original, data).then(close),
      onClose: close,
    });
    fill(body, editor.element);
    editor.element.querySelector("select")?.focus();
  }

  /** @param {OpenData} open */
  function undo(open) {
    return task.run("Opening the original values", async ({ signal }) => {
      const original = await originalOf(open, signal);
      await adopt(original, original.data);
    });
  }

  /** @param {OpenData} open */
  function closedView(open) {
    const steps = open.data.recipe?.steps ?? [];
    const change = button(steps.length ? "Change the recipe" : "Prepare the data", () => edit(open), { "data-key": "edit" });
    if (!steps.length) {
      const advice =
        "The values are as they were read. The models expect the same mean and spread at every place and time, " +
        "so a season or a difference between sites would pass for a long memory.";
      return [h("p", {}, advice), h("div", { class: "row" }, change)];
    }
    return [
      h("ol", { class: "recipe" }, steps.map(({ text }) => h("li", {}, text))),
      h("p", { class: "hint" }, "Models are fitted to the prepared values, and forecasts return to the original units."),
      h("div", { class: "row" }, change, quietButton("Go back to the original values", () => undo(open), { "data-key": "edit" })),
    ];
  }

  /** @param {OpenData | undefined} open */
  function show(open) {
    keepingFocus(element, () => {
      editor?.destroy();
      editor = undefined;
      element.hidden = !open;
      fill(body, open && closedView(open));
    });
  }

  const stop = workspace.state.watch(({ data: open }) => {
    if ((open?.id ?? "") === shown) return;
    shown = open?.id ?? "";
    task.clear();
    show(open);
  });

  return {
    element,
    destroy() {
      stop();
      task.cancel();
      editor?.destroy();
    },
  };
}
