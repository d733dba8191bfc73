/** What a stored model is, in a formula and in words. */

import { familyFormulas } from "driftfield:formulas";
import { fill, h } from "../../ui/dom.js";
import { formulaSlot } from "../../ui/formula.js";
import { entryOf, stretchesOf } from "../model/registry.js";

/** @param {import("../model/state.js").ModelViewOptions} options */
export function aboutModel({ families, store }) {
  const element = h("div", { class: "about" });
  let shown = "";
  const destroy = store.watch(({ model }) => {
    const ids = [...new Set(model.terms.map((term) => term.family))];
    const stretched = stretchesOf(families, model).length > 0;
    const note = stretched && h("p", { class: "hint" }, "That is for round patterns. In a stretched term, A takes the place of I, and a squared length ‖e‖² becomes eᵀA⁻¹e.");
    if (`${ids} ${stretched}` !== shown) fill(element, ids.flatMap((id) => aboutFamily(entryOf(families, id))), note);
    shown = `${ids} ${stretched}`;
  });
  return { element, destroy };
}

/** @param {import("../../engine/driftfield.js").Family} family */
function aboutFamily({ id, name, summary, citation }) {
  const formula = formulaSlot();
  formula.set(familyFormulas[id]);
  return [h("p", {}, h("b", {}, `${name}. `), `${summary} `, h("cite", {}, citation)), formula.element];
}
