/** What was decided on the way to an answer, and the controls that decide otherwise. */

import { max, min } from "d3-array";
import { h, quietButton } from "../../../ui/dom.js";
import { selectOf } from "../../../ui/fields.js";
import { formatNumber, parseNumber } from "../../../ui/format.js";
import { dateOf, momentOf } from "../coordinates.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Child } from "../../../ui/dom.js" */
/** @import { Analysis, Context } from "../types.js" */
/** @import { Analyser } from "./analyser.js" */

/**
 * @param {string} title
 * @param {Child | Child[]} value
 * @param {string} [reason]
 */
function row(title, value, reason) {
  return h("div", {}, h("dt", {}, title), h("dd", {}, value), reason && h("dd", { class: "hint reason" }, reason));
}

/**
 * @param {Pick<Analysis, "choices"> & Partial<Analysis>} analysis
 * @param {DataSet} data
 * @param {Analyser} [analyser] Without it, nothing can be changed.
 */
export function choicesMade({ choices, request }, data, analyser) {
  const rows = choices.map(({ topic, title, value, label, text, options = [] }) => {
    const isOpen = analyser && options.length > 1 && (topic === "model" || !request?.preparation);
    if (!isOpen) return row(title, label, text);
    const menu = selectOf(options.map((option) => [option.value, option.label]), { "aria-label": title, "data-key": topic });
    menu.value = value;
    menu.addEventListener("change", () => analyser.revise({ overrides: { [topic]: menu.value } }));
    return row(title, menu, text);
  });
  const isSteered = analyser && choices.some(({ given }) => given);
  return [
    h("dl", { class: "choices" }, rows, analyser && data.summary.times > 2 ? holdOutRow(data, analyser) : heldOut(data)),
    isSteered && h("div", { class: "row links" }, quietButton("Let Driftfield make every choice", analyser.analyseAfresh)),
  ];
}

/**
 * The same for a fit that was made by hand.
 * @param {string} name Of the fit.
 * @param {DataSet | undefined} data
 * @param {Context["goTo"]} goTo
 * @param {Analyser} [analyser]
 */
export function choicesByHand(name, data, goTo, analyser) {
  /** @type {(what: string, chapter: "data" | "fit") => Child} */
  const change = (what, chapter) => analyser && quietButton("Change", () => goTo(chapter), { "aria-label": `Change the ${what}` });
  const steps = data?.recipe?.steps.map(({ text }) => text) ?? [];
  return [
    h("dl", { class: "choices" }, data && row("Recipe", [steps.length ? "Prepared" : "The values as read", change("recipe", "data")], steps.join(" ")), row("Model", [name, change("model", "fit")])),
    data && analyser && h("div", { class: "row links" }, quietButton("Let Driftfield make every choice", analyser.analyseAfresh)),
  ];
}

const holdOutTitle = "Hold out after";
const holdOutWords = "Later readings have no part in the recipe or the fit, and only they are scored under Check.";

/** @param {DataSet} data */
function heldOut({ recipe, units }) {
  return recipe?.holdOutAfter !== undefined && row(holdOutTitle, momentOf(units, recipe.holdOutAfter), holdOutWords);
}

/**
 * @param {DataSet} data
 * @param {Analyser} analyser
 */
function holdOutRow({ t, units, recipe }, analyser) {
  const last = recipe?.holdOutAfter;
  const [first, end] = [min(t) ?? 0, max(t) ?? 0];
  const [from, to] = [first, end].map((time) => dateOf(units, time));
  // A record of a few days is parted at a time of day.
  const type = !from || !to ? "text" : Number(to) - Number(from) > 10 * 864e5 ? "date" : "datetime-local";
  const spell = (/** @type {number} */ time) => dateOf(units, time)?.toISOString().slice(0, type === "date" ? 10 : 16) ?? String(time);
  const limits = type === "text" ? { placeholder: `t, up to ${formatNumber(end, 7)}` } : { min: spell(first), max: spell(end) };
  const box = h("input", { type, "aria-label": holdOutTitle, "data-key": "hold-out", value: last !== undefined && spell(last), ...limits });

  function apply() {
    const number = parseNumber(box.value);
    if (box.reportValidity()) analyser.revise({ holdOutAfter: Number.isNaN(number) ? box.value.trim() || undefined : number });
  }
  const go = quietButton("Apply", apply, { hidden: true });
  box.addEventListener("input", () => (go.hidden = box.value === box.defaultValue));
  box.addEventListener("keydown", (event) => event.key === "Enter" && !go.hidden && apply());
  return row(holdOutTitle, [box, go], last === undefined ? "Every reading is used. For an honest test of forecasts, keep the later ones unseen." : holdOutWords);
}
