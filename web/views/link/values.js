/** Values in a link: plain choices, and the parameters of the registry. */

import { coordinatesOf } from "../model/coordinates.js";
import { patched } from "../model/registry.js";
import { numberIn, numbers } from "./reader.js";

/** @import { Parameter } from "../../engine/driftfield.js" */
/** @import { Values } from "../model/registry.js" */
/** @import { Codec, Pairs, Reader } from "./reader.js" */

/** @typedef {{prefix: string, parameters: Parameter[], dimension: number}} ParameterKeys */

/**
 * @param {ParameterKeys} keys
 * @param {Values} values
 * @returns {Pairs}
 */
export function writeValues({ prefix, parameters, dimension }, values) {
  return parameters
    .filter(({ name }) => name in values)
    .map((parameter) => [prefix + parameter.name, String(coordinatesOf(parameter, dimension).split(values[parameter.name]))]);
}

/**
 * Reads each parameter that the link gives, keeping it only if `check` accepts the result.
 * @template {Values} Given
 * @param {Reader} reader
 * @param {ParameterKeys} keys
 * @param {Given} start
 * @param {(values: Given) => Promise<void>} check
 */
export async function readValues(reader, { prefix, parameters, dimension }, start, check) {
  let values = start;
  for (const parameter of parameters) {
    const usual = coordinatesOf(parameter, dimension);
    values = await reader.take(prefix + parameter.name, values, async (text) => {
      const { parts, join } = usual.alternative?.parts.length === text.split(",").length ? usual.alternative : usual;
      const next = patched(values, { [parameter.name]: join(numbers(text, parts.length)) });
      await check(next);
      return next;
    });
  }
  return values;
}

/**
 * One key for each entry of a state. Each parser also sees the entries read before it.
 * @template {Record<string, unknown>} State
 * @param {string} prefix
 * @param {State} initial
 * @param {{[Key in keyof State]: (text: string, earlier: State) => State[Key] | Promise<State[Key]>}} parsers
 * @returns {Codec<State>}
 */
export function flatCodec(prefix, initial, parsers) {
  return {
    initial,
    write: (state) => Object.keys(initial).flatMap((key) => (state[key] === null ? [] : [[prefix + key, String(state[key])]])),
    async read(reader) {
      let state = initial;
      for (const key of Object.keys(initial)) {
        state = { ...state, [key]: await reader.take(prefix + key, initial[key], (text) => parsers[key](text, state)) };
      }
      return state;
    },
  };
}

/**
 * The keys that say which lag, draw and instant a model's figures show.
 * @param {string} prefix
 * @param {{lag: number, seed: number, time: number | null}} initial
 */
export function momentCodec(prefix, { lag, seed, time }) {
  const anyTime = numberIn(-1e30, 1e30);
  return flatCodec(prefix, { lag, seed, time }, { lag: anyTime, seed: numberIn(0, 1e15, { whole: true }), time: anyTime });
}

/**
 * The codec of a state that has two parts, each with keys of its own.
 * @template {object} First
 * @template {object} Second
 * @param {import("./reader.js").Codec<First>} first
 * @param {import("./reader.js").Codec<Second>} second
 * @returns {import("./reader.js").Codec<First & Second>}
 */
export function joinCodecs(first, second) {
  return {
    initial: { ...first.initial, ...second.initial },
    write: (state) => [...first.write(state), ...second.write(state)],
    read: async (reader) => ({ ...(await first.read(reader)), ...(await second.read(reader)) }),
  };
}
