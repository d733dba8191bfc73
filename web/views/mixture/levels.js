/** The three levels of the construction, each a figure over its controls. */

import { range } from "d3-array";
import { createFigure } from "../../plots/figure.js";
import { createHandles } from "../../plots/handles.js";
import { linePlot } from "../../plots/line-plot.js";
import { menu } from "../../ui/choice.js";
import { h } from "../../ui/dom.js";
import { formatNumber, roundTo } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { aboutExport } from "../model/describe.js";
import { motionGrips, motionOverlay } from "../model/motion.js";
import { parameterBox } from "../model/parameter-controls.js";
import { checkModel, entryOf, valuesFor } from "../model/registry.js";
import { fieldPlot } from "../parts/field-figure.js";
import { componentEditor } from "./components.js";
import { canCascade, modelOf, recipeOf, resized, windParameters } from "./recipe.js";

/** @import { Figure } from "../../plots/figure.js" */
/** @import { Series } from "../../plots/line-plot.js" */
/** @import { Model, ResultOf } from "../../engine/driftfield.js" */
/** @import { ModelViewOptions } from "../model/state.js" */

/** @typedef {ResultOf<"mixture"> & {model: Model}} Analysis What the engine says of a mixture, with the model that it is about. */
/** @typedef {ModelViewOptions & {laws: ResultOf<"laws">}} MixtureOptions */

const aspect = 1.06;

/**
 * @param {Figure} figure
 * @param {{element: HTMLElement, destroy?: () => void}} controls
 * @param {(analysis: Analysis) => void} show
 */
function level(figure, controls, show) {
  return {
    element: h("div", { class: "level" }, figure.element, controls.element),
    show,
    destroy() {
      controls.destroy?.();
      figure.destroy();
    },
  };
}

/** @param {MixtureOptions} options */
export function baseLevel({ engine, laws, store }) {
  const figure = createFigure({
    title: "1. A base field",
    aspect,
    caption: "Smooth and still, with features of one size.",
  });
  /** @type {Analysis} */
  let latest;
  let drawn = "";
  const size = numberControl({
    name: "typical size",
    range: { min: 0.2, max: 4, log: true },
    async onInput(rho, typed) {
      if (!(rho > 0)) throw new Error(`The size is ${rho}, but must be greater than 0.`);
      const stretched = recipeOf(latest.model).laws.map((law) => resized(law, laws, rho / Math.sqrt(latest.median)));
      const model = modelOf({ ...recipeOf(store.get().model), laws: stretched });
      if (typed) await checkModel(engine, model, store.get().dimension);
      store.set({ model });
    },
  });
  const meaning = "The median of the sizes in 3. Moving it stretches them all.";
  return level(figure, { element: parameterBox({ name: "typical size", symbol: "ρ", meaning }, size.element) }, (analysis) => {
    latest = analysis;
    const state = store.get();
    if (analysis.model === state.model) size.set(roundTo(Math.sqrt(analysis.median), 3));
    if (drawn === `${analysis.median} ${state.seed}`) return;
    drawn = `${analysis.median} ${state.seed}`;
    const still = [{ weight: 1, velocity: [0, 0] }];
    const model = modelOf({ laws: [{ weight: 1, law: "point", value: analysis.median }], winds: still });
    figure.update(() => fieldPlot(engine, { ...state, model }, 0, { bare: true }));
  });
}

/** @param {MixtureOptions} options */
export function velocityLevel(options) {
  const { families, store } = options;
  const figure = createFigure({
    title: "2. A cloud of velocities",
    aspect,
    about: () => aboutExport(options),
    onPaint: ([panel]) => handles.place(panel.frame),
  });
  // V ~ N(λ, ρ²Λ/2), so this radius makes the ellipse two standard deviations at the typical size.
  let radius = 1;
  /** @returns {import("../model/motion.js").Motion[]} */
  const motions = () =>
    recipeOf(store.get().model).winds.map(({ velocity, spread }, i, all) => ({
      name: all.length > 1 ? `wind ${i + 1} ` : "",
      velocity: /** @type {number[]} */ (velocity),
      spread: /** @type {number[][]} */ (spread),
      radius,
      duration: 1,
      grain: 0.01,
      change(patch) {
        const recipe = recipeOf(store.get().model);
        store.set({ model: modelOf({ ...recipe, winds: recipe.winds.with(i, { ...recipe.winds[i], ...patch }) }) });
      },
    }));
  const gripsOf = motionGrips();
  const handles = createHandles(figure.stage, () => gripsOf(motions()));
  const parametersOf = () => windParameters(families, canCascade(recipeOf(store.get().model)));
  const editor = componentEditor(options, { key: "winds", noun: "wind", parametersOf });

  return level(figure, editor, ({ model, median, velocities }) => {
    const lagging = recipeOf(model).winds[0].stillSize;
    figure.setCaption(lagging ? "Only the largest keep up with the arrow." : "Each dot carries a copy of the base field.");
    radius = Math.sqrt(2 * median);
    const [x, y] = [0, 1].map((axis) => range(axis, velocities.length, 2).map((i) => velocities[i]));
    const centres = motions().map(({ velocity }) => `(${velocity.map((part) => formatNumber(part)).join(", ")})`);
    const plot = linePlot({
      series: [{ label: "velocity", x, y, style: "dots", radius: 1.8, opacity: 0.55 }],
      x: { label: "eastward velocity", domain: [-3, 3] },
      y: { label: "northward velocity", domain: [-3, 3] },
      square: true,
      overlay: motionOverlay(motions()),
      description: `${x.length} draws of the velocity, around ${centres.join(" and ")}.`,
    });
    figure.update(() => plot);
  });
}

/** @param {MixtureOptions} options */
export function scaleLevel(options) {
  const { laws, store } = options;
  const figure = createFigure({
    title: "3. A law of sizes",
    aspect,
    caption: "How much of each size goes into the sum.",
    about: () => aboutExport(options),
  });
  const choice = menu("Law of the squared size", laws, (law) =>
    editor.replace(({ weight }) => ({ weight, law, ...valuesFor(entryOf(laws, law), store.get()) })),
  );
  const editor = componentEditor(options, {
    key: "laws",
    noun: "law",
    parametersOf: ({ law = "" }) => entryOf(laws, law).parameters,
    head: ({ law }) => Object.assign(choice, { value: law }),
  });
  return level(figure, editor, (analysis) => figure.update(() => densityPlot(analysis)));
}

/** @param {Analysis} analysis */
function densityPlot({ density, atoms, median }) {
  /** @type {Series[]} */
  const series = [
    { label: "density", ...density, style: "area", colour: 0 },
    {
      label: "point mass",
      x: atoms.map(({ value }) => value),
      y: atoms.map(({ weight }) => weight),
      style: "stems",
      colour: 0,
    },
  ];
  const top = Math.max(0.5, ...series.flatMap(({ y }) => Array.from(y)));
  return linePlot({
    series: series.filter(({ x }) => x?.length),
    legend: false,
    square: true,
    x: { label: "squared size ρ²", domain: [Math.min(1e-3, median / 10), Math.max(1e3, median * 10)], log: true },
    y: { label: density.x?.length ? "density of log ρ²" : "probability", domain: [0, 1.08 * top] },
    description: `The law of the squared size, on a logarithmic axis. Its median is ${formatNumber(median)}.`,
  });
}
