/** A table before it becomes a data set: its first rows, the role of each column, and what it reads as. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { field, filePicker, selectOf } from "../../../ui/fields.js";
import { keepingFocus } from "../../../ui/focus.js";
import { messageOf, notice } from "../../../ui/notice.js";
import { counted, sentence } from "../../../ui/words.js";
import { choosers, firstRows, withChoice } from "./choosers.js";
import { gridPicker } from "./grid-picker.js";
import { dataOverview } from "./overview.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Choices, Preview } from "./choosers.js" */

/** @typedef {{name: string, bytes: Uint8Array}} Loaded */
/** @typedef {{name: string, files: Loaded[], sites?: Loaded, sitesName?: string, options: Choices}} Draft */

/** A question with more choices offers them in a list. */
const mostButtons = 60;

/** The engine's own limit, checked first so that a larger file is never loaded. */
const largestFile = 200 * 2 ** 20;

/**
 * @param {File} file
 * @returns {Promise<Loaded>}
 */
export async function loaded(file) {
  if (file.size > largestFile) throw new Error("the file is larger than 200 MB: keep only the columns and the period that you need");
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/**
 * @param {File[]} files
 * @returns {Promise<Draft>}
 */
export async function draftOf(files) {
  if (files.length > 1 && files.reduce((sum, { size }) => sum + size, 0) > largestFile) {
    throw new Error("together the files are larger than 200 MB: keep only the stations and the period that you need");
  }
  const inOrder = files.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  return { name: nameOf(inOrder), files: await Promise.all(inOrder.map(loaded)), options: {} };
}

/** @param {{name: string}[]} files */
export function nameOf([first, ...others]) {
  return others.length > 0 ? `${first.name} and ${counted(others.length, "other file")}` : first.name;
}

/**
 * @param {Draft} draft
 * @returns {import("../../../engine/driftfield.js").ReadOptions}
 */
export function requestOf({ files, sites, options }) {
  const marks = /** @type {string | undefined} */ (options.missing)?.split(/;|,\s|,(?!\d)/);
  return { ...options, files, sites: sites?.bytes, missing: marks?.filter((mark) => mark.trim()) };
}

/**
 * @param {import("../../../engine/client.js").Client} engine
 * @param {Draft} draft It follows the visitor's choices.
 * @param {Preview} first
 * @param {{onUse: (data: DataSet, analyse: boolean) => Promise<unknown>, onDiscard: () => void}} handlers
 */
export function tablePreview(engine, draft, first, { onUse, onDiscard }) {
  let preview = first;
  draft.name = nameOf(draft.files.filter(({ name }) => name !== first.sitesFile));
  let reading = new AbortController();
  /** @type {DataSet | undefined} */
  let data;
  const picker = first.grid && gridPicker(() => draft.options, change);
  const [sitesLine, controls, status] = [h("div"), picker?.element ?? h("div"), h("div")];
  const overview = dataOverview(engine);
  const sitesPicker = filePicker("File of sites", {}, ([file]) => takeSites(file));
  const uses = [button(first.grid ? "Analyse this field" : "Analyse this table", () => accept(true), { class: "button primary start" }), quietButton("Open it without analysing", () => accept(false))];
  const actions = h("div", { class: "row" }, uses, quietButton("Discard", onDiscard));
  const body = [sitesLine, controls, status, overview.element, actions, sitesPicker];
  const hint = first.grid ? "Choose the variable and the part of the file to read." : "Check that each column has the right role, and that the sites lie where they should.";
  const element = h("div", { class: "preview" }, h("h3", {}, draft.name), h("p", { class: "hint" }, hint), body);

  /** @param {boolean} analyse */
  async function accept(analyse) {
    const ready = data;
    data = undefined;
    if (ready) await onUse(ready, analyse);
  }

  /**
   * @param {string} option
   * @param {unknown} value
   */
  function choose(option, value) {
    draft.options = withChoice(draft.options, preview.guess, option, value);
    update();
  }

  /** @param {Choices} changes */
  function change(changes) {
    draft.options = { ...draft.options, ...changes };
    update();
  }

  /** @param {File} [file] */
  async function takeSites(file) {
    try {
      draft.sites = file && (await loaded(file));
    } catch (error) {
      return showError(error);
    }
    for (const role of ["x", "y", "z", "site", "value", "coordinates", "key"]) delete draft.options[role];
    await update();
  }

  /** @param {unknown} error */
  function showError(error) {
    fill(status, notice("error", h("b", {}, "This table cannot be read yet: "), sentence(messageOf(error))));
  }

  function showSites() {
    const replace = quietButton("Change", () => sitesPicker.click(), { "data-key": "sites", "aria-label": "Change the file of sites" });
    const remove = quietButton("Remove", () => takeSites(), { "aria-label": "Remove the file of sites" });
    draft.sitesName = draft.sites?.name ?? draft.files.find(({ name }) => name === preview.sitesFile)?.name;
    fill(sitesLine, draft.sitesName && h("div", { class: "row" }, `The places come from ${draft.sitesName}.`, replace, draft.sites && remove));
  }

  /** @param {NonNullable<Preview["question"]>} question */
  function ask({ option, column = "", text, choices }) {
    const answer = (/** @type {typeof choices[0]} */ { value, option: own = option }) =>
      choose(own, own === "select" ? { ...draft.options.select, [column]: value } : value);
    const list = selectOf([["", "Choose…"], ...choices.map(({ label }, i) => /** @type {[string, string]} */ ([String(i), label]))], {
      onchange: () => answer(choices[Number(list.value)]),
    });
    /** @type {HTMLElement[]} */
    const answers = choices.length > mostButtons ? [field("Answer", list)] : choices.map((choice) => button(choice.label, () => answer(choice)));
    if (option === "sites") answers.push(button("Choose the file of sites", () => sitesPicker.click()));
    else if (option === "x" && !draft.sitesName) answers.push(quietButton("None: add a file of sites", () => sitesPicker.click()));
    return notice(answers.length ? "info" : "error", text, answers.length > 0 && h("div", { class: "row" }, answers));
  }

  /** A value that was kept, though it may be a code, can be left out in one press. */
  function offerToOmit() {
    const suspects = data?.notices.filter(({ code }) => code === "suspect-value").map(({ value }) => String(value)) ?? [];
    const omit = (/** @type {string} */ value) => choose("missing", [draft.options.missing, value].filter(Boolean).join("; "));
    return suspects.length > 0 && h("div", { class: "row" }, suspects.map((value) => button(`Take ${value} to mean missing`, () => omit(value))));
  }

  /**
   * Some questions arise only from all the rows, and so does a time that takes a further column.
   * @param {ReturnType<typeof requestOf>} request
   * @param {AbortSignal} signal
   */
  async function read(request, signal) {
    try {
      data = await engine.call("read", request, { signal });
      if (preview.guess.time && data.columns?.time !== preview.guess.time) show({ ...preview, guess: data.columns ?? preview.guess });
    } catch (error) {
      if (!(error instanceof Error && "code" in error && error.code === "ambiguous")) throw error;
      show(await engine.call("preview", { ...request, whole: true }, { signal }));
      if (!preview.question) throw error;
    }
  }

  /** @param {Preview} next */
  function show(next) {
    preview = next;
    keepingFocus(element, () => {
      showSites();
      if (preview.grid) picker?.show(preview.grid);
      else fill(controls, firstRows(preview), choosers(preview, draft.options, choose));
    });
  }

  /** @param {Preview} [known] */
  async function update(known) {
    reading.abort();
    const { signal } = (reading = new AbortController());
    const request = requestOf(draft);
    data = undefined;
    uses.forEach((one) => (one.disabled = true));
    keepingFocus(element, () => {
      showSites();
      fill(status, h("p", { class: "hint", role: "status" }, "Reading the table…"));
    });
    try {
      show(known ?? (await engine.call("preview", request, { signal })));
      if (!preview.question && !preview.grid?.tooLarge) await read(request, signal);
      fill(status, preview.question ? ask(preview.question) : offerToOmit());
    } catch (error) {
      if (signal.aborted) return;
      showError(error);
    }
    uses.forEach((one) => (one.disabled = !data));
    overview.show(data);
  }

  update(first);
  return {
    element,
    /**
     * Takes a file as that of the sites, if one is being asked for.
     * @param {File} file
     */
    offerSites(file) {
      const wanted = preview.question?.option === "sites";
      if (wanted) takeSites(file);
      return wanted;
    },
    destroy() {
      reading.abort();
      overview.destroy();
      element.remove();
    },
  };
}
