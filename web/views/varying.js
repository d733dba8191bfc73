/** Fields whose velocity, range and smoothness vary from place to place. */

import { range } from "d3-array";
import { contourPlot } from "../plots/contour-plot.js";
import { bandsUpTo, gridOver } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { createHandles } from "../plots/handles.js";
import { imagePlot } from "../plots/image-plot.js";
import { arrow } from "../plots/scene.js";
import { peakOf } from "../plots/surface.js";
import { segmented } from "../ui/choice.js";
import { fill, h } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { numberControl } from "../ui/number-control.js";
import { varyingFamilies } from "./link/presets.js";
import { parameterBox } from "./model/parameter-controls.js";
import { entryOf } from "./model/registry.js";
import { createFilm } from "./parts/film.js";
import { createSampler } from "./parts/sample.js";
import { figurePart, mountWorkbench, wanted } from "./parts/workbench.js";

/** @import { Client } from "../engine/client.js" */
/** @import { Shows } from "./model/state.js" */

/**
 * @typedef {{preset: string, family: string, strength: number, a: number[], b: number[], lag: number, seed: number, time: number | null}} VaryingState
 * @typedef {import("./model/state.js").Services & {store: import("../ui/store.js").Store<VaryingState>, shows?: Shows, onSample?: import("./parts/sample.js").OnSample}} VaryingOptions
 */

const axes = {
  x: { name: "x", label: "east x", domain: [-3, 3] },
  y: { name: "y", label: "north y", domain: [-3, 3] },
};

/**
 * @param {HTMLElement} element
 * @param {VaryingOptions} options
 */
export async function mountVarying(element, options) {
  const presets = await options.engine.call("varyingPresets");
  const [film] = wanted(options, { field: carriedFilm });
  return mountWorkbench(element, {
    figures: { ...(film && { Field: film }), "From A": covarianceFigure(options, "a"), "From B": covarianceFigure(options, "b") },
    controls: [controlsFor(options, presets)],
    notes: wanted(options, { sample: windSampler }),
  });
}

/** @param {VaryingOptions} options */
function carriedFilm({ engine, fieldEngine = engine, store }) {
  const nodes = 112;
  const film = createFilm({
    title: "A field in this wind",
    about: () => [`A field carried by a ${store.get().preset} of strength ${store.get().strength}.`],
    store,
    keys: ["preset", "strength"],
    timing: () => ({ step: 0.4 }),
    async plot(time) {
      const { preset, strength, seed } = store.get();
      const values = await fieldEngine.call("varyingField", { preset, strength, seed, ...gridOver(2, axes, time, nodes) });
      const description = `A random field that a ${preset} carries along, in warm colours above its mean and blue below. Seed ${seed}.`;
      return imagePlot({ values, width: nodes, name: "value", ...axes }, { limit: 3, description });
    },
  });
  film.figure.setCaption("The wind carries these patterns as it would smoke, while they slowly renew.");
  return film.part();
}

/** @param {VaryingOptions} options */
function windSampler({ engine, store, onSample }) {
  return createSampler({
    invitation: () => "Take a few scans of the moving field, as a radar would, and see whether a fit can recover the wind from the pictures alone.",
    async draw() {
      const { preset, strength, seed } = store.get();
      const { x, y, t, value, wind } = await engine.call("varyingSample", { preset, strength, seed });
      return { name: `Sample of a ${preset} (strength ${strength}, seed ${seed})`, data: { x, y, t, value }, wind };
    },
    onSample,
  });
}

const captions = {
  a: "How a reading at the dot covaries with readings u later. Drag the dot. The small arrows show the local wind.",
  b: "The same from a second place. In a stationary model this would be the first picture, shifted.",
};

/**
 * @param {VaryingOptions} options
 * @param {"a" | "b"} key Which of the two reference points it shows.
 */
function covarianceFigure({ engine, families, store, shows }, key) {
  const about = () => {
    const { family, preset, strength, lag } = store.get();
    return [`${entryOf(families, family).name} that varies as a ${preset} of strength ${strength}.`, `From the point (${point().join(", ")}), at time lag u = ${lag}.`];
  };
  const figure = createFigure({
    title: `Covariance with point ${key.toUpperCase()}`,
    caption: captions[key],
    about,
    onPaint: ([panel]) => handles.place(panel.frame),
  });
  const point = () => store.get()[key];
  const handles = createHandles(figure.stage, () => [
    {
      label: `reference point: ${point().map((at) => formatNumber(at)).join(", ")}`,
      at: point(),
      move: (to) => store.set({ [key]: to.map((at) => Math.round(100 * at) / 100) }),
    },
  ]);
  const lag = numberControl({
    name: "time lag",
    label: "time lag u",
    range: { min: -3, max: 3 },
    onInput: (value) => store.set({ lag: value }),
  });
  if (shows?.("lag") !== false) figure.footer.append(lag.element);
  const stop = store.watch(
    (state) => {
      lag.set(state.lag);
      figure.update((rough) => covariancePlot(engine, state, state[key], rough ? 49 : 161));
    },
    ["preset", "family", "strength", key, "lag"],
  );
  return figurePart(figure, stop);
}

/**
 * @param {Client} engine
 * @param {VaryingState} state
 * @param {number[]} point
 * @param {number} nodes
 */
async function covariancePlot(engine, { family, preset, strength, lag }, point, nodes) {
  const request = { family, preset, strength, anchor: [...point, 0], ...gridOver(2, axes, lag, nodes) };
  const { covariance, local } = await engine.call("varying", request);
  const surface = { values: covariance, width: nodes, name: "K", ...axes };
  const [x, y, top] = peakOf(surface).map((value) => formatNumber(value, 2));
  return contourPlot(surface, {
    ...bandsUpTo(1),
    description: `Contour map of the covariance with the point (${point.join(", ")}). It peaks at ${top}, at (${x}, ${y}).`,
    overlay: windOverlay(local, point),
  });
}

/**
 * @param {import("../engine/driftfield.js").ResultOf<"varying">["local"]} local
 * @param {number[]} point Marked for the sake of exports: on the page its handle covers it.
 * @returns {import("../plots/frame.js").Overlay}
 */
function windOverlay({ x, y, u, v }, point) {
  const reach = 0.18 / Math.max(1, ...range(x.length).map((i) => Math.hypot(u[i], v[i])));
  return (frame, theme) => {
    const lines = range(x.length).flatMap((i) => {
      const ends = [-reach, reach].flatMap((by) => frame.at(x[i] + by * u[i], y[i] + by * v[i]));
      return arrow(ends, { stroke: theme.ink, halo: theme.paper, width: 0.2 })[1].lines;
    });
    return [
      { type: "path", lines, stroke: theme.ink, opacity: 0.4 },
      { type: "dots", points: frame.at(point[0], point[1]), radius: 4.5, fill: theme.accent },
    ];
  };
}

/**
 * @param {VaryingOptions} options
 * @param {import("../engine/driftfield.js").ResultOf<"varyingPresets">} presets
 */
function controlsFor({ families, store, shows = () => true }, presets) {
  /** @param {{id: string, name: string}} entry */
  const asChoice = ({ id, name }) => ({ value: id, label: name });
  const preset = segmented("Pattern", presets.map(asChoice), (id) => store.set({ preset: id }));
  const kinds = varyingFamilies.map((id) => asChoice(entryOf(families, id)));
  const family = segmented("Family", kinds, (id) => store.set({ family: id }));
  const summary = h("p", { class: "hint" });
  const strength = numberControl({
    name: "strength",
    range: { min: 0, max: 1, step: 0.01 },
    onInput(value) {
      if (value < 0 || value > 1) throw new Error(`strength is ${value}, but must be from 0 to 1`);
      store.set({ strength: value });
    },
  });
  const meaning = "How much places differ. At 0 they are all alike, and the model is stationary.";
  return {
    element: h("div", { class: "stack" }, [
      shows("preset") && preset.element,
      summary,
      shows("strength") && parameterBox({ name: "strength", meaning }, strength.element),
      shows("family") && family.element,
    ]),
    destroy: store.watch((state) => {
      preset.set(state.preset);
      family.set(state.family);
      strength.set(state.strength);
      fill(summary, entryOf(presets, state.preset).summary);
    }),
  };
}
