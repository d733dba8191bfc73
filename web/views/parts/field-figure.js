/** One realisation of a stored model: a film of a map, or a still of space × time. */

import { gridOver, totalVariance } from "../../plots/covariance-plot.js";
import { createFigure } from "../../plots/figure.js";
import { imagePlot } from "../../plots/image-plot.js";
import { fill, iconButton } from "../../ui/dom.js";
import { formatQuantity, roundTo, withUnit } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { playButton } from "../../ui/play-button.js";
import { coalesce, watchNear } from "../../ui/schedule.js";
import { aboutExport } from "../model/describe.js";
import { driftOf } from "../model/registry.js";
import { timeStep } from "../model/state.js";
import { figurePart } from "./workbench.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { ModelState, ModelViewOptions } from "../model/state.js" */

const nodes = 192;
/** The field's window is this many extents on a side. */
const fieldExtents = 6;
/**
 * The film runs this many time steps either side of zero, then starts again. It stays near zero because
 * a change of velocity moves the picture in proportion to the time.
 */
const filmSteps = 20;
const stepsPerSecond = 1.2;

/**
 * @param {Client} engine
 * @param {Pick<ModelState, "model" | "dimension" | "extent" | "units" | "seed">} state
 * @param {number} time
 * @param {{bare?: boolean}} [look]
 */
export async function fieldPlot(engine, { model, dimension, extent, units, seed }, time, look = {}) {
  const domain = [0, fieldExtents * extent.space];
  const x = { name: "x", label: withUnit(dimension > 1 ? "east x" : "position x", units.length), domain };
  const y =
    dimension > 1
      ? { name: "y", label: withUnit("north y", units.length), domain }
      : { name: "t", label: withUnit("time t", units.time), domain: [0, fieldExtents * extent.time] };
  const values = await engine.call("field", { model, seed, ...gridOver(dimension, { x, y }, time, nodes) });
  const where = dimension > 1 ? "a map" : "space and time";
  return imagePlot(
    { values, width: nodes, name: "value", x, y },
    {
      ...look,
      limit: 3 * Math.sqrt(totalVariance(model)),
      description: `A random field with this covariance over ${where}, in warm colours above its mean and blue below. Seed ${seed}.`,
    },
  );
}

/**
 * @param {ModelViewOptions} options
 * @param {{title: string, opening?: string}} look `opening` starts the caption; without it there is none.
 */
export function fieldFigure(options, { title, opening }) {
  const { engine, fieldEngine = engine, families, store } = options;
  const about = () => {
    const { seed, dimension, units } = store.get();
    return [...aboutExport(options), `Seed ${seed}${dimension > 1 ? `, at time t = ${formatQuantity(clock, units.time)}` : ""}.`];
  };
  const figure = createFigure({ title, about });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [near, invited, clock, request, lastTick] = [false, false, 0, 0, 0];
  /** @type {ReturnType<typeof numberControl>} */
  let scrubber;

  const playing = () => store.get().time === null && store.get().dimension > 1 && (invited || !calm.matches);
  const filmEnd = () => filmSteps * timeStep(store.get().extent);
  const roundedClock = () => roundTo((Math.round((200 * clock) / filmEnd()) * filmEnd()) / 200, 6);

  const redraw = coalesce(async () => {
    if (!near) return;
    // Painting waits its turn, so that the engine can meanwhile work on the next frame.
    await fieldPlot(fieldEngine, store.get(), clock).then((plot) => setTimeout(figure.show, 0, plot), figure.fail);
  });

  /** @param {number} now */
  function tick(now) {
    request = 0;
    if (!near || !playing()) return;
    const seconds = Math.min(0.25, (now - lastTick) / 1000);
    lastTick = now;
    clock += Math.max(0, seconds) * stepsPerSecond * timeStep(store.get().extent);
    if (Math.abs(clock) > filmEnd()) clock = -filmEnd();
    if (!scrubber.element.querySelector(".number:focus")) scrubber.set(roundedClock());
    redraw();
    request = requestAnimationFrame(tick);
  }

  function refresh() {
    toggle.set(playing());
    clock = store.get().time ?? clock;
    scrubber.set(store.get().time ?? roundedClock());
    redraw();
    if (request) return;
    lastTick = performance.now();
    request = requestAnimationFrame(tick);
  }

  const toggle = playButton(() => {
    const time = playing() ? roundedClock() : null;
    invited = true;
    store.set({ time });
    refresh();
  });

  /** @param {ModelState} state */
  function layOut({ dimension, units }) {
    if (Math.abs(clock) > filmEnd()) clock = 0;
    scrubber = numberControl({
      name: "time of the field",
      label: withUnit("time t", units.time),
      range: { min: -filmEnd(), max: filmEnd(), step: roundTo(filmEnd() / 200, 6) },
      onInput: (time) => store.set({ time }),
    });
    fill(figure.footer, dimension > 1 && [toggle.element, scrubber.element]);
  }

  /** @param {ModelState} state */
  function explain({ model, dimension }) {
    const slant = driftOf(families, model) === "moving" ? "so the drift shows as a slant" : "and with no drift nothing leans either way";
    const rest = dimension > 1 ? "Change the model, and the same draw changes shape." : `Time runs upward, ${slant}.`;
    if (opening) figure.setCaption(`${opening} ${rest}`);
  }

  figure.tools.prepend(iconButton("shuffle", "New seed", () => store.set({ seed: store.get().seed + 1 })));
  calm.addEventListener("change", refresh);
  return figurePart(
    figure,
    store.watch(layOut, ["dimension", "extent", "units"]),
    store.watch(explain, ["model", "dimension"]),
    store.watch(refresh, ["model", "dimension", "extent", "units", "seed", "time"]),
    watchNear(figure.stage, 0, (isNear) => {
      near = isNear;
      refresh();
    }),
    () => {
      near = false;
      calm.removeEventListener("change", refresh);
    },
  );
}
