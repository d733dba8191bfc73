/** What the panels of the diagnosis share. */

import { fill, h } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { messageOf, notice, noticeBoxes } from "../../../ui/notice.js";
import { coalesce } from "../../../ui/schedule.js";
import { fullSentence } from "../../../ui/words.js";
import { nameOf } from "../coordinates.js";
import { cellsOf } from "../map/cells.js";
import { meanOf, modelName } from "../slots.js";

/** @import { DataSet, Notice } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData } from "../types.js" */

/** @typedef {ReturnType<typeof createInquiry>} Inquiry */

/**
 * The open data and fit, and the way to ask the engine about them until the section ends.
 * @param {Context} context
 */
export function createInquiry({ engine, families, workspace, embedded }) {
  const { data: open, fit: entry } = workspace.state.get();
  const { data } = /** @type {OpenData} */ (open);
  const ending = new AbortController();
  const { x, y, z, t, value, censored, covariates, units } = data;
  const request = { data: { x, y, z, t, value, censored, covariates, units }, mean: entry && meanOf(entry.fit) };
  return {
    data,
    request,
    embedded,
    model: entry?.fit.model,
    gridded: () => cellsOf(engine, data),
    modelName: entry && modelName(families, entry.fit.model.terms),
    /** @type {Context["engine"]["call"]} */
    ask: (operation, args) => engine.call(operation, args, { signal: ending.signal }),
    end: () => ending.abort(),
  };
}

/**
 * Runs a computation whenever asked, one run at a time. Its element shows its notices, or why it failed.
 * @param {HTMLElement[]} figures Marked busy meanwhile, and hidden if there has never been a result.
 * @param {() => Promise<Notice[]>} compute Shows its result, and returns its notices.
 */
export function createRunner(figures, compute) {
  const element = h("div");
  let succeeded = false;
  /** @type {Promise<unknown>} */
  let done = Promise.resolve();
  const run = coalesce(async () => {
    figures.forEach((figure) => (figure.ariaBusy = "true"));
    try {
      fill(element, noticeBoxes(await compute()));
      succeeded = true;
    } catch (error) {
      fill(element, notice("warning", fullSentence(messageOf(error))));
    }
    for (const figure of figures) [figure.ariaBusy, figure.hidden] = ["false", !succeeded];
  });
  return {
    element,
    run() {
      done = Promise.all([done, run()]);
    },
    /** Resolves once the runs asked for so far have ended. */
    done: () => done,
  };
}

/**
 * Names sites by the data's names where it has them, and by their places otherwise.
 * @param {{x: ArrayLike<number>, y?: ArrayLike<number>, z?: ArrayLike<number>}} sites
 * @param {string[] | undefined} names
 * @param {DataSet["units"]} units
 * @returns {(site: number) => string}
 */
export function siteLabels({ x, y, z }, names, units) {
  return (i) => nameOf({ x: x[i], y: y?.[i], z: z?.[i], name: names?.[i] }, units);
}

/**
 * A menu of sites, for those who cannot press a map.
 * @param {string} title
 * @param {number} count
 * @param {(site: number) => string} label
 * @param {(site: number) => void} onChoose
 */
export function siteMenu(title, count, label, onChoose) {
  const choices = Array.from({ length: count }, (_, i) => /** @type {[string, string]} */ ([String(i), label(i)]));
  const { compare } = new Intl.Collator("en", { numeric: true });
  const select = selectOf(choices.sort((a, b) => compare(a[1], b[1])), { onchange: () => onChoose(Number(select.value)) });
  return { element: field(title, select), set: (/** @type {number} */ site) => (select.value = String(site)) };
}

/**
 * The axis that lies most along a direction.
 * @param {number[]} direction
 * @param {DataSet["units"]} units
 */
export function mainAxis(direction, { kmPerUnit }) {
  const sizes = direction.map((part, axis) => Math.abs(part) * (kmPerUnit?.[axis] ?? 1));
  return sizes.indexOf(Math.max(...sizes));
}
