/** The values before and after a recipe, seen in the ways that show what it should remove. */

import { bin, extent, range } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { segmented } from "../../../ui/choice.js";
import { fill, h } from "../../../ui/dom.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { dateOf } from "../coordinates.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */

/** @typedef {{label: string, x: number[], y: number[], style: "dots" | "area", up?: string}} Picture */
/** @typedef {{value: string, label: string, advice: string, domain?: number[], draw: (data: DataSet, rows: number[]) => Picture}} View */

const mostDots = 4000;
const day = 864e5;

/** @type {View[]} */
const views = [
  {
    value: "time",
    label: "In time",
    advice: "Aim for a level band of even width.",
    draw: (data, rows) => dots(withUnit("t", data.units.time), data, rows, (i) => data.t[i]),
  },
  {
    value: "year",
    label: "In the year",
    advice: "A wave is a season that is still there.",
    draw: (data, rows) =>
      dots("day of the year", data, rows, (i) => {
        const date = /** @type {Date} */ (dateOf(data.units, data.t[i]));
        return 1 + (date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / day;
      }),
  },
  {
    value: "day",
    label: "In the day",
    domain: [-0.5, 24],
    advice: "A wave is a daily cycle that is still there. A band that swells and narrows calls for cycles site by site, or for a season in the spread.",
    draw: (data, rows) => dots("hour of the day", data, rows, (i) => (24 * (((Number(dateOf(data.units, data.t[i])) % day) + day) % day)) / day),
  },
  {
    value: "site",
    label: "By site",
    advice: "Columns at different heights are sites with different means.",
    draw(data, rows) {
      const placeOf = (/** @type {number} */ i) => `${data.x[i]} ${data.y?.[i]}`;
      const places = new Set(rows.toSorted((a, b) => data.x[a] - data.x[b]).map(placeOf));
      const rank = new Map([...places].map((place, i) => [place, i + 1]));
      return dots("site, in order of x", data, rows, (i) => (rank.get(placeOf(i)) ?? 0) + 0.5 * (((i * Math.SQRT2) % 1) - 0.5));
    },
  },
  {
    value: "shape",
    label: "Histogram",
    advice: "The models expect a symmetric bell. A long right tail calls for a root or a logarithm.",
    draw(data) {
      const bins = bin().thresholds(30)(data.value);
      const x = bins.flatMap(({ x0 = 0, x1 = 0 }) => [x0, x1]);
      return { label: valueLabel(data), x, y: bins.flatMap(({ length }) => [length, length]), style: "area", up: "observations" };
    },
  },
];

/** @param {DataSet} data */
function valueLabel({ units, valueName }) {
  return withUnit(valueName || "value", units.value);
}

/**
 * @param {string} label
 * @param {DataSet} data
 * @param {number[]} rows
 * @param {(row: number) => number} across
 * @returns {Picture}
 */
function dots(label, data, rows, across) {
  return { label, x: rows.map(across), y: rows.map((i) => data.value[i]), style: "dots" };
}

/**
 * Rows spread by the golden ratio, which falls into step with no order of stations or days.
 * @param {number} count
 */
function someRows(count) {
  return count <= mostDots ? range(count) : range(mostDots).map((i) => Math.floor(count * ((i * 0.6180339887498949) % 1)));
}

/** @param {DataSet} raw */
export function beforeAndAfter(raw) {
  const [first, last] = /** @type {number[]} */ (extent(raw.t)).map((t) => Number(dateOf(raw.units, t)));
  const spansYears = last - first > 500 * day;
  const spansDays = last - first > 3 * day && raw.units.time !== "day" && someRows(raw.t.length).some((i) => (Number(dateOf(raw.units, raw.t[i])) - first) % day);
  const offered = views.filter(({ value }) => (value !== "year" || spansYears) && (value !== "day" || spansDays));
  let view = offered[spansYears || spansDays ? 1 : 0];
  /** @type {DataSet | undefined} */
  let prepared;
  const figures = ["As read", "Prepared"].map((title) => createFigure({ title, aspect: 2.1 }));
  const advice = h("p", { class: "hint" });
  const choice = segmented("How to see the values", offered, (value) => {
    view = offered.find((one) => one.value === value) ?? view;
    drawAll();
  });

  /**
   * @param {0 | 1} which
   * @param {DataSet} data
   */
  function draw(which, data) {
    const { label, up = valueLabel(data), ...points } = view.draw(data, someRows(data.value.length));
    const [low, high] = /** @type {number[]} */ (extent(data.value)).map((end) => formatNumber(end));
    const name = which ? "Prepared values" : "Values as read";
    const series = [{ ...points, label: name, colour: which, radius: 1.3, opacity: points.style === "dots" ? 0.7 : 1 }];
    const description = `${name}, ${view.label.toLowerCase()}. They run from ${low} to ${high}.`;
    const domain = points.style === "dots" && view.value !== "site" ? (view.domain ?? spanOf(points.x)) : undefined;
    figures[which].show(linePlot({ series, x: { label, domain }, y: { label: up }, description }));
  }

  function drawAll() {
    choice.set(view.value);
    const thinned = view.value !== "shape" && raw.value.length > mostDots;
    fill(advice, view.advice, thinned && ` The dots are a sample of ${formatNumber(mostDots)}.`);
    draw(0, raw);
    if (prepared) draw(1, prepared);
  }

  drawAll();
  return {
    element: h("div", { class: "before-after" }, choice.element, figures.map(({ element }) => element), advice),
    /** @param {DataSet | undefined} data Nothing while the recipe cannot be applied. */
    show(data) {
      prepared = data;
      figures[1].element.style.visibility = data ? "" : "hidden";
      if (data) draw(1, data);
    },
    destroy: () => figures.forEach((figure) => figure.destroy()),
  };
}

/** @param {number[]} values */
function spanOf(values) {
  const [low = 0, high = 0] = extent(values);
  return low < high ? [low, high] : undefined;
}
