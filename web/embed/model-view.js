/** A view of a model in a <drift-field>: its state comes from the attributes, and may be shared with other figures. */

import { extentFor } from "../plots/covariance-plot.js";
import { createStore, setDifferences } from "../ui/store.js";
import { codecsFor, showsModel, views } from "../views/catalogue.js";
import { createReader, pairsOf } from "../views/link/reader.js";
import { adapt, checkModel, dimensionOf, entryOf, termOf } from "../views/model/registry.js";
import { timeStep } from "../views/model/state.js";
import { controlsOf, parseModel, readerOf, viewOf } from "../views/share/attributes.js";
import { attributeFor } from "../views/share/snippets.js";

/** @import { Store } from "../ui/store.js" */
/** @import { AllServices } from "../views/catalogue.js" */
/** @import { Attributes } from "../views/share/attributes.js" */
/** @import { Setup, Shown } from "./element.js" */

/** @type {Map<string, {store: Store<any>, members: number}>} By state and name. */
const links = new Map();

/** A change to one of these alters what the other attributes mean. */
const structural = /(^|-)(family|law|share|form)$|^(d|extent|model|step)$/;

/**
 * @param {Setup} setup
 * @returns {Promise<Shown>}
 */
export async function showModelView({ body, attributes, leader, services, signal, report, emit }) {
  const view = viewOf(attributes);
  const { state: stateName, section, load } = views[view];
  const codec = codecsFor(services)[stateName];

  /**
   * @param {Attributes} given
   * @param {import("../views/link/reader.js").Reader} reader
   */
  async function stateFrom(given, reader) {
    const state = await codec.read(reader);
    if (!showsModel(view)) return state;
    return reader.take("model", state, async (text) => ({ ...state, ...(await withModel(services, state, parseModel(text), given)) }));
  }

  const reader = await readerOf(attributes, services.families);
  const [mount, own] = await Promise.all([load(), stateFrom(attributes, reader)]);
  const first = leader ? await stateFrom(leader, createReader(leader, attributeFor)) : own;
  signal.throwIfAborted();
  report(reader.problems());
  const store = attributes.get("link") ? join(`${stateName} ${attributes.get("link")}`, first, signal) : createStore(own);

  const controls = controlsOf(attributes);
  const shows = (/** @type {string} */ name) => controls.includes("all") || controls.includes(attributeFor(name));
  const handle = await mount(body, { ...services, store, shows });
  // A view with no notes under its plots can give way to a fixed height.
  body.classList.toggle("yielding", Boolean(body.querySelector(".bench:not(.builder) > .bench-notes:empty")));
  let started = false;
  const stop = store.watch((state) => started && emit("change", structuredClone(state)));
  started = true;

  return {
    destroy() {
      stop();
      handle.destroy();
    },
    model: () => store.get().model,
    async setModel(model, commit) {
      if (!showsModel(view)) throw new Error(`the ${view} view takes no model`);
      if (JSON.stringify(model) === JSON.stringify(store.get().model)) return;
      const change = await withModel(services, store.get(), model, attributes);
      commit(() => setDifferences(store, change));
    },
    async update(next, changed, commit) {
      attributes = next;
      const present = new Map(codec.write(store.get()).map(([key, text]) => [attributeFor(key), text]));
      const afresh = await readerOf(next, services.families);
      let state = await stateFrom(next, afresh);
      // A plain change of value leaves the rest as the reader has set it.
      if (changed.every((name) => next.has(name) && !structural.test(name))) {
        const after = createReader([...present, ...[...next].filter(([name]) => changed.includes(name))], attributeFor);
        state = await codec.read(after);
        if (after.problems().length > 0) state = store.get();
      }
      report(afresh.problems());
      commit(() => setDifferences(store, state));
    },
    shared: () => ({
      view,
      section,
      keys: pairsOf(codec, store.get()),
      attributes: [...attributes].filter(([name]) => name === "controls"),
    }),
  };
}

/**
 * The store of a group of linked figures. It lasts as long as any of them.
 * @param {string} name
 * @param {object} state What it holds if it is new.
 * @param {AbortSignal} signal Leaves the group.
 */
function join(name, state, signal) {
  const link = links.get(name) ?? { store: createStore(state), members: 0 };
  links.set(name, link);
  link.members++;
  signal.addEventListener("abort", () => --link.members || links.delete(name));
  return link.store;
}

/**
 * The change of state that shows a model. Parameters that it leaves out take their defaults, and the axes suit it unless they are given.
 * @param {AllServices} services
 * @param {import("../views/model/state.js").ModelState} state
 * @param {import("../engine/driftfield.js").Model} given It may be anything that a host wrote.
 * @param {Attributes} attributes
 */
async function withModel({ engine, families }, state, given, attributes) {
  if (!Array.isArray(given?.terms) || !given.terms.every(Boolean)) throw new Error("a model is an object with a list of terms");
  const dimension = dimensionOf(families, given) ?? state.dimension;
  const setting = { dimension, extent: state.extent };
  const terms = given.terms.map((term) => ({ ...termOf(entryOf(families, term.family), setting), ...term }));
  const model = structuredClone({ ...given, terms });
  await checkModel(engine, model, dimension);
  const change = { model, dimension, other: state.other && adapt(state.other, families, setting) };
  if (attributes.has("extent")) return change;
  const extent = await extentFor(engine, model, dimension);
  const keepsLag = attributes.has("lag") || extent.time === state.extent.time;
  return { ...change, extent, ...(keepsLag ? {} : { lag: timeStep(extent) }) };
}
