/** Two models side by side, on the same axes and colours. */

import { totalVariance } from "../plots/covariance-plot.js";
import { segmented } from "../ui/choice.js";
import { h, quietButton } from "../ui/dom.js";
import { createEditor } from "./model/editor.js";
import { driftOf, entryOf } from "./model/registry.js";
import { modelOn } from "./model/state.js";
import { contourFigure } from "./parts/contour-figure.js";
import { addLagControl } from "./parts/lag-control.js";
import { mountWorkbench, wanted } from "./parts/workbench.js";

/** @import { ModelViewOptions, Side } from "./model/state.js" */

/** @type {{value: Side, label: string}[]} */
const sides = [
  { value: "model", label: "Model A" },
  { value: "other", label: "Model B" },
];

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountCompare(element, options) {
  const { families, store } = options;
  const top = () => Math.max(...sides.map(({ value }) => totalVariance(modelOn(options, value))));
  const figures = sides.map(({ value: side, label }) => {
    const names = () => modelOn(options, side).terms.map((term) => entryOf(families, term.family).name);
    const derived = () => (driftOf(families, store.get().model) === "moving" ? "A without its drift" : "The same as A, which has no drift");
    const caption = () => (side === "other" && !store.get().other ? derived() : names().join(" + "));
    return [label, contourFigure(options, { title: label, side, top, caption, lag: false })];
  });

  const editors = sides.map(({ value: side }) => createEditor(options, { side }));
  const choice = segmented("Model to change", sides, choose);
  /** @param {Side} side */
  function choose(side) {
    choice.set(side);
    editors.forEach((editor, i) => (editor.element.hidden = sides[i].value !== side));
  }
  choose("other");

  const copy = quietButton("Copy A to B", () => store.set({ other: store.get().model }));
  const switcher = h("div", { class: "row" }, choice.element, copy);
  const footer = h("div", { class: "shared-lag" });
  return mountWorkbench(element, {
    kind: "paired",
    figures: Object.fromEntries(figures),
    controls: [{ element: footer }, ...wanted(options, { sides: () => ({ element: switcher }) }), ...editors],
    stops: [addLagControl({ footer }, store, options.shows)],
  });
}
