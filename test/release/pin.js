// A pin is what the release returned, cut down to what it promised. A result holds to a pin if it has
// every pinned field with the same type and value. It may have more fields.
//
// A pin is JSON. "<number>" and the like stand for any value of that type, { $each } for a list of any
// length, and { $length, $sample, $rms } for a long list of numbers, which is a Float64Array if $typed.
// A number called atLeast may grow.

import { readFileSync, writeFileSync } from "node:fs";

/**
 * @typedef {object} Case
 * @property {string} name
 * @property {(subject: any) => unknown} run
 * @property {string[]} [open] Fields of which only the types are pinned. "*" is all of them.
 * @property {boolean | string} [searched] Whether an optimiser found the numbers, or the one field in which it did.
 */

/** Sentences and labels, which may be reworded. */
const PROSE = /^(text|note|conclusion|toward|stopReason|summary|meaning|formula|citation|symbol|title|credit|.*Text)$/;
/** How a result was reached or is best shown, which may improve. */
const INCIDENTAL = ["warnings", "evaluations", "starts", "exactSeconds", "slider"];
const SAMPLE_SIZE = 8;
const DIGITS = 12;

/** Room for rounding, which differs between processors and with the order of a sum. */
const COMPUTED = { relative: 1e-8, absolute: 1e-12 };
/** Two searches that stop within 0.01 of the greatest log-likelihood agree about this well. */
const SEARCHED = { relative: 0.02, absolute: 0.005 };
const SEARCHED_LIKELIHOOD = { relative: 0, absolute: 0.02 };
const LIKELIHOOD = /\.(logLikelihood|atLeast|aic|bic|deltaAic|deltaBic|change)$/;

/** @param {unknown} value */
const typeOf = (value) => (value === null ? "null" : value instanceof Float64Array ? "Float64Array" : Array.isArray(value) ? "list" : typeof value);
/** @param {number} x */
const round = (x) => Number(x.toPrecision(DIGITS));
/** @param {number[]} list */
const sampleOf = (list) => list.filter((_, i) => i % Math.ceil(list.length / SAMPLE_SIZE) === 0);
/** The weights make it change when any number changes or moves. @param {number[]} list */
const weightedRms = (list) => Math.sqrt(list.reduce((sum, x, i) => sum + (1 + i / list.length) * x * x, 0) / (list.length || 1));

/**
 * @param {any} value
 * @param {string[]} open
 * @returns {unknown}
 */
export function pinOf(value, open = [], isOpen = open.includes("*")) {
  const type = typeOf(value);
  if (type === "object") {
    const field = (/** @type {string} */ key) => {
      if (typeof value[key] === "string" && PROSE.test(key)) return "<string>";
      return key === "warnings" ? { $each: "<string>" } : pinOf(value[key], open, isOpen || open.includes(key) || INCIDENTAL.includes(key));
    };
    return Object.fromEntries(Object.keys(value).map((key) => [key, field(key)]));
  }
  if (isOpen) return type === "list" && value.length > 0 ? { $each: pinOf(value[0], open, true) } : `<${type}>`;
  if (type === "Float64Array" || (type === "list" && value.length > SAMPLE_SIZE && value.every(Number.isFinite))) {
    const list = [...value];
    return { $typed: type !== "list", $length: list.length, $sample: sampleOf(list).map(round), $rms: round(weightedRms(list)) };
  }
  if (type === "list") return value.map((/** @type {unknown} */ item) => pinOf(item, open));
  return type === "number" ? round(value) : value;
}

/**
 * Says where a value departs from its pin.
 * @param {any} value
 * @param {any} pin
 * @param {boolean | string} [searched]
 * @returns {string[]}
 */
export function departures(value, pin, searched = false, path = "result", scale = 0) {
  /** @type {(part: unknown, pinned: unknown, step: string, scale?: number) => string[]} */
  const within = (part, pinned, step, scale) => departures(part, pinned, step === `.${searched}` || searched, path + step, scale);
  const type = typeOf(value);
  const pinnedType = pin?.$typed ? "Float64Array" : pin?.$each || pin?.$sample ? "list" : (/^<(\w+)>$/.exec(pin)?.[1] ?? typeOf(pin));

  if (type !== pinnedType) return [`${path} is of type ${type}, and was of type ${pinnedType}`];
  if (pin === `<${type}>`) return [];
  if (pin?.$each) return value.flatMap((/** @type {unknown} */ item, /** @type {number} */ i) => within(item, pin.$each, `[${i}]`));
  if (type === "object") return Object.keys(pin).flatMap((key) => within(value[key], pin[key], `.${key}`));
  if (type === "list" || type === "Float64Array") {
    const length = pin.$length ?? pin.length;
    if (value.length !== length) return [`${path} has ${value.length} entries, and had ${length}`];
    if (!pin.$sample) return pin.flatMap((/** @type {unknown} */ item, /** @type {number} */ i) => within(value[i], item, `[${i}]`));
    const sampled = sampleOf([...value]).flatMap((x, i) => within(x, pin.$sample[i], ` (sample ${i})`, pin.$rms));
    return [...within(weightedRms([...value]), pin.$rms, " (root mean square)"), ...sampled];
  }
  if (type === "number") {
    if (path.endsWith(".atLeast") && value > pin) return [];
    const { relative, absolute } = searched !== true ? COMPUTED : LIKELIHOOD.test(path) ? SEARCHED_LIKELIHOOD : SEARCHED;
    if (Math.abs(value - pin) <= relative * Math.max(Math.abs(pin), scale) + absolute) return [];
  }
  return value === pin ? [] : [`${path} is ${JSON.stringify(value)}, and was ${JSON.stringify(pin)}`];
}

/** @param {string} name */
const fileOf = (name) => new URL(`testdata/${name}.json`, import.meta.url);

/** @type {(name: string) => Record<string, any>} */
export const readPins = (name) => JSON.parse(readFileSync(fileOf(name), "utf8"));

/**
 * Writes one line for each pin.
 * @param {string} name
 * @param {Record<string, unknown>} pins
 */
export function writePins(name, pins) {
  const lines = Object.entries(pins).map(([key, pin]) => `${JSON.stringify(key)}: ${JSON.stringify(pin)}`);
  writeFileSync(fileOf(name), `{\n${lines.join(",\n")}\n}\n`);
}
