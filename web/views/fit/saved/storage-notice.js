import { button, fill, h } from "../../../ui/dom.js";
import { errorSlot, notice } from "../../../ui/notice.js";
import { fullSentence } from "../../../ui/words.js";
import { exportWorkspace } from "./workspace-file.js";

/** @import { Part } from "../types.js" */
/** @import { Workspace, WorkspaceState } from "./workspace.js" */

/**
 * Says when work will not outlast the page.
 * @param {Workspace} workspace
 * @returns {Part}
 */
export function storageNotice(workspace) {
  const element = h("div");
  const problem = errorSlot();
  const retry = button("Try to save again", () => workspace.saveAgain());
  const rescue = button("Export to a file", () => exportWorkspace(workspace).then(problem.clear, problem.show));
  let shown = "";
  /** @param {WorkspaceState} state */
  function render({ notice: passing, refusal, dataSets, fits }) {
    const all = [...dataSets, ...fits];
    const names = all.filter((one) => one.unsaved).map(({ name }) => `“${name}”`);
    const unsaved = names.length ? `Not saved, and kept only until this page closes: ${names.join(", ")}. ${fullSentence(refusal)}` : "";
    const text = [passing, unsaved].filter(Boolean).join(" ");
    [retry.hidden, rescue.hidden] = [!names.length, !all.length];
    if (text !== shown) fill(element, text && notice("warning", text, h("div", { class: "row" }, retry, rescue, problem.element)));
    shown = text;
  }
  return { element, destroy: workspace.state.watch(render) };
}

/**
 * Says so while the browser may clear what is saved.
 * @param {Workspace} workspace
 * @returns {Part}
 */
export function durabilityNote(workspace) {
  const text = "This browser may clear saved work, when it runs short of space or after some days without a visit. Export what you want to keep.";
  const element = h("p", { class: "hint durability" }, text);
  return { element, destroy: workspace.state.watch(({ mayBeCleared, notice: passing }) => (element.hidden = !mayBeCleared || Boolean(passing))) };
}
