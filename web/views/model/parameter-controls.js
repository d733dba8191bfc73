/** Controls for any list of registry parameters. */

import { fill, h } from "../../ui/dom.js";
import { formatUnit, roundTo } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { inWords } from "../../ui/words.js";
import { coordinatesOf } from "./coordinates.js";
import { unitSize } from "./registry.js";

/** @import { Parameter } from "../../engine/driftfield.js" */
/** @import { Setting, Values } from "./registry.js" */

/** @typedef {Setting & {units: import("../../ui/format.js").Units}} Scales */

/**
 * @param {(patch: Values) => Promise<unknown>} check Sees a change that may lie outside the domain. Its control shows a rejection.
 * @param {(patch: Values) => void} commit
 * @param {{unfolded?: boolean}} [look] Whether the controls of an optional parameter are in sight even while it is left out.
 */
export function parameterList(check, commit, { unfolded = false } = {}) {
  const element = h("div");
  let layout = "";
  /** @type {ReturnType<typeof controlsOf>[]} */
  let groups = [];

  /** @type {(patch: Values, doubtful: boolean) => Promise<void>} */
  async function change(patch, doubtful) {
    const built = layout;
    if (doubtful) await check(patch);
    if (layout === built) commit(patch);
  }

  return {
    element,
    /**
     * @param {unknown} owner Says whose parameters these are. The controls are made afresh for another owner or other scales.
     * @param {Parameter[]} parameters
     * @param {Values} values
     * @param {Scales} scales
     * @returns {boolean} Whether they were made afresh.
     */
    show(owner, parameters, values, scales) {
      const before = layout;
      layout = JSON.stringify([owner, scales.dimension, scales.extent, scales.units]);
      if (layout !== before) {
        groups = parameters.map((parameter) => controlsOf(parameter, scales, change, unfolded));
        fill(element, groups.map((group) => group.element));
      }
      for (const group of groups) group.set(values);
      return layout !== before;
    },
  };
}

/**
 * Some controls under the name and the meaning of what they set.
 * @param {{name: string, meaning: string, symbol?: string, unit?: string, role?: string}} about
 * @param {...HTMLElement} rows
 */
export function parameterBox({ name, meaning, symbol, unit, role }, ...rows) {
  const heading = [h("b", {}, name), " ", symbol && h("var", {}, symbol), unit && h("small", {}, unit)];
  return h("div", { class: "parameter", "data-role": role }, h("p", {}, heading, " ", h("span", { class: "hint" }, meaning)), rows);
}

/**
 * @param {Parameter} parameter
 * @param {Scales} scales
 * @param {(patch: Values, doubtful: boolean) => unknown} change
 * @param {boolean} unfolded
 */
function controlsOf(parameter, { dimension, extent, units }, change, unfolded) {
  const { slider, domain } = parameter;
  const [min, max] = [slider.min, slider.max].map((end) => roundTo(end * unitSize(parameter, extent), 6));
  const reach = { ...slider, min: domain.atLeastDimension ? dimension : min, max };
  const name = inWords(parameter.name);
  const { parts, split, join, brief, loose = false } = coordinatesOf(parameter, dimension);
  /** @type {number[]} */
  let numbers = [];
  const controls = parts.map(({ label, range, turns }, i) =>
    numberControl({
      name: label ? `${name} ${label}` : name,
      label: turns ? `${label}°` : label,
      range: range?.(reach) ?? reach,
      onInput(value, typed) {
        if (turns) numbers = numbers.with(i, value);
        return change({ [parameter.name]: join(numbers.with(i, value)) }, typed || loose);
      },
    }),
  );
  const box = parameterBox({ ...parameter, name, unit: formatUnit(parameter.unit, units) }, ...controls.map((control) => control.element));
  const fold = brief && folded(box, unfolded);
  return {
    element: fold?.element ?? box,
    /** @param {Values} values */
    set(values) {
      numbers = split(values[parameter.name], numbers);
      controls.forEach((control, i) => control.set(numbers[i]));
      if (brief) fold?.set(brief(numbers), parameter.name in values);
    },
  };
}

/**
 * Folds the box of an optional parameter away to one line, which is its name and its value in brief.
 * It unfolds when the parameter gets a value.
 * @param {HTMLElement} box
 * @param {boolean} open
 */
function folded(box, open) {
  const value = h("span", { class: "brief" });
  const element = h("details", { class: "parameter", open }, h("summary", {}, ...box.querySelectorAll("b, var"), value), ...box.children);
  let wasGiven = false;
  return {
    element,
    /** @type {(text: string, given: boolean) => void} */
    set(text, given) {
      fill(value, text);
      element.open ||= given && !wasGiven;
      wasGiven = given;
    },
  };
}
