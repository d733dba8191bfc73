/** Reads the keys of a link one at a time, keeping note of whatever it could not use. */

import { parseNumber } from "../../ui/format.js";
import { messageOf } from "../../ui/notice.js";

/** @typedef {[key: string, text: string][]} Pairs */
/** @typedef {ReturnType<typeof createReader>} Reader */

/**
 * How one store appears in a link.
 * @template State
 * @typedef {object} Codec
 * @property {State} initial
 * @property {(state: State) => Pairs} write
 * @property {(reader: Reader) => Promise<State>} read
 */

/**
 * The keys of a state as a readable query.
 * @param {Pairs} pairs
 */
export function toQuery(pairs) {
  return pairs.map(([key, text]) => `${key}=${encodeURIComponent(text).replaceAll("%2C", ",")}`).join("&");
}

/**
 * The keys that a state needs: none if it is the initial one.
 * @template State
 * @param {Codec<State>} codec
 * @param {State} state
 */
export function pairsOf(codec, state) {
  const written = codec.write(state);
  return String(written) === String(codec.write(codec.initial)) ? [] : written;
}

/** What mail and social sites add to links. */
const tracking = /^(utm_.*|fbclid|gclid)$/;

/**
 * @param {Iterable<[string, string]>} pairs
 * @param {(key: string) => string} [spell] How the pairs write a key, if not as a link does.
 */
export function createReader(pairs, spell = (key) => key) {
  const unread = new Map(pairs);
  /** @type {string[]} */
  const problems = [];
  /** @type {(key: string, text: string, reason: string) => string} */
  const complaint = (key, text, reason) => `${clip(key)}=${clip(text)}: ${reason}`;
  return {
    /** @param {string} key */
    has: (key) => unread.has(spell(key)),
    /**
     * The value of a key, or the fallback if it is absent or `parse` throws.
     * @template Value
     * @param {string} key
     * @param {Value} fallback
     * @param {(text: string) => Value | Promise<Value>} parse
     */
    async take(key, fallback, parse) {
      const name = spell(key);
      const text = unread.get(name);
      if (text === undefined) return fallback;
      unread.delete(name);
      try {
        return await parse(text);
      } catch (error) {
        problems.push(complaint(name, text, messageOf(error)));
        return fallback;
      }
    },
    /** One line for each key that was refused or that nothing asked for. */
    problems: () => [
      ...problems,
      ...[...unread]
        .filter(([key]) => !tracking.test(key))
        .map((pair) => complaint(...pair, "nothing shown has this setting")),
    ],
  };
}

/** @param {string} text */
function clip(text) {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

/**
 * Reads a given count of numbers, set apart by commas.
 * @param {string} text
 * @param {number} count
 */
export function numbers(text, count) {
  const values = text.split(",").map(parseNumber);
  if (values.length === count && !values.some(Number.isNaN)) return values;
  throw new Error(count === 1 ? "it must be a number" : `it must be ${count} numbers with commas between them`);
}

/**
 * Makes a parser of one word from a list.
 * @template {string} Word
 * @param {Word[]} choices
 */
export function oneOf(choices) {
  return (/** @type {string} */ text) => {
    const word = choices.find((choice) => choice === text);
    if (word) return word;
    throw new Error(`the choices are ${choices.join(", ")}`);
  };
}

/**
 * Makes a parser of one number within bounds.
 * @param {number} min
 * @param {number} max
 * @param {{whole?: boolean}} [options]
 */
export function numberIn(min, max, { whole = false } = {}) {
  return (/** @type {string} */ text) => {
    const [value] = numbers(text, 1);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new Error(`it must be a ${whole ? "whole " : ""}number from ${min} to ${max}`);
  };
}
