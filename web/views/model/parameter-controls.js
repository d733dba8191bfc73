/** Controls for any list of registry parameters. */

import { range } from "d3-array";
import { h } from "../../ui/dom.js";
import { formatUnit, roundTo } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { inWords } from "../../ui/words.js";
import { fromAxes, toAxes } from "./ellipse.js";
import { unitSize, upperEntries } from "./registry.js";

/** @import { Range } from "../../ui/number-control.js" */
/** @import { Parameter, Setting } from "./registry.js" */

/**
 * Takes a new value. `doubtful` marks one that may lie outside the domain, so that the engine
 * should see it first; a rejection is shown by the control.
 * @typedef {(value: any, doubtful: boolean) => unknown} Change
 */
/** @typedef {{name: string, dimension: number, reach: Range, change: Change}} Brief */
/** @typedef {{rows: HTMLElement[], set: (value: any) => void}} Rows */

const directions = ["east", "north", "up"];

/**
 * @param {Parameter[]} parameters
 * @param {Setting & {units?: import("../../ui/format.js").Units}} setting
 * @param {(patch: Record<string, unknown>, doubtful: boolean) => unknown} onChange
 */
export function parameterControls(parameters, { dimension, extent, units = {} }, onChange) {
  const groups = parameters.map((parameter) => {
    const words = inWords(parameter.name);
    const { rows, set } = rowsFor(parameter.kind, {
      name: words,
      dimension,
      reach: sliderRange(parameter, { dimension, extent }),
      change: (value, doubtful) => onChange({ [parameter.name]: value }, doubtful),
    });
    const unit = formatUnit(parameter.unit, units);
    const heading = [h("b", {}, words), " ", h("var", {}, parameter.symbol), unit && h("small", {}, unit)];
    const element = h(
      "div",
      { class: `parameter ${parameter.kind}` },
      h("p", {}, heading, " ", h("span", { class: "hint" }, parameter.meaning)),
      rows,
    );
    return { name: parameter.name, element, set };
  });
  return {
    elements: groups.map((group) => group.element),
    /** @param {Record<string, any>} values */
    set: (values) => groups.forEach((group) => group.set(values[group.name])),
  };
}

/**
 * @param {Parameter} parameter
 * @param {Setting} setting
 * @returns {Range}
 */
function sliderRange(parameter, { dimension, extent }) {
  const { slider, domain } = parameter;
  const [min, max] = [slider.min, slider.max].map((end) => roundTo(end * unitSize(parameter, extent), 6));
  return { ...slider, min: domain.atLeastDimension ? dimension : min, max };
}

/**
 * @param {Parameter["kind"]} kind
 * @param {Brief} brief
 * @returns {Rows}
 */
function rowsFor(kind, brief) {
  if (kind === "vector") return vectorRows(brief);
  if (kind === "matrix") return brief.dimension === 2 ? ellipseRows(brief) : entryRows(brief);
  const control = numberControl({ name: brief.name, range: brief.reach, onInput: brief.change });
  return { rows: [control.element], set: control.set };
}

/**
 * @param {Brief} brief
 * @returns {Rows}
 */
function vectorRows({ name, dimension, reach, change }) {
  /** @type {number[]} */
  let vector = [];
  const controls = range(dimension).map((i) =>
    numberControl({
      name: dimension > 1 ? `${name} ${directions[i]}` : name,
      label: dimension > 1 && directions[i],
      range: reach,
      onInput: (value, typed) => change(vector.with(i, value), typed),
    }),
  );
  return {
    rows: controls.map((control) => control.element),
    set(value) {
      vector = value;
      controls.forEach((control, i) => control.set(vector[i]));
    },
  };
}

/**
 * Two axes and an angle, so that no position of the sliders is invalid.
 * @param {Brief} brief
 * @returns {Rows}
 */
function ellipseRows({ name, reach, change }) {
  /** @type {import("./ellipse.js").Axes} */
  let axes;
  const parts = /** @type {const} */ ([
    ["first", "axis 1"],
    ["second", "axis 2"],
    ["angle", "angle"],
  ]);
  const controls = parts.map(([key, label]) =>
    numberControl({
      name: `${name} ${label}`,
      label: key === "angle" ? "angle°" : label,
      range: key === "angle" ? { min: -90, max: 90, step: 1 } : reach,
      onInput(value, typed) {
        if (key === "angle") axes = { ...axes, angle: value };
        return change(fromAxes({ ...axes, [key]: value }), typed);
      },
    }),
  );
  return {
    rows: controls.map((control) => control.element),
    set(matrix) {
      axes = toAxes(matrix, axes?.angle);
      if (Math.abs(axes.angle) > 90) axes.angle -= 180 * Math.round(axes.angle / 180);
      controls.forEach((control, i) => control.set(axes[parts[i][0]]));
    },
  };
}

/**
 * @param {Brief} brief
 * @returns {Rows}
 */
function entryRows({ name, dimension, reach, change }) {
  /** @type {number[][]} */
  let matrix = [];
  const entries = upperEntries(dimension);
  const controls = entries.map(([i, j]) => {
    const label = dimension > 1 && "xyz"[i] + "xyz"[j];
    return numberControl({
      name: label ? `${name} ${label}` : name,
      label,
      range: i === j ? reach : { min: -reach.max / 2, max: reach.max / 2 },
      onInput(value, typed) {
        const next = structuredClone(matrix);
        next[i][j] = next[j][i] = value;
        return change(next, typed || dimension > 1);
      },
    });
  });
  return {
    rows: controls.map((control) => control.element),
    set(value) {
      matrix = value;
      entries.forEach(([i, j], k) => controls[k].set(matrix[i][j]));
    },
  };
}
