/** Edits a recipe, and shows what it does to the values as it changes. */

import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { messageOf, notice } from "../../../ui/notice.js";
import { coalesce } from "../../../ui/schedule.js";
import { sentence } from "../../../ui/words.js";
import { beforeAndAfter } from "./figures.js";
import { recipeSteps } from "./steps.js";

/** @import { DataSet, Preparation } from "../../../engine/driftfield.js" */
/** @import { Part } from "../types.js" */

/** @typedef {NonNullable<Preparation["preset"]> | "none" | ""} Choice A preset, no steps, or whatever the controls say. */

/** @type {[Choice, string][]} */
const presets = [
  ["", "Your own steps"],
  ["none", "No preparation"],
  ["wind", "The paper’s wind"],
  ["wind-anomalies", "The paper’s wind, less site means"],
  ["temperature", "The paper’s temperatures"],
  ["forecast", "Standardised anomalies, to forecast"],
];

/**
 * @param {import("../../../engine/client.js").Client} engine
 * @param {import("../data/family.js").Original} original
 * @param {{onUse: (data: DataSet) => Promise<unknown>, onClose: () => void}} handlers
 * @returns {Part}
 */
export function recipeEditor(engine, { data: raw, options }, { onUse, onClose }) {
  const life = new AbortController();
  const { signal } = life;
  /** @type {DataSet | undefined} What the controls now make, once that is known. */
  let prepared;
  let edits = 0;
  /** @type {Choice} */
  let wantedPreset = "";

  const preset = selectOf(presets, { onchange: () => changed(chosen()) });
  const chosen = () => presets[preset.selectedIndex]?.[0] ?? "";
  const steps = recipeSteps(raw);
  const figures = beforeAndAfter(raw);
  const problem = h("div");
  const use = button("Use the prepared data", accept, { class: "button primary" });
  const controls = h("div", {}, field("Recipe", preset), steps.element, problem, h("div", { class: "row" }, use, quietButton("Cancel", onClose)));
  const element = h("div", { class: "recipe-editor" }, controls, figures.element);

  /** @param {Choice} name */
  function changed(name) {
    [wantedPreset, prepared, use.ariaDisabled, element.ariaBusy] = [name, undefined, "true", "true"];
    edits++;
    refresh();
  }

  /**
   * @param {Exclude<Choice, "">} name
   * @returns {Promise<Preparation>}
   */
  async function spelledOut(name) {
    return name === "none" ? {} : engine.call("preset", { data: raw, preset: name }, { signal });
  }

  const refresh = coalesce(async () => {
    const edit = edits;
    try {
      const spelled = wantedPreset && (await spelledOut(wantedPreset));
      if (edit !== edits) return;
      if (spelled) steps.writeTreatment(spelled);
      const name = chosen();
      const named = name === "" || name === "none" ? undefined : name;
      const result = await engine.call("prepare", { data: raw, preset: named, valueUnit: options.valueUnit, ...steps.read() }, { signal });
      if (edit !== edits) return;
      [prepared, use.ariaDisabled] = [result, null];
      fill(problem);
    } catch (error) {
      if (signal.aborted || edit !== edits) return;
      fill(problem, notice("error", h("b", {}, "This recipe cannot be applied: "), sentence(messageOf(error))));
    }
    steps.explain(prepared?.recipe?.steps ?? []);
    figures.show(prepared);
    element.ariaBusy = "false";
    if (accepting) accept();
  });

  /** A press that comes while the last edit is still being worked out waits for it. */
  let accepting = false;
  async function accept() {
    const ready = prepared;
    accepting = element.ariaBusy === "true";
    prepared = undefined;
    if (ready) await onUse(ready);
  }

  steps.element.addEventListener("change", ({ target }) => {
    if (steps.isTreatment(/** @type {Node} */ (target))) preset.value = "";
    changed("");
  });
  steps.write(options);
  preset.value = options.preset ?? (Object.keys(options).length ? "" : "none");
  changed("");

  return {
    element,
    destroy() {
      life.abort();
      figures.destroy();
    },
  };
}
