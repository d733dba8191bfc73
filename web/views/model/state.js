/** The state that the views of one model share. */

import { extentFor, stepsPerExtent } from "../../plots/covariance-plot.js";
import { roundTo } from "../../ui/format.js";
import { fromAxes } from "./ellipse.js";
import { dimensionOf, parameterOf } from "./registry.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { Model } from "../../engine/driftfield.js" */
/** @import { Extent } from "../../plots/covariance-plot.js" */
/** @import { Units } from "../../ui/format.js" */

/**
 * @typedef {object} ModelState
 * @property {Model} model
 * @property {Model | null} other What the model is compared with; null for itself without drift.
 * @property {number} dimension
 * @property {Extent} extent
 * @property {Units} units
 * @property {number} lag The time lag of the maps.
 * @property {number} seed
 * @property {number | null} time Where the moving field is paused; null while it plays.
 */
/** @typedef {import("../../ui/store.js").Store<ModelState>} ModelStore */
/** @typedef {"model" | "other"} Side */

/**
 * @typedef {object} Services What every view is given.
 * @property {Client} engine
 * @property {Client} [fieldEngine] A second worker, so that a moving field never delays the contours.
 * @property {import("../../engine/driftfield.js").Family[]} families
 */
/** @typedef {(name: string) => boolean} Shows Says which controls are wanted, in place of a view's own choice. */
/** @typedef {Services & {store: ModelStore, shows?: Shows}} ModelViewOptions */
/** @typedef {{destroy: () => void}} Handle */

/** @type {ModelState} */
export const openingState = {
  model: {
    terms: [
      {
        family: "l-matern",
        variance: 1,
        range: 0.55,
        smoothness: 1.5,
        velocity: [1, 0.6],
        spread: fromAxes({ first: 0.8, second: 0.2, angle: -40 }),
      },
    ],
    nugget: 0,
  },
  other: null,
  dimension: 2,
  extent: { space: 3, time: 3 },
  units: {},
  lag: 1,
  seed: 1,
  time: null,
};

/**
 * The span of time that an arrow stands for, and the usual lag of a map.
 * @param {Extent} extent
 */
export function timeStep(extent) {
  return roundTo(extent.time / stepsPerExtent, 6);
}

/**
 * @param {Pick<ModelViewOptions, "families" | "store">} options
 * @param {Side} side
 * @returns {Model}
 */
export function modelOn({ families, store }, side) {
  const { model, other, dimension } = store.get();
  if (side === "model") return model;
  const atRest = (/** @type {Model["terms"][number]} */ term) => {
    const velocity = parameterOf(families, term, "velocity");
    return velocity ? { ...term, [velocity.name]: Array(dimension).fill(0) } : term;
  };
  return other ?? { ...model, terms: model.terms.map(atRest) };
}

/**
 * The state that shows a model from elsewhere, such as a fit, on its own scales.
 * @param {Services} services
 * @param {Model} model
 * @param {{dimension?: number, units?: Units, extent?: Extent}} [about]
 * @returns {Promise<Partial<ModelState>>}
 */
export async function stateFor({ engine, families }, model, about = {}) {
  const stranger = model.terms.find((term) => !families.some(({ id }) => id === term.family));
  if (stranger) throw new Error(`The explorer has no controls for a term of the family “${stranger.family}”.`);
  const dimension = about.dimension ?? dimensionOf(families, model) ?? 2;
  const extent = about.extent ?? (await extentFor(engine, model, dimension));
  const [length, time] = [about.units?.length || undefined, about.units?.time || undefined];
  return { model, other: null, dimension, extent, units: { length, time }, lag: timeStep(extent), time: null };
}
