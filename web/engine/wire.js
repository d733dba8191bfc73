// Arguments and results on their way to and from Go: JSON, with the long arrays beside it.
// internal/base/wire is the other end.

import { failure } from "./failure.js";

/** @typedef {{json: string, arrays: (Float64Array<ArrayBuffer> | Uint8Array<ArrayBuffer>)[]}} Message */

const ARRAY_KEY = "$array";
const SHORTEST_ARRAY_SENT_BESIDE = 32;
const MEGABYTE = 2 ** 20;
const DEEPEST = 64;
/** The one place where a number may be missing. */
const RASTER_VALUES = /^rasters?\b.*\.layers\[\d+\]\.values$/;

const BYTES_CURE = "give the result of its arrayBuffer()";
/** @type {Record<string, string | undefined>} What to pass in place of a kind of object. */
const CURES = {
  Blob: BYTES_CURE,
  File: BYTES_CURE,
  Response: BYTES_CURE,
  Promise: "await it first",
  Date: "give a value of t or, to prepare, text such as 2024-03-31",
};

/**
 * Encodes a copy of a value, so that the caller may change the original at once.
 * @param {unknown} value
 * @returns {Message}
 */
export function pack(value) {
  /** @type {Message["arrays"]} */
  const arrays = [];
  /** @param {Message["arrays"][number]} array */
  const beside = (array) => ({ [ARRAY_KEY]: arrays.push(array) - 1 });

  /** @type {(node: any, path: string, depth: number) => unknown} */
  function visit(node, path, depth) {
    if (typeof node === "number" && !Number.isFinite(node)) throw notFinite(path, node);
    if (typeof node === "bigint") return Number(node);
    if (typeof node === "function") throw failure("bad-option", `${path || "the argument"} cannot be a function`);
    if (node === null || typeof node !== "object") return node;
    if (depth > DEEPEST) throw failure("bad-option", `${path.slice(0, 40)}… contains itself`);

    const kind = Object.prototype.toString.call(node).slice(8, -1);
    if (kind === "ArrayBuffer" || kind === "Uint8Array") return beside(copyOfFile(node));
    if (RASTER_VALUES.test(path) && "length" in node) return beside(Float64Array.from(node, (value) => value ?? NaN));
    if (isNumbers(node)) return beside(finiteFloats(node, path));
    if (Array.isArray(node)) return Array.from(node, (item, i) => visit(item, `${path}[${i}]`, depth + 1));
    if (kind !== "Object") throw failure("bad-option", `${path || "the argument"} cannot be a ${kind}: ${CURES[kind] ?? "use plain objects and arrays"}`);
    return Object.fromEntries(
      Object.entries(node).map(([key, item]) => [key, visit(item, path ? `${path}.${key}` : key, depth + 1)]),
    );
  }
  return { json: JSON.stringify(visit(value ?? {}, "", 0)), arrays };
}

/**
 * @param {Message} message
 * @returns {any}
 */
export function unpack({ json, arrays }) {
  if (arrays.length === 0) return JSON.parse(json);
  return JSON.parse(json, (_key, node) => (node?.[ARRAY_KEY] === undefined ? node : arrays[node[ARRAY_KEY]]));
}

/**
 * What postMessage may move rather than copy.
 * @param {Message} message
 */
export function buffersOf(message) {
  return message.arrays.map((array) => array.buffer);
}

/**
 * Refuses here what Go would refuse only after the file had been copied twice.
 * @param {ArrayBuffer | Uint8Array} file
 */
function copyOfFile(file) {
  if (file.byteLength > 200 * MEGABYTE) {
    throw failure(
      "too-large",
      `the file has ${Math.ceil(file.byteLength / MEGABYTE)} MB and the limit is 200 MB: ` +
        "keep only the columns and the period that you need",
    );
  }
  return ArrayBuffer.isView(file) ? new Uint8Array(file) : new Uint8Array(file).slice();
}

/** @param {object} node */
function isNumbers(node) {
  if (ArrayBuffer.isView(node)) return "length" in node;
  return Array.isArray(node) && node.length >= SHORTEST_ARRAY_SENT_BESIDE && node.every((x) => typeof x === "number");
}

/**
 * @param {ArrayLike<number>} numbers
 * @param {string} path
 */
function finiteFloats(numbers, path) {
  const floats = typeof numbers[0] === "bigint" ? Float64Array.from(numbers, Number) : new Float64Array(numbers);
  for (let i = 0; i < floats.length; i++) {
    if (!Number.isFinite(floats[i])) throw notFinite(`${path}[${i}]`, floats[i]);
  }
  return floats;
}

/**
 * @param {string} path
 * @param {number} value
 */
function notFinite(path, value) {
  return failure("bad-option", `${path || "the argument"} is ${value}: every number must be finite`);
}
