/** How the Vecchia approximation orders readings, picks each one's neighbours and groups them, and what that costs. */

import { minIndex, range } from "d3-array";
import { axesPlot } from "../plots/axes-plot.js";
import { createFigure } from "../plots/figure.js";
import { segmented } from "../ui/choice.js";
import { fill, h } from "../ui/dom.js";
import { formatNumber, withUnit } from "../ui/format.js";
import { numberControl } from "../ui/number-control.js";
import { definitions } from "../ui/tables.js";
import { alternatives, most } from "./link/neighbours.js";
import { createEditor } from "./model/editor.js";
import { velocitiesOf } from "./model/registry.js";
import { mountWorkbench, wanted } from "./parts/workbench.js";

/** @import { Frame } from "../plots/frame.js" */
/** @import { Mark } from "../plots/scene.js" */
/** @import { ModelState, ModelViewOptions } from "./model/state.js" */
/** @import { NeighboursState } from "./link/neighbours.js" */
/** @import { Part } from "./parts/workbench.js" */

/** @typedef {import("../engine/driftfield.js").ResultOf<"conditioning">} Plan */
/** @typedef {{grouped: boolean}} Method */

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions & {store: import("../ui/store.js").Store<NeighboursState>}} options
 */
export function mountNeighbours(element, options) {
  const { engine } = options;
  /** @type {import("../ui/store.js").Store<NeighboursState>} */
  const store = options.store;
  const tally = h("div");
  /** @type {{request: string, plan: Promise<Plan>} | undefined} */
  let asked;
  const figure = createFigure({
    title: "A reading and its neighbours",
    async onPick(pixel, frame) {
      const plan = await asked?.plan.catch(() => undefined);
      if (plan) store.set({ reading: nearest(plan, frame, pixel) + 1 });
    },
  });

  /** @param {NeighboursState} state */
  function update(state) {
    const { model, dimension, extent, seed, reading, neighbours, ordering, measure, grouping } = state;
    const method = { neighbors: neighbours, ordering, adaptive: measure === "drift", grouped: grouping === "on" };
    const request = { model, dimension, length: 2 * extent.space, duration: 2 * extent.time, seed, ...method };
    figure.update(async () => {
      if (asked?.request !== JSON.stringify(request)) asked = { request: JSON.stringify(request), plan: engine.call("conditioning", request) };
      const plan = await asked.plan;
      fill(tally, tallyOf(plan));
      figure.setCaption(captionOf(plan, reading - 1, method));
      const drift = velocitiesOf(options.families, model).find(([east]) => east)?.[0] ?? 0;
      return planPlot(plan, reading - 1, method, { ...state, drift });
    });
  }

  /** @type {(key: keyof typeof most, name: string) => () => Part} */
  const count = (key, name) => () => {
    const control = numberControl({
      name,
      range: { min: 1, max: most[key], step: 1 },
      onInput(value) {
        if (!Number.isInteger(value) || value < 1 || value > most[key]) throw new Error(`${name} must be a whole number from 1 to ${most[key]}.`);
        store.set({ [key]: value });
      },
    });
    return labelled(name, control.element, store.watch((now) => control.set(now[key])));
  };
  /** @type {(key: keyof typeof alternatives, name: string) => () => Part} */
  const either = (key, name) => () => {
    const choices = Object.entries(alternatives[key]).map(([value, label]) => ({ value, label }));
    const control = segmented(name, choices, (value) => store.set({ [key]: value }));
    return labelled(name, control.element, store.watch((now) => control.set(now[key])));
  };
  const controls = wanted(options, {
    reading: count("reading", "Reading"),
    neighbours: count("neighbours", "Neighbours"),
    ordering: either("ordering", "Order"),
    measure: either("measure", "Pick"),
    grouping: either("grouping", "Work"),
  });
  return mountWorkbench(element, {
    figures: { Neighbours: figure },
    controls: [...controls, createEditor(options), { element: tally }],
    stops: [store.watch(update)],
  });
}

/**
 * @param {string} name
 * @param {HTMLElement} control
 * @param {() => void} destroy
 */
function labelled(name, control, destroy) {
  return { element: h("div", { class: "setting" }, h("b", {}, name), control), destroy };
}

/**
 * The reading nearest a pixel.
 * @param {Plan} plan
 * @param {Frame} frame
 * @param {number[]} pixel
 */
function nearest({ x, t }, frame, [left, top]) {
  return minIndex(x, (at, i) => Math.hypot(frame.x.place(at) - left, frame.y.place(t[i]) - top));
}

/** @param {Plan} plan */
function tallyOf({ blocks, entries, exactEntries, loss }) {
  return definitions("tally", [
    ["Matrices to factor", formatNumber(blocks.length)],
    ["Covariances computed", formatNumber(entries)],
    ["In the exact matrix", formatNumber(exactEntries)],
    ["Log-likelihood lost", loss.toFixed(1)],
  ]);
}

/**
 * The block in which a reading is predicted, and the members on which it is conditioned.
 * @param {Plan} plan
 * @param {number} reading
 * @param {Method} method
 */
function rolesOf({ blocks }, reading, { grouped }) {
  const { members, responses } = /** @type {Plan["blocks"][number]} */ (blocks.find((block) => block.responses.includes(reading)));
  const given = members.filter((member) => member < reading);
  return { given, members: grouped ? members : given, fellows: grouped ? responses : [reading] };
}

/**
 * @param {Plan} plan
 * @param {number} reading
 * @param {Method} method
 */
function captionOf(plan, reading, method) {
  const { given, members, fellows } = rolesOf(plan, reading, method);
  if (method.grouped) return `One matrix of ${members.length} readings serves the ${fellows.length} in orange, and gives this one ${given.length} neighbours. Press any dot.`;
  return `Reading ${reading + 1} is predicted from the ${given.length} in blue. Hollow dots come later in the order, and cannot be used. Press any dot.`;
}

/**
 * @param {Plan} plan
 * @param {number} reading
 * @param {Method} method
 * @param {ModelState & {drift: number}} state
 */
function planPlot(plan, reading, method, { drift, extent, units }) {
  const { given, members, fellows } = rolesOf(plan, reading, method);
  const x = { label: withUnit("position x", units.length), domain: [0, 2 * extent.space] };
  const t = { label: withUnit("time t", units.time), domain: [0, 2 * extent.time] };
  const all = range(plan.x.length);
  const roleOf = (/** @type {number} */ i) =>
    fellows.includes(i) ? "predicted" : members.includes(i) ? "neighbour" : i < reading ? "earlier" : "later";
  return axesPlot({
    x,
    y: t,
    square: true,
    description: `${all.length} readings scattered over position and time. ${captionOf(plan, reading, method)}`,
    table: () => ({ columns: ["reading", x.label, t.label, "role"], rows: all.map((i) => [i + 1, plan.x[i], plan.t[i], roleOf(i)]) }),
    read(atX, atT, frame) {
      const i = nearest(plan, frame, frame.at(atX, atT));
      return `reading ${i + 1}: ${roleOf(i)}`;
    },
    marks(frame, theme) {
      const pixels = all.map((i) => frame.at(plan.x[i], plan.t[i]));
      /** @type {(role: string, radius: number, paint: import("../plots/scene.js").Paint) => Mark} */
      const dots = (role, radius, paint) => ({ type: "dots", radius, points: all.flatMap((i) => (roleOf(i) === role ? pixels[i] : [])), ...paint });
      const path = t.domain.flatMap((time) => frame.at(plan.x[reading] + drift * (time - plan.t[reading]), time));
      return [
        { type: "path", lines: drift ? [path] : [], stroke: theme.accent, dash: [5, 5] },
        { type: "path", lines: given.map((i) => [...pixels[reading], ...pixels[i]]), stroke: theme.series[0], opacity: 0.5 },
        dots("later", 2.2, { stroke: theme.muted, opacity: 0.6 }),
        dots("earlier", 2.4, { fill: theme.muted }),
        dots("neighbour", 4.2, { fill: theme.series[0] }),
        dots("predicted", 4.8, { fill: theme.accent }),
        { type: "dots", points: pixels[reading], radius: 7.5, stroke: theme.ink, width: 1.5 },
      ];
    },
  });
}
