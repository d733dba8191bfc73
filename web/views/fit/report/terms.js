import { h } from "../../../ui/dom.js";
import { modelName } from "../slots.js";

/**
 * What each term contributes.
 * @param {import("../types.js").Subject} subject
 */
export function termList({ families, fit, review }) {
  const items = fit.model.terms.map((term, i) => h("li", {}, h("b", {}, modelName(families, [term])), ` ${review.terms[i]}`));
  return h("ol", { class: "term-list" }, items);
}

/**
 * The prevailing winds of each mixture that has several.
 * @param {import("../types.js").Subject} subject
 */
export function windLists({ fit }) {
  return fit.terms.flatMap(({ winds }) => (winds ? h("ol", { class: "term-list" }, winds.map(({ text }, i) => h("li", {}, h("b", {}, `Wind ${i + 1}`), ` ${text}`))) : []));
}
