/** For each parameter of a term, whether it is estimated freely, started at a value, or fixed at one. */

import { range } from "d3-array";
import { h } from "../../../ui/dom.js";
import { numberBox, selectOf } from "../../../ui/fields.js";
import { roundTo } from "../../../ui/format.js";
import { inWords } from "../../../ui/words.js";
import { componentName, entryAt, indicesOf, unitOf } from "../slots.js";

/** @import { TermToFit } from "../../../engine/driftfield.js" */
/** @import { Quantity } from "../slots.js" */
/** @import { Units } from "../types.js" */

/**
 * @typedef {object} Setting
 * @property {number} dimension
 * @property {Units} units
 * @property {(name: string) => unknown} suggest A value with which to fill a parameter's empty boxes.
 */

/**
 * @param {Quantity[]} parameters
 * @param {Setting} setting
 */
export function parameterOptions(parameters, setting) {
  const rows = parameters.map((parameter) => parameterRow(parameter, setting));
  const legend = h("legend");
  return {
    element: h("fieldset", { class: "holds", hidden: !rows.length }, legend, rows.map((row) => row.element)),
    /** @param {string} title */
    setTitle: (title) => (legend.textContent = title),
    /** @returns {Pick<TermToFit, "fixed" | "start">} */
    read() {
      /** @param {string} mode */
      const valuesIn = (mode) => {
        const chosen = rows.filter((row) => row.mode.value === mode);
        return chosen.length ? Object.fromEntries(chosen.map((row) => [row.name, row.read()])) : undefined;
      };
      return { fixed: valuesIn("fixed"), start: valuesIn("start") };
    },
    /** "range fixed", and so on. */
    changes: () =>
      rows.map(({ name, mode }) => mode.value && `${inWords(name)} ${mode.value === "fixed" ? "fixed" : "given a start"}`),
  };
}

/**
 * @param {Quantity} parameter
 * @param {Setting} setting
 */
function parameterRow(parameter, { dimension, units, suggest }) {
  const { name, kind, symbol, meaning } = parameter;
  const words = inWords(name);
  const boxes = indicesOf(parameter, dimension).map((index) => {
    const part = componentName(index, dimension, units);
    return { index, part, ...numberBox(part ? `${words}, ${part}` : words) };
  });
  const values = h(
    "div",
    { class: "row", hidden: true },
    boxes.map(({ part, element }) => h("span", {}, part && `${part} `, element)),
    unitOf(parameter.unit, units),
  );
  const mode = selectOf([["", "Estimate"], ["start", "Start at"], ["fixed", "Fix at"]], { "aria-label": `How to treat ${words}` });
  mode.addEventListener("change", () => {
    values.hidden = !mode.value;
    for (const { index, element } of boxes) {
      const suggestion = entryAt(suggest(name), index);
      if (suggestion !== undefined) element.value ||= String(roundTo(suggestion, kind === "matrix" ? 7 : 4));
    }
  });

  /** @param {...number} index */
  const at = (...index) => boxes[boxes.findIndex((box) => String(box.index) === String(index.toSorted()))].read();
  const axes = range(dimension);
  const readers = {
    scalar: () => at(),
    vector: () => axes.map((i) => at(i)),
    matrix: () => axes.map((i) => axes.map((j) => at(i, j))),
  };
  const label = h("span", { title: meaning }, `${words} `, h("var", {}, symbol));
  return { name, mode, read: readers[/** @type {keyof typeof readers} */ (kind)], element: h("div", { class: "hold" }, label, mode, values) };
}
