/** The controls of each step of a recipe, in the order in which the steps are taken. */

import { fill, h } from "../../../ui/dom.js";
import { field, optionalNumber, selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { covariatesOf } from "../slots.js";
import { momentBox, tickBox } from "./boxes.js";
import { season } from "./season.js";
import { siteChooser } from "./sites.js";

/** @import { DataSet, Preparation, Recipe } from "../../../engine/driftfield.js" */
/** @import { Child } from "../../../ui/dom.js" */

/**
 * @typedef {object} Control
 * @property {string} title
 * @property {string[]} kinds The kinds of step that it makes.
 * @property {Child[]} fields
 * @property {() => Preparation} read Throws if a box holds something else than a number.
 * @property {(options: Preparation) => void} write
 * @property {boolean} [picksRows] Such a control is no part of a preset.
 */

/** @param {DataSet} data */
export function recipeSteps(data) {
  const rows = [keep(data), transform(), season(data), regression(data), level(), training(data)].map((control) => {
    const outcome = h("p", { class: "hint" });
    const element = h("fieldset", {}, h("legend", {}, control.title), h("div", { class: "fields" }, control.fields), outcome);
    return { ...control, outcome, element };
  });
  const treatments = rows.filter(({ picksRows }) => !picksRows);
  return {
    element: h("div", { class: "recipe-steps" }, rows.map(({ element }) => element)),
    /** @returns {Preparation} */
    read: () => Object.assign({}, ...rows.map(({ read }) => read())),
    /** @param {Preparation} options */
    write: (options) => rows.forEach(({ write }) => write(options)),
    /** @param {Preparation} options */
    writeTreatment: (options) => treatments.forEach(({ write }) => write(options)),
    /** @param {Node} control */
    isTreatment: (control) => treatments.some(({ element }) => element.contains(control)),
    /**
     * Says under each control what its steps did.
     * @param {Recipe["steps"]} taken
     */
    explain(taken) {
      for (const { kinds, outcome } of rows) {
        fill(outcome, taken.flatMap(({ kind, text }) => (kinds.includes(kind) ? text : [])).join(" "));
      }
    },
  };
}

/**
 * @param {DataSet} data
 * @returns {Control}
 */
function keep(data) {
  const [from, to] = [momentBox("From", data, 0), momentBox("To", data, 1)];
  const sites = siteChooser(data);
  const named = tickBox("");
  /** @type {Preparation["without"]} */
  let without;
  return {
    title: "Keep",
    kinds: ["select", "without"],
    picksRows: true,
    fields: [from.element, to.element, sites?.element, named.element],
    read: () => ({ from: from.read(), to: to.read(), ...sites?.read(), without: named.input.checked ? without : undefined }),
    write(options) {
      from.write(options.from);
      to.write(options.to);
      sites?.write(options);
      without = options.without;
      named.input.checked = Boolean(without?.length);
      named.element.hidden = !named.input.checked;
      fill(named.element, named.input, `Leave out ${counted(without?.length ?? 0, "named reading")}`);
    },
  };
}

/** @returns {Control} */
function transform() {
  const kind = selectOf([["", "None"], ["sqrt", "Square root"], ["cbrt", "Cube root"], ["log", "Logarithm"], ["power", "A power"], ["normal-scores", "Normal scores"]]);
  const offset = optionalNumber("After adding", { placeholder: "0" });
  const power = optionalNumber("Power", { placeholder: "fitted" });
  const limit = optionalNumber("Censor at or below", { placeholder: "never" });
  limit.element.title = "For dry days, or readings under a detection limit: they say only that the field was no higher.";
  const follow = () => ([offset.element.hidden, power.element.hidden] = [["", "normal-scores"].includes(kind.value), kind.value !== "power"]);
  kind.addEventListener("change", follow);
  return {
    title: "Transform",
    kinds: ["censor", "sqrt", "cbrt", "log", "power", "normal-scores"],
    fields: [field("Function", kind), power.element, offset.element, limit.element],
    read: () => ({
      transform: /** @type {Preparation["transform"]} */ (kind.value || undefined),
      offset: offset.element.hidden ? undefined : offset.read(),
      power: power.element.hidden ? undefined : power.read(),
      censorAt: limit.read(),
    }),
    write(options) {
      kind.value = options.transform?.replace("none", "") ?? "";
      offset.write(options.offset);
      power.write(options.power);
      limit.write(options.censorAt);
      follow();
    },
  };
}

/**
 * @param {DataSet} data
 * @returns {Control}
 */
function regression(data) {
  const boxes = covariatesOf(data).map(([name, label]) => ({ name, ...tickBox(label) }));
  return {
    title: "Regress on",
    kinds: ["regression"],
    fields: boxes.map(({ element }) => element),
    read: () => ({ regress: boxes.filter(({ input }) => input.checked).map(({ name }) => name) }),
    write(options) {
      for (const { input, element, name } of boxes) {
        input.checked = options.regress?.includes(name) ?? false;
        element.hidden = name === "t" && !input.checked; // the trend of the season does that job
      }
    },
  };
}

/** @returns {Control} */
function level() {
  const means = tickBox("Subtract each site’s mean");
  const scale = selectOf([["", "None"], ["site", "Each site"], ["time", "Each day or time"]]);
  /** @type {Preparation["krigeSites"]} It has no control, and stays as it was. */
  let krigeSites;
  return {
    title: "Standardise",
    kinds: ["siteMeans", "siteScale", "timeScale"],
    fields: [means.element, field("Divide by the spread of", scale)],
    read: () => ({
      siteMeans: means.input.checked || undefined,
      scale: /** @type {"site" | "time"} */ (scale.value) || undefined,
      krigeSites: means.input.checked || scale.value === "site" ? krigeSites : undefined,
    }),
    write(options) {
      krigeSites = options.krigeSites;
      means.input.checked = options.siteMeans ?? false;
      scale.value = options.scale?.replace("none", "") ?? "";
    },
  };
}

/**
 * @param {DataSet} data
 * @returns {Control}
 */
function training(data) {
  const last = momentBox("Using the data up to", data, 1);
  return {
    title: "Estimate",
    kinds: ["holdOut"],
    picksRows: true,
    fields: [last.element, h("p", { class: "hint aside" }, "An earlier end keeps the rest from the recipe and the fit, for an honest test of forecasts.")],
    read: () => ({ holdOutAfter: last.read() }),
    write: (options) => last.write(options.holdOutAfter ?? options.trainTo),
  };
}
