/** The controls that say which part of a NetCDF file to read: the variable, its level, a box, a period and a stride. */

import { button, fill, h } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { parseNumber } from "../../../ui/format.js";
import { notice } from "../../../ui/notice.js";

/** @import { ReadOptions, ResultOf } from "../../../engine/driftfield.js" */

/** @typedef {NonNullable<ResultOf<"preview">["grid"]>} Grid */
/** @typedef {NonNullable<Grid["plan"]>} Plan */
/** @typedef {Pick<ReadOptions, "value" | "select" | "bounds" | "dates" | "stride" | "covariates">} Options */
/** @typedef {(changes: Options) => void} Change */

/** More variables than this are offered as covariates in a folded list. */
const mostShownAtOnce = 6;

/**
 * The controls stay while the visitor types in them, and are made again only for another variable or level.
 * @param {() => Options} current
 * @param {Change} change
 */
export function gridPicker(current, change) {
  const [controls, advice] = [h("div"), h("div")];
  let shown = "";

  /**
   * @param {Grid} grid
   * @param {Plan} plan
   */
  function build(grid, plan) {
    const names = grid.variables.map((variable) => /** @type {[string, string]} */ ([variable.name, labelOf(variable)]));
    const levels = (plan.levels ?? []).filter(({ values }) => values.length > 1);
    const [first = "", last = ""] = plan.dates ?? [];
    fill(
      controls,
      h(
        "div",
        { class: "fields" },
        menu("Variable", names, plan.variable.name, (value) => change({ value, select: undefined, covariates: undefined })),
        levels.map(({ name, unit = "", values, chosen }) =>
          menu(name, values.map((value) => [value, `${value} ${unit}`.trim()]), chosen, (value) => change({ select: { ...current().select, [name]: value } })),
        ),
        (first !== last || current().dates) && periodBoxes([first, last], current, change),
        box("Stride", current().stride, "1", (text) => change({ stride: text ? numberOr(text) : undefined })),
      ),
      plan.bounds && h("div", { class: "fields sides" }, sideBoxes(plan, current, change)),
      covariateBoxes(grid, plan, change),
    );
  }

  /** @param {number} stride */
  function thin(stride) {
    shown = "";
    change({ stride });
  }

  return {
    element: h("div", { class: "grid-picker" }, controls, advice),
    /** @param {Grid} grid */
    show(grid) {
      const { plan, covariates } = grid;
      if (!plan) return;
      const wanted = JSON.stringify([plan.variable, plan.levels, covariates]);
      if (wanted !== shown) build(grid, plan);
      shown = wanted;
      fill(advice, sizeAdvice(grid, plan, thin));
    },
  };
}

/** @param {Plan["variable"]} variable */
function labelOf({ name, title, unit }) {
  return [title && title !== name ? `${name}: ${title}` : name, unit && `(${unit})`].filter(Boolean).join(" ");
}

/**
 * Text that is no number is left for the engine to refuse by name.
 * @param {string} text
 */
const numberOr = (text) => /** @type {number} */ (Number.isFinite(parseNumber(text)) ? parseNumber(text) : text);

/**
 * @param {string} label
 * @param {[string, string][]} choices
 * @param {string} chosen
 * @param {(value: string) => void} onChange
 */
function menu(label, choices, chosen, onChange) {
  const select = selectOf(chosen ? choices : [["", "Choose…"], ...choices], { "data-key": `menu ${label}`, onchange: () => onChange(select.value) });
  select.value = chosen;
  return field(label, select);
}

/**
 * @param {string} label
 * @param {string | number | undefined} value
 * @param {string} placeholder What holds while it is empty.
 * @param {(text: string) => void} onChange
 */
function box(label, value, placeholder, onChange) {
  const input = h("input", { type: "text", autocomplete: "off", "data-key": label, placeholder, value: String(value ?? "") });
  input.addEventListener("change", () => onChange(input.value.trim()));
  return field(label, input);
}

/**
 * @param {string[]} whole
 * @param {() => Options} current
 * @param {Change} change
 */
function periodBoxes(whole, current, change) {
  const dates = () => current().dates ?? ["", ""];
  return ["From", "To"].map((label, end) =>
    box(label, dates()[end], whole[end], (text) => {
      const next = dates().with(end, text);
      change({ dates: next.some(Boolean) ? next : undefined });
    }),
  );
}

/**
 * A side that is left empty is that of the whole file.
 * @param {Plan} plan
 * @param {() => Options} current
 * @param {Change} change
 */
function sideBoxes({ bounds: reach = [], degrees }, current, change) {
  const whole = Array.from(reach);
  const bounds = () => Array.from(current().bounds ?? whole);
  const labels = degrees ? ["West", "South", "East", "North"] : ["Least x", "Least y", "Greatest x", "Greatest y"];
  return [0, 2, 1, 3].map((side) =>
    box(labels[side], bounds()[side] === whole[side] ? "" : bounds()[side], String(Number(whole[side].toPrecision(6))), (text) => {
      const next = bounds().with(side, text ? numberOr(text) : whole[side]);
      change({ bounds: next.every((value, i) => value === whole[i]) ? undefined : next });
    }),
  );
}

/**
 * @param {Grid} grid
 * @param {Plan} plan
 * @param {Change} change
 */
function covariateBoxes({ variables, covariates = [] }, plan, change) {
  const boxes = variables
    .filter(({ name }) => name !== plan.variable.name)
    .map((variable) => {
      const { name } = variable;
      const toggle = () => change({ covariates: covariates.includes(name) ? covariates.filter((other) => other !== name) : [...covariates, name] });
      return h("label", {}, h("input", { type: "checkbox", "data-key": `covariate ${name}`, checked: covariates.includes(name), onchange: toggle }), labelOf(variable));
    });
  const open = covariates.length > 0 || boxes.length <= mostShownAtOnce;
  return boxes.length > 0 && h("details", { open }, h("summary", {}, "Covariates"), h("div", { class: "row" }, boxes));
}

/**
 * @param {Grid} grid
 * @param {Plan} plan
 * @param {(stride: number) => void} onStride
 */
function sizeAdvice({ stride, tooLarge }, { cells }, onStride) {
  if (!stride && !tooLarge) return undefined;
  const cost = tooLarge ? "more than the 2 million that can be read" : "so an analysis will take a while";
  const thin = stride ? button(`Use a stride of ${stride}`, () => onStride(stride), { "data-key": "Stride" }) : undefined;
  const cure = "Choose a smaller box, a shorter period or a stride, which keeps one cell in so many along each axis.";
  return notice("info", `This choice has ${cells.toLocaleString("en")} cells, ${cost}. ${cure}`, thin && h("div", { class: "row" }, thin));
}
