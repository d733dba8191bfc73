/** A table before it becomes a data set: its first rows, the role of each column, and what it reads as. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { filePicker } from "../../../ui/fields.js";
import { keepingFocus } from "../../../ui/focus.js";
import { messageOf, notice } from "../../../ui/notice.js";
import { sentence } from "../../../ui/words.js";
import { choosers, firstRows, withChoice } from "./choosers.js";
import { dataOverview } from "./overview.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Choices, Preview } from "./choosers.js" */

/** @typedef {{name: string, bytes: Uint8Array}} Loaded */
/** @typedef {Loaded & {sites?: Loaded, options: Choices}} Draft */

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
 * @param {Draft} draft
 * @returns {import("../../../engine/driftfield.js").ReadOptions}
 */
export function requestOf({ bytes, sites, options }) {
  return { ...options, bytes, sites: sites?.bytes, missing: options.missing?.split(/;|,\s|,(?!\d)/).filter((mark) => mark.trim()) };
}

/**
 * @param {import("../../../engine/client.js").Client} engine
 * @param {Draft} draft It follows the visitor's choices.
 * @param {Preview} first
 * @param {{onUse: (data: DataSet, analyse: boolean) => Promise<unknown>, onDiscard: () => void}} handlers
 */
export function tablePreview(engine, draft, first, { onUse, onDiscard }) {
  let preview = first;
  let reading = new AbortController();
  /** @type {DataSet | undefined} */
  let data;
  const [sitesLine, controls, status] = [h("div"), h("div"), h("div")];
  const overview = dataOverview();
  const sitesPicker = filePicker("File of sites", {}, ([file]) => takeSites(file));
  const uses = [button("Analyse this table", () => accept(true), { class: "button primary start" }), quietButton("Open it without analysing", () => accept(false))];
  const actions = h("div", { class: "row" }, uses, quietButton("Discard", onDiscard));
  const body = [sitesLine, controls, status, overview.element, actions, sitesPicker];
  const element = h("div", { class: "preview" }, h("h3", {}, draft.name), h("p", { class: "hint" }, "Check that each column has the right role, and that the sites lie where they should."), body);

  /** @param {boolean} analyse */
  async function accept(analyse) {
    const ready = data;
    data = undefined;
    if (ready) await onUse(ready, analyse);
  }

  /**
   * @param {string} option
   * @param {string} value
   */
  function choose(option, value) {
    draft.options = withChoice(draft.options, preview.guess, option, value);
    update();
  }

  /** @param {File} [file] */
  async function takeSites(file) {
    try {
      draft.sites = file && (await loaded(file));
    } catch (error) {
      return showError(error);
    }
    for (const role of ["x", "y", "z", "site", "value", "coordinates"]) delete draft.options[role];
    await update();
  }

  /** @param {unknown} error */
  function showError(error) {
    fill(status, notice("error", h("b", {}, "This table cannot be read yet: "), sentence(messageOf(error))));
  }

  function showSites() {
    const change = quietButton("Change", () => sitesPicker.click(), { "data-key": "sites", "aria-label": "Change the file of sites" });
    const remove = quietButton("Remove", () => takeSites(), { "aria-label": "Remove the file of sites" });
    fill(sitesLine, draft.sites && h("div", { class: "row" }, `The places come from ${draft.sites.name}.`, change, remove));
  }

  /** @param {NonNullable<Preview["question"]>} question */
  function ask({ option, text, choices }) {
    const answers = choices.map(({ value, label }) => button(label, () => choose(option, value)));
    if (option === "sites") answers.push(button("Choose the file of sites", () => sitesPicker.click()));
    else if (option === "x" && !draft.sites) answers.push(quietButton("None: add a file of sites", () => sitesPicker.click()));
    return notice(answers.length ? "info" : "error", text, answers.length > 0 && h("div", { class: "row" }, answers));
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
      preview = known ?? (await engine.call("preview", request, { signal }));
      keepingFocus(element, () => fill(controls, firstRows(preview), choosers(preview, draft.options, choose)));
      if (!preview.question) data = await engine.call("read", request, { signal });
      fill(status, preview.question && ask(preview.question));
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
