/** The list of saved data sets and fits, where each can be reopened, renamed and deleted. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { filePicker } from "../../../ui/fields.js";
import { focused, keepingFocus } from "../../../ui/focus.js";
import { formatScore } from "../../../ui/format.js";
import { errorSlot, notice } from "../../../ui/notice.js";
import { counted, fullSentence } from "../../../ui/words.js";
import { createTask } from "../task.js";
import { durabilityNote } from "./storage-notice.js";
import { exportWorkspace, importWorkspace } from "./workspace-file.js";

/** @import { DataEntry, FitEntry, Part } from "../types.js" */
/** @import { Workspace } from "./workspace.js" */

/** @typedef {{id: string, doing: "rename" | "delete"}} Edit */

const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/**
 * @param {Workspace} workspace
 * @param {(id: string) => Promise<void>} open
 * @returns {Part}
 */
export function library(workspace, open) {
  const problem = errorSlot();
  const [heading, tally] = [h("b"), h("span", { class: "hint" })];
  const transfer = transferRow(workspace);
  const list = h("ul", { class: "shelf" });
  const durability = durabilityNote(workspace);
  const element = h("details", { class: "library" }, h("summary", {}, heading, " ", tally), durability.element, list, problem.element, transfer.element);
  /** @type {Edit | undefined} */
  let editing;
  /** @type {HTMLElement | undefined} It outlasts a change of the list, so that what is typed in it stays. */
  let form;
  /** The list opens by itself when there are more unreadable records than this. */
  let known = 0;

  /** @param {() => Promise<void>} action */
  const attempt = (action) => action().then(problem.clear, problem.show);

  /** @param {Edit | undefined} next */
  function edit(next) {
    [editing, form] = [next, undefined];
    render();
    list.querySelector("input")?.select();
  }

  /** @param {() => Promise<void>} change */
  const finish = (change) => attempt(() => change().then(() => edit(undefined)));

  /**
   * @param {DataEntry | FitEntry} entry
   * @param {string} about
   * @param {number} [dependants] How many fits would go with it.
   */
  function row({ id, name, saved, unsaved }, about, dependants = 0) {
    const stop = () => edit(undefined);
    if (editing?.id === id && editing.doing === "rename") {
      return (form ??= renameForm(id, name, (to) => finish(() => workspace.rename(id, to)), stop));
    }
    if (editing?.id === id) return deleteQuestion(id, `“${name}”`, dependants, () => finish(() => workspace.delete(id)), stop);
    const { data, fit } = workspace.state.get();
    const isOpen = data?.id === id || fit?.id === id;
    const marks = { class: "name", "data-key": `open ${id}`, "aria-current": isOpen && "true" };
    /** @type {(label: string, doing: "rename" | "delete") => HTMLElement} */
    const action = (label, doing) =>
      quietButton(label, () => edit({ id, doing }), { "aria-label": `${label} ${name}`, "data-key": `${doing} ${id}` });
    const when = unsaved ? "not saved" : dates.format(Date.parse(saved) || 0);
    return h(
      "div",
      { class: "item" },
      h("div", {}, button(name, () => attempt(() => open(id)), marks), h("span", { class: "hint" }, `${about} · ${when}`)),
      action("Rename", "rename"),
      action("Delete", "delete"),
    );
  }

  /** @param {FitEntry} entry */
  const fitItem = (entry) => h("li", {}, row(entry, `log-likelihood ${formatScore(entry.fit.logLikelihood)}`));

  function render() {
    const typist = form?.contains(focused(element)) ? focused(element) : undefined;
    const { dataSets, fits, problems, notice: passing } = workspace.state.get();
    const sets = dataSets.toReversed().map((entry) => {
      const own = fits.filter(({ dataSet }) => dataSet === entry.id);
      const about = counted(entry.summary.observations, "observation");
      return h("li", {}, row(entry, about, own.length), own.length > 0 && h("ul", {}, own.map(fitItem)));
    });
    const loose = fits.filter(({ dataSet }) => !dataSets.some(({ id }) => id === dataSet));
    const damaged = problems.map(({ id, text }) => {
      const stop = () => edit(undefined);
      const own = fits.filter(({ dataSet }) => dataSet === id).length;
      if (editing?.id === id) return h("li", {}, deleteQuestion(id, "this record", own, () => finish(() => workspace.delete(id)), stop));
      const remove = quietButton("Delete it", () => edit({ id, doing: "delete" }), { "data-key": `delete ${id}` });
      return h("li", {}, notice("warning", `${fullSentence(text)} `, remove));
    });
    const apart = loose.length > 0 && h("li", {}, h("p", {}, "Fits without their data"), h("ul", {}, loose.map(fitItem)));
    fill(heading, passing ? "Kept for this visit" : "Saved in this browser");
    keepingFocus(element, () => fill(list, sets, apart, damaged));
    // Moving the form into the new list took the focus from it.
    if (typist?.isConnected) typist.focus({ preventScroll: true });
    const counts = [counted(dataSets.length, "data set"), counted(fits.length, "fit"), problems.length > 0 && counted(problems.length, "unreadable record")];
    fill(tally, list.childElementCount ? counts.filter(Boolean).join(", ") : "nothing yet");
    transfer.save.hidden = !dataSets.length && !fits.length;
    if (problems.length > known) element.open = true;
    known = problems.length;
  }

  const stop = workspace.state.watch(render);
  return {
    element,
    destroy() {
      stop();
      durability.destroy();
    },
  };
}

/** @param {Workspace} workspace */
function transferRow(workspace) {
  const task = createTask({ cancellable: false });
  const outcome = h("div", { role: "status" });
  const save = button("Export everything", async () => {
    fill(outcome);
    const skipped = await task.run("Exporting", () => exportWorkspace(workspace));
    fill(outcome, Boolean(skipped?.length) && notice("warning", `The file leaves out what could not be read. ${skipped?.join(" ")}`));
  });
  const picker = filePicker("Workspace file", {}, async ([file]) => {
    fill(outcome);
    fill(outcome, await task.run(`Importing “${file.name}”`, () => importWorkspace(workspace, file)));
  });
  const hint = h("p", { class: "hint" }, "Clearing the browser’s site data removes all of this. A workspace file keeps it, and moves it to another computer.");
  const row = h("div", { class: "row" }, save, button("Import a workspace", () => picker.click()), picker);
  return { save, element: h("div", { class: "transfer" }, row, hint, task.element, outcome) };
}

/**
 * @param {string} id
 * @param {string} name
 * @param {(name: string) => void} rename
 * @param {() => void} stop
 */
function renameForm(id, name, rename, stop) {
  const key = { "data-key": `rename ${id}` };
  const rules = { required: true, pattern: ".*\\S.*", maxlength: 200 };
  const input = h("input", { type: "text", value: name, "aria-label": `New name for ${name}`, ...rules, ...key });
  // Not a form, since a sandboxed frame may not submit one.
  const submit = () => input.reportValidity() && rename(input.value.trim());
  const row = h("div", { class: "item editing" }, input, button("Save", submit, key), quietButton("Cancel", stop, key));
  input.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), submit()));
  row.addEventListener("keydown", (event) => event.key === "Escape" && stop());
  return row;
}

/**
 * @param {string} id
 * @param {string} name
 * @param {number} dependants
 * @param {() => void} remove
 * @param {() => void} stop
 */
function deleteQuestion(id, name, dependants, remove, stop) {
  const question = `Delete ${name}${dependants ? ` and its ${counted(dependants, "fit")}` : ""} for good?`;
  const row = h(
    "div",
    { class: "item editing", role: "group", "aria-label": question },
    h("div", {}, question),
    button("Delete", remove, { class: "button danger" }),
    quietButton("Keep", stop, { "data-key": `delete ${id}` }),
  );
  row.addEventListener("keydown", (event) => event.key === "Escape" && stop());
  return row;
}
