/** Registry parameters in a link. A 2 × 2 matrix is its two axes and angle; any other, its upper entries. */

import { range } from "d3-array";
import { fromAxes, toAxes } from "../model/ellipse.js";
import { upperEntries } from "../model/registry.js";
import { numberIn, numbers } from "./reader.js";

/** @import { Parameter } from "../model/registry.js" */
/** @import { ModelState } from "../model/state.js" */
/** @import { Pairs, Reader } from "./reader.js" */

/**
 * @param {string} prefix
 * @param {Parameter[]} parameters
 * @param {Record<string, any>} values
 * @returns {Pairs}
 */
export function writeValues(prefix, parameters, values) {
  return parameters.map(({ name, kind }) => {
    const value = values[name];
    if (kind !== "matrix") return [prefix + name, String(value)];
    const list =
      value.length === 2 ? Object.values(toAxes(value)) : upperEntries(value.length).map(([i, j]) => value[i][j]);
    return [prefix + name, String(list)];
  });
}

/**
 * Reads each parameter that the link gives, keeping it only if `check` accepts the result.
 * @template {Record<string, any>} Values
 * @param {Reader} reader
 * @param {{prefix: string, parameters: Parameter[], dimension: number, check: (values: Values) => Promise<void>}} list
 * @param {Values} start
 */
export async function readValues(reader, { prefix, parameters, dimension, check }, start) {
  let values = start;
  for (const { name, kind } of parameters) {
    values = await reader.take(prefix + name, values, async (text) => {
      const next = { ...values, [name]: parseValue(kind, text, dimension) };
      await check(next);
      return next;
    });
  }
  return values;
}

/**
 * @param {Parameter["kind"]} kind
 * @param {string} text
 * @param {number} dimension
 */
function parseValue(kind, text, dimension) {
  if (kind === "scalar") return numbers(text, 1)[0];
  if (kind === "vector") return numbers(text, dimension);
  const entries = upperEntries(dimension);
  const list = numbers(text, entries.length);
  if (dimension === 2) return fromAxes({ first: list[0], second: list[1], angle: list[2] });
  const matrix = range(dimension).map(() => Array(dimension).fill(0));
  entries.forEach(([i, j], k) => (matrix[i][j] = matrix[j][i] = list[k]));
  return matrix;
}

/**
 * The keys that say which lag, draw and instant a model's figures show.
 * @param {string} prefix
 * @param {ModelState} state
 * @returns {Pairs}
 */
export function writeMoment(prefix, { lag, seed, time }) {
  return Object.entries({ lag, seed, time }).flatMap(([key, value]) =>
    value === null ? [] : [[prefix + key, String(value)]],
  );
}

/**
 * @param {Reader} reader
 * @param {string} prefix
 * @param {Pick<ModelState, "lag" | "seed" | "time">} fallback
 */
export async function readMoment(reader, prefix, { lag, seed, time }) {
  const anyTime = numberIn(-1e30, 1e30);
  return {
    lag: await reader.take(`${prefix}lag`, lag, anyTime),
    seed: await reader.take(`${prefix}seed`, seed, numberIn(0, 1e15, { whole: true })),
    time: await reader.take(`${prefix}time`, time, anyTime),
  };
}
