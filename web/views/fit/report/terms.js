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
