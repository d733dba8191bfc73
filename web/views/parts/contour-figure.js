/** The contours of a stored model, with its velocity, spread and anisotropy as handles. */

import { covariancePlot, extentFor, roundExtent, stepsPerExtent } from "../../plots/covariance-plot.js";
import { createFigure } from "../../plots/figure.js";
import { createHandles } from "../../plots/handles.js";
import { iconButton } from "../../ui/dom.js";
import { formatQuantity, roundTo } from "../../ui/format.js";
import { aboutExport } from "../model/describe.js";
import { motionGrips, motionOverlay } from "../model/motion.js";
import { driftOf, motionRoles, parameterOf, patchTerm, stretchesOf, valueOf, valuesIn, velocitiesOf } from "../model/registry.js";
import { modelOn, timeStep } from "../model/state.js";
import { matrixOf, stretchGrips, stretchOverlay } from "../model/stretch.js";
import { addLagControl } from "./lag-control.js";
import { figurePart } from "./workbench.js";

/** @import { Figure } from "../../plots/figure.js" */
/** @import { ModelViewOptions, Side } from "../model/state.js" */

/**
 * @param {ModelViewOptions} options
 * @param {object} [look]
 * @param {string} [look.title]
 * @param {Side} [look.side]
 * @param {boolean} [look.zoom] Whether it has buttons that change the extent.
 * @param {boolean} [look.lag] Whether it has the time-lag slider.
 * @param {boolean} [look.handles] Whether the model can be changed on it.
 * @param {() => string} [look.caption]
 * @param {() => number} [look.top] The top of the colour bar.
 */
export function contourFigure(options, look = {}) {
  const { engine, store } = options;
  const { title = "Covariance", side = "model", zoom = false, lag = true, handles: grippable = true, caption = () => captionOf(options), top } = look;
  const about = () => aboutExport(options, { sides: [side], lag: true });
  const figure = createFigure({ title, about, onPaint: ([panel]) => handles.place(panel.frame) });
  const [arrowGrips, shapeGrips] = [motionGrips(), stretchGrips()];
  const radius = () => store.get().extent.space / stepsPerExtent;
  /** @type {number[]} Each term's drift as a share of its velocity, where any has a still size. */
  let paces = [];
  const motions = () => (grippable ? motionsOf(options, side, paces) : []);
  const handles = createHandles(figure.stage, () => [...arrowGrips(motions()), ...shapeGrips(grippable ? stretchables(options, side) : [], radius())]);
  if (zoom && (options.shows?.("zoom") ?? true)) addZoom(figure, options);

  const stop = store.watch(
    (state) => {
      const outlook = { ...state, model: modelOn(options, side) };
      const matrices = stretchables(options, side).length > 0 ? stretchesOf(options.families, outlook.model) : [];
      const { model, dimension } = outlook;
      const shape = stretchOverlay(matrices, radius());
      figure.setCaption(caption());
      figure.update(async (rough) => {
        paces = lagsBehind(options.families, model) ? (await engine.call("patterns", { model, dimension })).terms.map(({ pace }) => pace) : [];
        const layers = [shape, motionOverlay(motions())];
        /** @type {import("../../plots/frame.js").Overlay} */
        const overlay = (frame, theme) => layers.flatMap((layer) => layer(frame, theme));
        const winds = model.terms.flatMap((term) => ("velocities" in term ? /** @type {{velocity: number[]}[]} */ (term.velocities) : []));
        const velocities = [...velocitiesOf(options.families, model), ...winds.map(({ velocity }) => velocity)];
        return covariancePlot(engine, outlook, { rough, overlay, velocities, top: top?.() });
      });
    },
    ["model", "other", "dimension", "extent", "units", "lag"],
  );
  return figurePart(figure, stop, ...(lag ? [addLagControl(figure, store, options.shows)] : []));
}

/**
 * Whether a model has small patterns that travel more slowly than its large ones.
 * @param {ModelViewOptions["families"]} families
 * @param {import("../../engine/driftfield.js").Model} model
 */
function lagsBehind(families, { terms }) {
  return terms.some((term) => valueOf(families, term, "still-size"));
}

/** @param {ModelViewOptions} options */
function captionOf(options) {
  const { families, store } = options;
  const { model, dimension, extent, units, lag } = store.get();
  const later = `u = ${formatQuantity(lag, units.time)} later`;
  const what = [
    "How a reading covaries with one taken h away and u later.",
    `How a reading at the centre covaries with readings ${later}.`,
    `How a reading at the centre covaries with readings ${later}, at its own height.`,
  ][dimension - 1];
  const step = timeStep(extent);
  const span = formatQuantity(step, units.time ?? (step === 1 ? "unit of time" : "units of time"));
  const mean = lagsBehind(families, model) ? ", averaged over the sizes of pattern" : "";
  const drift = {
    moving: `The arrow is the drift in ${span}${mean}: drag it.`,
    still: "Drag the dot to give it a drift.",
    absent: "This model has no drift.",
  }[driftOf(families, model)];
  const varies = dimension === 1 ? "The bar at its tip" : "The ellipse";
  const spread = motionsOf(options, "model", []).some((motion) => motion.spread) && `${varies} is how much the velocity varies.`;
  const shape = stretchesOf(families, model).length > 0 ? "The dashes show a pattern’s shape." : "The diamond stretches the pattern.";
  return [what, drift, spread, stretchables(options, "model").length > 0 && shape].filter(Boolean).join(" ");
}

/**
 * The terms on one side, each with the opening of its grips' labels, and a way to change it.
 * @param {ModelViewOptions} options
 * @param {Side} side
 */
function termsOn(options, side) {
  return modelOn(options, side).terms.map((term, index, all) => ({
    term,
    name: all.length > 1 ? `term ${index + 1} ` : "",
    /** @param {import("../model/registry.js").Values} patch */
    set: (patch) => options.store.set({ [side]: patchTerm(modelOn(options, side), index, patch) }),
  }));
}

/**
 * One stretch for each term that can have an anisotropy, if its control is shown.
 * @param {ModelViewOptions} options
 * @param {Side} side
 * @returns {import("../model/stretch.js").Stretch[]}
 */
function stretchables(options, side) {
  const { families, store, shows = () => true } = options;
  const { dimension } = store.get();
  return termsOn(options, side).flatMap(({ term, name, set }) => {
    const parameter = parameterOf(families, term, "anisotropy");
    if (dimension === 1 || !parameter || !shows(parameter.name)) return [];
    return { name, matrix: valueOf(families, term, "anisotropy"), change: (shape) => set({ [parameter.name]: matrixOf(shape, dimension) }) };
  });
}

/**
 * One motion for each term that has a velocity. Its arrow is the drift. Its ellipse, drawn if its control is shown,
 * is two standard deviations of the velocity. A spread Λ stands for the covariance range²·Λ/2, whatever the anisotropy.
 * @param {ModelViewOptions} options
 * @param {Side} side
 * @param {number[]} paces
 * @returns {import("../model/motion.js").Motion[]}
 */
function motionsOf(options, side, paces) {
  const { families, store, shows = () => true } = options;
  const { extent } = store.get();
  const duration = timeStep(extent);
  return termsOn(options, side).flatMap(({ term, name, set }, index) => {
    const [vector, ...matrices] = motionRoles.map((role) => parameterOf(families, term, role));
    const matrix = matrices.find((parameter) => parameter && shows(parameter.name));
    if (!vector) return [];
    const [own, pace] = [valueOf(families, term, "velocity") ?? [], paces[index] || 1];
    /** @param {number[]} drift Of which a drag changes the first two parts. */
    const velocityFor = (drift) => (pace === 1 ? drift : own.map((part, i) => (i < 2 ? roundTo(drift[i] / pace, 4) : part)));
    return {
      name,
      velocity: own.map((part) => part * pace),
      spread: matrix && /** @type {number[][]} */ (valuesIn(term)[matrix.name]),
      duration,
      radius: duration * (matrix?.role === "spread" ? Math.SQRT2 * Number(valueOf(families, term, "range")) : 2),
      grain: 10 ** Math.floor(Math.log10(extent.space / extent.time / 100) + 1e-9),
      change: ({ velocity = own, spread }) => set(spread && matrix ? { [matrix.name]: spread } : { [vector.name]: velocityFor(velocity) }),
    };
  });
}

/**
 * @param {Figure} figure
 * @param {ModelViewOptions} options
 */
function addZoom(figure, { engine, store }) {
  /** @param {number} factor */
  const zoom = (factor) => () => {
    const { space, time } = store.get().extent;
    store.set({ extent: { space: roundExtent((factor * space) / stepsPerExtent), time } });
  };
  async function frameModel() {
    const { model, dimension, extent: fallback } = store.get();
    const extent = await extentFor(engine, model, dimension, fallback);
    store.set({ extent, lag: timeStep(extent) });
  }
  figure.tools.prepend(
    iconButton("minus", "Zoom out", zoom(2.15)),
    iconButton("plus", "Zoom in", zoom(1 / 2.15)),
    iconButton("frame", "Fit the axes to the model", () => frameModel().catch(figure.fail)),
  );
}
