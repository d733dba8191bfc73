/** The recipe of the open data set, and the way to change or undo it. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { keepingFocus } from "../../../ui/focus.js";
import { adopt, originalOf } from "../data/family.js";
import { createTask } from "../task.js";

/** @import { Context, OpenData, Part } from "../types.js" */

/**
 * @param {Context} context
 * @returns {Part}
 */
export function prepareSection(context) {
  const { engine, workspace } = context;
  /** @type {Part | undefined} */
  let editor;
  let shown = "";
  const task = createTask();
  const body = h("div");
  const element = h("section", { class: "prepare", hidden: true }, h("h3", {}, "Preparation"), body, task.element);

  /** @param {OpenData} open */
  async function edit(open) {
    const loading = await task.run("Opening the original values", ({ signal }) =>
      Promise.all([originalOf(context, open, signal), import("./editor.js")]),
    );
    if (!loading || open.id !== shown) return;
    const [original, { recipeEditor }] = loading;
    const close = () => show(workspace.state.get().data);
    editor = recipeEditor(engine, original, {
      onUse: (data) => adopt(context, original.root, data).then(close),
      onClose: close,
    });
    fill(body, editor.element);
    element.classList.add("editing");
    editor.element.querySelector("select")?.focus();
  }

  /** @param {OpenData} open */
  function undo(open) {
    return task.run("Opening the original values", async ({ signal }) => {
      const original = await originalOf(context, open, signal);
      await adopt(context, original.root, original.data);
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
      element.classList.remove("editing");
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
