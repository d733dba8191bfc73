/** The options of `read` and `prepare` as attributes. The build lists them from the engine's own requests. */

import { DATA_OPTIONS } from "../../engine/operations.js";
import { numbers } from "../link/reader.js";
import { attributeFor } from "./snippets.js";

/** @import { Pairs, Reader } from "../link/reader.js" */
/** @typedef {keyof typeof DATA_OPTIONS} Call */
/** @typedef {Record<string, unknown>} Options */

/** @type {Record<string, string>} */
const kinds = { ...DATA_OPTIONS.read, ...DATA_OPTIONS.prepare };

export const dataAttributes = Object.keys(kinds).map(attributeFor);

/** The options whose attribute is the address of a file. */
export const fileOptions = Object.keys(kinds).filter((name) => kinds[name] === "file");

/** @param {string} text */
function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("it must be JSON, with double quotation marks around names and text");
  }
}

/** @type {Record<string, (text: string) => unknown>} */
const parsers = {
  text: String,
  file: String,
  json: parseJson,
  number: (text) => numbers(text, 1)[0],
  numbers: (text) => numbers(text, text.split(",").length),
  texts: (text) => (text.startsWith("[") ? parseJson(text) : text.split(",").flatMap((item) => item.trim() || [])),
  flag: parseFlag,
};

/** @param {string} text */
export function parseFlag(text) {
  if (["", "true", "false"].includes(text)) return text !== "false";
  throw new Error("it must be true or false, or have no value");
}

/**
 * Takes the options of both calls. One that both have goes to both.
 * @param {Reader} reader
 * @returns {Promise<Record<Call, Options>>}
 */
export async function takeDataOptions(reader) {
  /** @type {[string, unknown][]} */
  const given = [];
  for (const [name, kind] of Object.entries(kinds)) given.push([name, await reader.take(name, undefined, parsers[kind])]);
  const of = (/** @type {Call} */ call) => Object.fromEntries(given.filter(([name, value]) => value !== undefined && name in DATA_OPTIONS[call]));
  return { read: of("read"), prepare: of("prepare") };
}

/**
 * The attributes that give some options. A list is JSON where commas would not part its items.
 * @param {Options | undefined} options
 * @returns {Pairs}
 */
export function writeDataOptions(options) {
  const isPlain = (/** @type {unknown} */ item) => typeof item === "number" || /^[^\s,[]([^,]*[^\s,])?$/.test(String(item));
  return Object.entries(options ?? {}).flatMap(([name, value]) => {
    if (value == null || !Object.hasOwn(kinds, name) || kinds[name] === "file") return [];
    const needsJson = kinds[name] === "json" || (Array.isArray(value) && !value.every(isPlain));
    return [[attributeFor(name), needsJson ? JSON.stringify(value) : String(value)]];
  });
}

/**
 * Spells the options in a message of the engine as their attributes are spelled.
 * @param {string} message
 */
export function respelled(message) {
  return message.replace(/(?<!["“\w])[a-z]+[A-Z]\w+/g, (word) => (Object.hasOwn(kinds, word) ? attributeFor(word) : word));
}
