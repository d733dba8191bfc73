/** Changes a model's family or dimension, and remembers the values that drop out of sight until they are wanted again. */

import { entryOf, parametersOf, termOf, valuesIn } from "./registry.js";
import { modelOn } from "./state.js";

/** @import { Term } from "../../engine/driftfield.js" */
/** @import { Values } from "./registry.js" */
/** @import { ModelStore, ModelViewOptions, Side } from "./state.js" */

/**
 * @typedef {object} Memory Of one term.
 * @property {Record<string, Map<number, Values[string]>>} values By the parameter's name, and then by the dimension.
 * @property {unknown[]} left The family, dimension and units that it was left in. Any others mean a model from elsewhere.
 */

/** @type {WeakMap<ModelStore, Map<string, Memory>>} By the side and the term's position. */
const memories = new WeakMap();

/** @param {ModelStore} store */
export function forget(store) {
  memories.delete(store);
}

/**
 * What a parameter is in each dimension once it has been changed in one. Only a vector has parts that still hold.
 * @param {Memory["values"][string] | undefined} known
 * @param {Values[string]} value
 * @param {boolean} isVector
 * @returns {[number, Values[string]][]}
 */
function stillHolding(known, value, isVector) {
  const parts = /** @type {number[]} */ (value);
  return isVector && known ? [...known].map(([dimension, old]) => [dimension, /** @type {number[]} */ (old).map((part, i) => parts[i] ?? part)]) : [];
}

/**
 * A stored term in another family or dimension.
 * @param {ModelViewOptions} options
 * @param {Side} side
 * @param {number} index
 * @param {{family?: string, dimension?: number}} change
 * @returns {Term}
 */
function moved(options, side, index, change) {
  const { families, store } = options;
  const { dimension: from, extent, units } = store.get();
  const term = modelOn(options, side).terms[index];
  const { family = term.family, dimension = from } = change;
  const all = memories.get(store) ?? new Map();
  /** @type {Memory | undefined} */
  const kept = all.get(`${side} ${index}`);
  const values = kept?.left.every((part, i) => part === [term.family, from, units][i]) ? kept.values : {};
  memories.set(store, all.set(`${side} ${index}`, { values, left: [family, dimension, units] }));

  for (const { name, kind } of parametersOf(entryOf(families, term.family), from)) {
    const value = valuesIn(term)[name];
    if (values[name]?.has(from) && JSON.stringify(values[name].get(from)) === JSON.stringify(value)) continue;
    values[name] = new Map([...stillHolding(values[name], value, kind === "vector"), [from, value]]);
  }
  const nearest = Object.entries(values).map(([name, known]) => [name, known.get(known.has(dimension) ? dimension : Math.max(...known.keys()))]);
  const next = termOf(entryOf(families, family), { dimension, extent }, Object.fromEntries(nearest));
  for (const { name } of parametersOf(entryOf(families, family), dimension)) values[name]?.set(dimension, next[name]);
  return next;
}

/**
 * @param {ModelViewOptions} options
 * @param {Side} side
 * @param {number} index Of the term.
 * @param {string} family
 */
export function changeFamily(options, side, index, family) {
  const model = modelOn(options, side);
  options.store.set({ [side]: { ...model, terms: model.terms.with(index, moved(options, side, index, { family })) } });
}

/**
 * @param {ModelViewOptions} options
 * @param {number} dimension
 */
export function changeDimension(options, dimension) {
  /** @param {Side} side */
  const convert = (side) => {
    const model = modelOn(options, side);
    return { ...model, terms: model.terms.map((_, index) => moved(options, side, index, { dimension })) };
  };
  options.store.set({ dimension, model: convert("model"), other: options.store.get().other && convert("other") });
}
