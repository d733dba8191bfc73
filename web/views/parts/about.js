/** What a stored model is, in a formula and in words. */

import { familyFormulas } from "driftfield:formulas";
import { fill, h } from "../../ui/dom.js";
import { formulaSlot } from "../../ui/formula.js";
import { entryOf } from "../model/registry.js";

/** @param {import("../model/state.js").ModelViewOptions} options */
export function aboutModel({ families, store }) {
  const element = h("div", { class: "about" });
  let shown = "";
  const destroy = store.watch(({ model }) => {
    const ids = [...new Set(model.terms.map((term) => term.family))];
    if (String(ids) !== shown) fill(element, ids.flatMap((id) => aboutFamily(entryOf(families, id))));
    shown = String(ids);
  });
  return { element, destroy };
}

/** @param {import("../../engine/driftfield.js").Family} family */
function aboutFamily({ id, name, summary, citation }) {
  const formula = formulaSlot();
  formula.set(familyFormulas[id]);
  return [h("p", {}, h("b", {}, `${name}. `), `${summary} `, h("cite", {}, citation)), formula.element];
}
