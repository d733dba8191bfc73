/** Every view, for the page and for <drift-field> alike. A view's code is fetched when it is first shown. */

import { mixtureCodec } from "./link/mixture.js";
import { modelCodec } from "./link/model.js";
import { neighboursCodec } from "./link/neighbours.js";
import { paperCodec, validityCodec, varyingCodec } from "./link/presets.js";
import { rainCodec } from "./link/rain.js";

/** @import { Handle, Services } from "./model/state.js" */

/** @typedef {Services & {laws: import("../engine/driftfield.js").ResultOf<"laws">}} AllServices */
/** @typedef {"model" | "neighbours" | "rain" | "mixture" | "varying" | "paper" | "validity"} StateName */
/**
 * @typedef {object} View
 * @property {StateName} state Views with the same state can show one store.
 * @property {string} [section] Where the page shows it, if it does.
 * @property {() => Promise<(element: HTMLElement, options: any) => Handle | Promise<Handle>>} load
 */

/** @type {Record<string, View>} */
export const views = {
  contours: { state: "model", section: "explore", load: async () => (await import("./explorer.js")).mountContours },
  field: { state: "model", section: "explore", load: async () => (await import("./explorer.js")).mountField },
  explorer: { state: "model", section: "explore", load: async () => (await import("./explorer.js")).mountExplorer },
  mixture: {
    state: "mixture",
    section: "construction",
    load: async () => (await import("./mixture/index.js")).mountMixture,
  },
  asymmetry: { state: "model", section: "asymmetry", load: async () => (await import("./asymmetry.js")).mountAsymmetry },
  slices: { state: "model", section: "slices", load: async () => (await import("./slices.js")).mountSlices },
  tails: { state: "model", section: "tails", load: async () => (await import("./tails.js")).mountTails },
  sizes: { state: "model", section: "sizes", load: async () => (await import("./sizes/index.js")).mountSizes },
  compare: { state: "model", section: "compare", load: async () => (await import("./compare.js")).mountCompare },
  neighbours: { state: "neighbours", load: async () => (await import("./neighbours.js")).mountNeighbours },
  rain: { state: "rain", load: async () => (await import("./rain.js")).mountRain },
  varying: { state: "varying", section: "varying", load: async () => (await import("./varying.js")).mountVarying },
  paper: { state: "paper", section: "paper", load: async () => (await import("./paper.js")).mountPaper },
  validity: { state: "validity", section: "validity", load: async () => (await import("./validity.js")).mountValidity },
};

/**
 * Whether a view takes a model made of the registry's families.
 * @param {string} view
 */
export function showsModel(view) {
  return ["model", "neighbours", "rain"].includes(views[view].state);
}

/**
 * How each state is written in a link.
 * @param {AllServices} services
 * @returns {Record<StateName, import("./link/reader.js").Codec<any>>}
 */
export function codecsFor(services) {
  return {
    model: modelCodec(services),
    neighbours: neighboursCodec(services),
    rain: rainCodec(services),
    mixture: mixtureCodec(services),
    varying: varyingCodec(services.engine),
    paper: paperCodec,
    validity: validityCodec(services.engine),
  };
}

/**
 * @param {import("../engine/client.js").Client} engine
 * @param {import("../engine/client.js").Client} fieldEngine
 * @returns {Promise<AllServices>}
 */
export async function servicesFor(engine, fieldEngine) {
  const [families, laws] = await Promise.all([engine.call("families"), engine.call("laws")]);
  return { engine, fieldEngine, families, laws };
}
