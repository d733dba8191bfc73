/** The menus beside a term's family: whether its velocity varies, and what a mixture is made of. */

import { range } from "d3-array";
import { h } from "../../../ui/dom.js";
import { selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { mixture } from "../slots.js";

/** @import { ResultOf, TermToFit } from "../../../engine/driftfield.js" */

/** @type {[kind: string, label: string][]} */
const kinds = [
  ["", "one velocity"],
  ["space", "velocity varies in space"],
  ["time", "velocity varies in time"],
  ["space-time", "velocity varies in both"],
];

/**
 * @param {TermToFit["flow"]} flow
 * @param {{suffix: string, covariates: string[], dimension: number}} setting The suffix ends the names of its controls.
 * @param {(flow: TermToFit["flow"]) => void} onChange
 */
export function velocityOptions(flow, { suffix, covariates, dimension }, onChange) {
  const kind = selectOf([...kinds, ...(covariates.length >= dimension ? [/** @type {[string, string]} */ (["winds", "follows known winds"])] : [])], { "aria-label": `Velocity${suffix}` });
  const usual = ["u", "v", "w"].slice(0, dimension);
  const winds = usual.map((name, axis) => {
    const menu = selectOf(covariates.map((one) => [one, one]), { "aria-label": `Wind along ${"xyz"[axis]}${suffix}` });
    menu.value = (typeof flow === "object" && flow.covariates[axis]) || covariates.find((one) => one.toLowerCase().startsWith(name)) || covariates[axis];
    return menu;
  });
  kind.value = typeof flow === "object" ? "winds" : (flow ?? "");
  const show = () => winds.forEach((menu) => (menu.hidden = kind.value !== "winds"));
  function changed() {
    show();
    onChange(kind.value === "winds" ? { covariates: winds.map((menu) => menu.value) } : /** @type {TermToFit["flow"]} */ (kind.value || undefined));
  }
  show();
  return h("span", { class: "qualifiers", onchange: changed }, kind, winds);
}

/**
 * @param {Pick<import("../slots.js").Choice, "scale" | "winds">} choice
 * @param {{suffix: string, laws: ResultOf<"laws">}} setting The suffix ends the names of its controls.
 * @param {(choice: Pick<import("../slots.js").Choice, "scale" | "winds">) => void} onChange
 */
export function mixtureOptions({ scale, winds }, { suffix, laws }, onChange) {
  const law = selectOf(laws.map(({ id, name }) => [id, `sizes: ${name}`]), { "aria-label": `Law of sizes${suffix}` });
  const count = selectOf(range(1, mixture.mostWinds + 1).map((one) => [String(one), counted(one, "wind")]), { "aria-label": `Prevailing winds${suffix}` });
  [law.value, count.value] = [String(scale), String(winds)];
  return h("span", { class: "qualifiers", onchange: () => onChange({ scale: law.value, winds: Number(count.value) }) }, law, count);
}
