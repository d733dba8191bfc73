/** The empirical space-time variogram, in all directions or in a few, with the open fit's over it. */

import { createFigure } from "../../../plots/figure.js";
import { segmented } from "../../../ui/choice.js";
import { fill, h } from "../../../ui/dom.js";
import { optionalNumber } from "../../../ui/fields.js";
import { withUnit } from "../../../ui/format.js";
import { numberIn, oneOf } from "../../link/reader.js";
import { dimensionOf } from "../slots.js";
import { lagText } from "./lags.js";
import { createRunner } from "./parts.js";
import { variogramPlot } from "./plots.js";
import { numberOf, settingIn, written } from "./settings.js";

/** @import { Variogram } from "../../../engine/driftfield.js" */
/** @import { Passage } from "../types.js" */
/** @import { Curve } from "./plots.js" */

/** @typedef {[direction: number | number[], onMap: string, onAxes: string]} Heading A direction, with its names where north is known and where it is not. */
/** @typedef {{id: string, label: string, title: string, reading: string, lag?: number, headings?: Heading[], upward?: Heading}} View */

/** @type {View[]} */
const views = [
  {
    id: "all",
    label: "All directions",
    title: "Space-time variogram",
    reading: "Pooled over all directions, it shows reach and memory, but hides a stretch or a drift.",
  },
  {
    id: "by-direction",
    label: "By direction",
    title: "Variogram by direction",
    reading: "These pairs were read at the same time. If the curves part, patterns are stretched (anisotropic), and longest along the line whose curve rises slowest.",
    lag: 0,
    headings: [[0, "north–south", "along y"], [45, "NE–SW", "along y = x"], [90, "east–west", "along x"], [135, "NW–SE", "along y = −x"]],
    upward: [[0, 0, 1], "along z", "along z"],
  },
  {
    id: "one-step-later",
    label: "One step later",
    title: "Variogram by direction, one step later",
    reading: "Each reading is paired with those one time step later in one direction. If opposite curves part, patterns drift, roughly in the direction whose curve dips lowest.",
    lag: 1,
    headings: [[0, "north", "toward +y"], [90, "east", "toward +x"], [180, "south", "toward −y"], [270, "west", "toward −x"]],
  },
];

/**
 * @param {import("./parts.js").Inquiry} inquiry
 * @param {import("./settings.js").Settings} [settings]
 * @returns {import("../share.js").Settable}
 */
export function variogramPanel({ data, model, modelName, request, ask }, settings = {}) {
  const { units } = data;
  const dimension = dimensionOf(data);
  const caption = `Dots are the data, and the dashes their variance.${model ? ` Lines are what ${modelName} expects of the same pairs.` : ""}`;
  const figure = createFigure({ title: views[0].title, caption, aspect: 1.25 });
  const reach = optionalNumber(withUnit("Greatest distance", units.length), { onChange: () => runner.run() });
  const step = optionalNumber(withUnit("Length of a step", units.time), { onChange: () => runner.run() });
  const reading = h("p");
  const offered = views.filter(({ lag }) => (lag === undefined || dimension > 1) && (lag !== 1 || data.summary.times > 1));
  const first = settingIn(settings, "pairs", oneOf(offered.map(({ id }) => id)));
  let view = offered.find(({ id }) => id === first) ?? views[0];
  reach.write(settingIn(settings, "maxDistance", numberIn(0, 1e30)));
  step.write(settingIn(settings, "timeStep", numberIn(0, 1e30)));
  const choice = segmented("Pairs of readings", offered.map((value) => ({ value, label: value.label })), (chosen) => {
    view = chosen;
    runner.run();
  });
  fill(figure.footer, offered.length > 1 && choice.element);
  /** @type {Passage[]} */
  let passages = [];

  const runner = createRunner([figure.element], async () => {
    const { title, lag, headings: level = [], upward } = view;
    const headings = upward && dimension === 3 ? [...level, upward] : level;
    choice.set(view);
    fill(reading, view.reading);
    const directional = lag !== undefined && { lags: [lag], directions: headings.map(([direction]) => direction) };
    const result = await ask("variogram", { ...request, model, maxDistance: reach.read(), timeStep: step.read(), ...directional });
    const plot = variogramPlot(directional ? directionCurves(result, headings) : lagCurves(result, units), result, units);
    figure.show(plot);
    reach.suggest(result.maxDistance);
    step.suggest(result.timeStep);
    passages = [{ title: "Variogram", plots: [{ title, caption, plot, aspect: 1.25 }] }];
    return result.notices;
  });
  const words = h(
    "div",
    { class: "explanation" },
    h("p", { class: "figure-title" }, "How to read it"),
    h(
      "p",
      {},
      "Each dot is half the mean squared difference between readings that far apart. Low means alike. Where the curves level off, " +
        "readings are unrelated; a gap above 0 at the shortest distance and the same time is noise, or something local to each site.",
    ),
    reading,
    h("div", { class: "fields" }, reach.element, data.summary.times > 1 && step.element),
    runner.element,
  );

  runner.run();
  return {
    element: h("div", { class: "diagnosis-panel" }, h("div", { class: "spread even" }, figure.element, words)),
    settings: () => written({ pairs: view === views[0] ? undefined : view.id, maxDistance: numberOf(reach), timeStep: numberOf(step) }),
    summary: () => runner.done().then(() => passages),
    destroy: figure.destroy,
  };
}

/**
 * Lags 1, 2 and 3 have the colours that they have in the plots of δ.
 * @param {Variogram} variogram
 * @param {import("../types.js").Units} units
 * @returns {Curve[]}
 */
function lagCurves(variogram, units) {
  return variogram.lags.map((curve) => ({ ...curve, label: curve.lag ? `${lagText(units, variogram, curve.lag)} apart` : "same time", colour: (curve.lag + 3) % 4 }));
}

/**
 * @param {Variogram} variogram
 * @param {Heading[]} headings
 * @returns {Curve[]}
 */
function directionCurves({ directions = [] }, headings) {
  return directions.map(({ lags: [curve], bearing }, i) => {
    const label = headings[i][bearing === undefined ? 2 : 1];
    return { ...curve, label, direction: label, colour: i };
  });
}
