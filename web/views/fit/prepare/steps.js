/** The controls of each step of a recipe, in the order in which the steps are taken. */

import { extent } from "d3-array";
import { fill, h } from "../../../ui/dom.js";
import { field, optionalNumber, selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { dateOf } from "../coordinates.js";
import { covariatesOf } from "../slots.js";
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
  return {
    title: "Keep",
    kinds: ["select"],
    picksRows: true,
    fields: [from.element, to.element, sites?.element],
    read: () => ({ from: from.read(), to: to.read(), ...sites?.read() }),
    write(options) {
      from.write(options.from);
      to.write(options.to);
      sites?.write(options);
    },
  };
}

/** @returns {Control} */
function transform() {
  const kind = selectOf([["", "None"], ["sqrt", "Square root"], ["log", "Logarithm"]]);
  const offset = optionalNumber("After adding", { placeholder: "0" });
  const follow = () => (offset.element.hidden = !kind.value);
  kind.addEventListener("change", follow);
  return {
    title: "Transform",
    kinds: ["sqrt", "log"],
    fields: [field("Function", kind), offset.element],
    read: () => (kind.value ? { transform: /** @type {"sqrt" | "log"} */ (kind.value), offset: offset.read() } : {}),
    write(options) {
      kind.value = options.transform?.replace("none", "") ?? "";
      offset.write(options.offset);
      follow();
    },
  };
}

/**
 * @param {DataSet} data
 * @returns {Control}
 */
function season({ units }) {
  /** @type {[string, string][]} */
  const harmonics = [1, 2, 3, 4, 5, 6].map((count) => [String(count), counted(count, "harmonic")]);
  const kind = selectOf([["", "None"], ...harmonics]);
  if (dateOf(units, 0)) kind.append(h("option", { value: "days" }, "A mean for each date"));
  const period = optionalNumber(`Period in ${units.time ? `${units.time}s` : "units of t"}`, { placeholder: units.time ? "a year" : "" });
  const follow = () => (period.element.hidden = !Number(kind.value));
  kind.addEventListener("change", follow);
  return {
    title: "Season",
    kinds: ["season", "calendarDays"],
    fields: [field("Cycle", kind), period.element],
    read: () => (Number(kind.value) ? { harmonics: Number(kind.value), period: period.read() } : kind.value ? { calendarDays: true } : {}),
    write(options) {
      kind.value = options.calendarDays ? "days" : String(options.harmonics || "");
      period.write(options.period);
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
    write: (options) => boxes.forEach(({ input, name }) => (input.checked = options.regress?.includes(name) ?? false)),
  };
}

/** @returns {Control} */
function level() {
  const means = tickBox("Subtract each site’s mean");
  const scale = selectOf([["", "None"], ["site", "Each site"], ["time", "Each day or time"]]);
  return {
    title: "Standardise",
    kinds: ["siteMeans", "siteScale", "timeScale"],
    fields: [means.element, field("Divide by the spread of", scale)],
    read: () => ({ siteMeans: means.input.checked || undefined, scale: /** @type {"site" | "time"} */ (scale.value) || undefined }),
    write(options) {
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
    kinds: [],
    picksRows: true,
    fields: [last.element, h("p", { class: "hint aside" }, "An earlier end keeps the rest unseen, for an honest test of forecasts.")],
    read: () => ({ trainTo: last.read() }),
    write: (options) => last.write(options.trainTo),
  };
}

/** @param {string} label */
function tickBox(label) {
  const input = h("input", { type: "checkbox" });
  return { input, element: h("label", { class: "check" }, input, label) };
}

/**
 * A date, or a value of t, that reads as nothing while it is one end of the record.
 * @param {string} label
 * @param {DataSet} data
 * @param {0 | 1} end
 */
function momentBox(label, { t, units }, end) {
  const ends = /** @type {number[]} */ (extent(t));
  const days = ends.map((time) => dateOf(units, time)?.toISOString().slice(0, 10));
  if (!days[end] || days[0] === days[1]) return optionalNumber(`${label} t =`, { placeholder: String(ends[end]) });
  const input = h("input", { type: "date", min: days[0], max: days[1] });
  return {
    element: field(label, input),
    read: () => (input.value && input.value !== days[end] ? input.value : undefined),
    write: (/** @type {string | number | undefined} */ value) => void (input.value = String(value ?? days[end])),
  };
}
