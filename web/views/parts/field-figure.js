/** One realisation of a stored model: a film of a map, or a still of space × time. */

import { gridOver, totalVariance } from "../../plots/covariance-plot.js";
import { imagePlot } from "../../plots/image-plot.js";
import { withUnit } from "../../ui/format.js";
import { aboutExport } from "../model/describe.js";
import { driftOf } from "../model/registry.js";
import { timeStep } from "../model/state.js";
import { createFilm } from "./film.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { ModelState, ModelViewOptions } from "../model/state.js" */

/** @typedef {Pick<ModelState, "model" | "dimension" | "extent" | "units" | "seed">} FieldState */

const nodes = 192;
/** The field's window is this many extents on a side. */
const fieldExtents = 6;

/**
 * @param {Client} engine
 * @param {FieldState} state
 * @param {number} time
 */
export async function fieldSurface(engine, { model, dimension, extent, units, seed }, time) {
  const domain = [0, fieldExtents * extent.space];
  const x = { name: "x", label: withUnit(dimension > 1 ? "east x" : "position x", units.length), domain };
  const y =
    dimension > 1
      ? { name: "y", label: withUnit("north y", units.length), domain }
      : { name: "t", label: withUnit("time t", units.time), domain: [0, fieldExtents * extent.time] };
  const values = await engine.call("field", { model, seed, ...gridOver(dimension, { x, y }, time, nodes) });
  return { values, width: nodes, name: "value", x, y };
}

/**
 * @param {Client} engine
 * @param {FieldState} state
 * @param {number} time
 * @param {{bare?: boolean}} [look]
 */
export async function fieldPlot(engine, state, time, look = {}) {
  const where = state.dimension > 1 ? "a map" : "space and time";
  return imagePlot(await fieldSurface(engine, state, time), {
    ...look,
    limit: 3 * Math.sqrt(totalVariance(state.model)),
    description: `A random field with this covariance over ${where}, in warm colours above its mean and blue below. Seed ${state.seed}.`,
  });
}

/**
 * What a film of a stored model has, whatever it makes of the field.
 * @param {ModelViewOptions} options
 */
export function modelFilm(options) {
  const { store } = options;
  return {
    keys: /** @type {(keyof ModelState)[]} */ (["model", "dimension", "extent", "units"]),
    about: () => aboutExport(options),
    timing: () => ({ step: timeStep(store.get().extent), unit: store.get().units.time, isStill: store.get().dimension === 1 }),
  };
}

/**
 * @param {ModelViewOptions} options
 * @param {{title: string, opening?: string}} look `opening` starts the caption; without it there is none.
 */
export function fieldFigure(options, { title, opening }) {
  const { engine, fieldEngine = engine, families, store } = options;
  const film = createFilm({ ...modelFilm(options), store, title, plot: (time) => fieldPlot(fieldEngine, store.get(), time) });

  /** @param {ModelState} state */
  function explain({ model, dimension }) {
    const slant = driftOf(families, model) === "moving" ? "so the drift shows as a slant" : "and with no drift nothing leans either way";
    const rest = dimension > 1 ? "Change the model, and the same draw changes shape." : `Time runs upward, ${slant}.`;
    if (opening) film.figure.setCaption(`${opening} ${rest}`);
  }

  return film.part(store.watch(explain, ["model", "dimension"]));
}
