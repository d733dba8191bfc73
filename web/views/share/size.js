/**
 * How tall a figure is. That follows from its attributes and its width alone, so it is known before anything loads.
 * A plot gives way where an estimate here is short, and the controls scroll where it is far too short.
 */

import { views } from "../catalogue.js";
import { attributeFor } from "./snippets.js";
import { controlsOf, dataViews, noteControls, shownControls, viewOf } from "./attributes.js";

/** @import { Attributes } from "./attributes.js" */

/** The widths from which two plots stand abreast, and from which controls stand beside two plots or one. */
const [narrow, wide, sideBySide] = [666, 900, 560];
const sidebar = 280;

/** The width of a usual column of text. */
export const usualColumn = 700;

/** Plots to a view, and their width over their height. */
const shapes = /** @type {Record<string, [number, number] | undefined>} */ ({
  contours: [1, 1.12],
  field: [1, 1.12],
  neighbours: [1, 1.12],
  validity: [1, 1.25],
  slices: [2, 1.35],
  sizes: [2, 1.35],
  tails: [2, 1.25],
});

/** The heights of a data set's views, or of one of their panels: on a phone, at widths of 600 and 900, and from a width at which the parts come abreast. */
const dataHeights = /** @type {Record<string, number[]>} */ ({
  analysis: [1150, 1150, 1150, 846, 640],
  diagnostic: [1150, 630, 650],
  "diagnostic map": [920, 420, 550],
  "diagnostic variogram": [700, 400, 490],
  fit: [720, 720, 720],
  "fit velocity": [1150, 1150, 640],
  forecast: [1740, 1220, 1490, 786, 1050],
  "forecast map": [1210, 650, 770],
  "forecast series": [810, 800, 940, 786, 520],
  "forecast validation": [720, 720, 720],
});

/**
 * @param {Attributes} attributes
 * @param {number} width
 * @param {boolean} touch Whether controls have their larger size.
 * @returns {{height: number, beside?: boolean}} In pixels, and whether the controls stand beside the plots.
 */
export function layoutOf(attributes, width, touch) {
  const view = viewOf(attributes);
  const [control, row] = touch ? [40, 38] : [32, 26];
  const foot = control + 16;
  if (dataViews.includes(view)) {
    const [stacked, small, large, from = Infinity, abreast] = dataHeights[`${view} ${attributes.get("panel")}`] ?? dataHeights[view];
    if (width >= from) return { height: abreast };
    return { height: width < 586 ? stacked : small + ((large - small) * (Math.min(width, 900) - 600)) / 300 };
  }
  if (!Object.hasOwn(views, view)) return { height: 200 };
  if (view === "paper") return { height: Math.min(width - 26, 680) / 1.03 + 2 * control + (width < narrow ? 110 : 70) + foot };

  const [plots, aspect] = shapes[view] ?? [shownControls(attributes).includes("field") ? 3 : 2, 1.12];
  const { full, cells } = controlHeights(attributes, width, control, row);
  const stacked = sum(full) + sum(cells);
  const beside = stacked > 0 && width >= (plots === 1 ? sideBySide : wide);
  const abreast = width >= narrow || ["compare", "mixture"].includes(view) ? plots : 1;
  const plotWidth = Math.min(460, (width - (beside ? sidebar + 40 : 24) - 20 * (abreast - 1)) / abreast);
  const hasSlider = ["field", "explorer", "rain"].includes(view) || shownControls(attributes).includes("lag");
  const caption = { mixture: 0, tails: 0, compare: 22, slices: width < narrow ? 66 : 42, sizes: 0 }[view] ?? (width < narrow ? 60 : 21 * Math.max(plots, 2));
  const figure = control + plotWidth / aspect + (hasSlider && attributes.get("d") !== "1" ? row + 4 : 0) + caption;
  const notes = shownControls(attributes).filter((name) => noteControls.includes(name)).length;
  const standing = standingNotes(attributes, beside ? width - sidebar : width);
  if (view === "mixture" && ["base", "wind", "size"].every((name) => shownControls(attributes).includes(name))) {
    return { height: (width >= wide ? 1220 : figure + (width >= 586 ? 1270 : 1840) + foot) + (shownControls(attributes).includes("sample") ? 110 : 0), beside };
  }
  if (beside) {
    const most = view === "mixture" ? 900 : 620;
    return { height: Math.max(figure + standing + 110 * notes, Math.min(stacked + 8 * cells.length, most)) + foot, beside };
  }

  // Controls scroll before they push the plots out of sight, but a level of the mixture is itself a plot.
  const pairs = cells.map((height, i) => (i % 2 ? 0 : Math.max(height, cells[i + 1] ?? 0)));
  const below = sum(full) + sum(width >= narrow ? pairs : cells);
  return { height: figure + standing + Math.min(below + 16, view === "mixture" ? 740 : width >= narrow ? 520 : 480) + foot };
}

/**
 * The height of the words under the plots of sizes, or of the overview of validity.
 * @param {Attributes} attributes
 * @param {number} width
 */
function standingNotes(attributes, width) {
  if (shownControls(attributes).includes("overview")) return width < sideBySide ? 400 : 290;
  const letters = attributes.has("b-family") ? 520 : 340;
  return viewOf(attributes) === "sizes" ? 50 + 21 * Math.ceil((7 * letters) / width) : 0;
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

/**
 * The heights of the controls that take a whole line, and of those that may stand two abreast.
 * @param {Attributes} attributes
 * @param {number} width
 * @param {number} control
 * @param {number} row
 */
function controlHeights(attributes, width, control, row) {
  const view = viewOf(attributes);
  const names = controlsOf(attributes);
  const d = Number(attributes.get("d")) || (view === "neighbours" ? 1 : 2);
  const always = { mixture: width < narrow ? 76 : 50, varying: width < narrow ? 76 : 50, validity: 150, neighbours: 155 }[view] ?? 0;
  if (names.includes("all")) return { full: [always + ({ mixture: 850, varying: 140, validity: 190 }[view] ?? 620)], cells: [] };

  const level = width >= narrow && width < wide ? 360 : 610;
  /** @type {Record<string, number | undefined>} */
  const lines = {
    ...{ lag: view === "compare" ? row : 0, zoom: 0, field: 0, dimension: names.includes("family") ? 0 : control },
    ...{ family: control, terms: control, reset: names.includes("terms") ? 0 : control, overview: 0, sides: control + 10, preset: control + 12, form: control + 12 },
    ...{ reading: row + 8, neighbours: row + 8, ordering: control + 8, measure: control + 8, grouping: control + 8 },
    ...{ steps: control + (width < narrow ? 76 + control : 40), base: level, wind: level, size: level, formula: 150, behaviour: 110, sample: 110 },
  };
  /** @type {Record<string, number | undefined>} */
  const rows = { velocity: d, spread: (d * (d + 1)) / 2, "velocity-covariance": (d * (d + 1)) / 2, anisotropy: d === 3 ? 6 : 3 };
  const cells = names.filter((name) => !Object.hasOwn(lines, name)).map((name) => 50 + row * (rows[name] ?? 1));
  return { full: [always, ...names.map((name) => (Object.hasOwn(lines, name) && lines[name]) || 0)], cells };
}

/**
 * A height that suits a view's iframe in a usual column of text.
 * @param {import("./snippets.js").Shared} shared
 */
export function frameHeight({ view, keys, attributes = [] }) {
  const spelled = [...keys, ...attributes].map(([key, text]) => /** @type {const} */ ([attributeFor(key), text]));
  return 10 * Math.ceil(layoutOf(new Map([["view", view], ...spelled]), usualColumn, false).height / 10);
}
