/** The choices of a panel as text, which is how a figure's attributes give them and how Share writes them. */

import { messageOf } from "../../../ui/notice.js";
import { attributeFor } from "../../share/snippets.js";

/** @typedef {Record<string, string | undefined>} Settings */

/**
 * The value of a setting, if it is given.
 * @template Value
 * @param {Settings} settings
 * @param {string} name
 * @param {(text: string) => Value} parse
 */
export function settingIn(settings, name, parse) {
  const text = settings[name];
  try {
    return text === undefined ? undefined : parse(text);
  } catch (cause) {
    throw new Error(`${attributeFor(name)}=${text?.slice(0, 40)}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Makes a parser of a site's name, or of its number from 1.
 * @param {{x: ArrayLike<number>, names?: string[]}} sites
 */
export function siteAmong({ x, names = [] }) {
  return (/** @type {string} */ text) => {
    const named = names.findIndex((name) => name.toLowerCase() === text.trim().toLowerCase());
    if (named >= 0) return named;
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= x.length) return Number(text) - 1;
    const some = names.length > 0 ? `a name, such as ${names.slice(0, 3).join(" or ")}, or ` : "";
    throw new Error(`there is no such station: give ${some}a number from 1 to ${x.length}`);
  };
}

/**
 * The text that `siteAmong` reads as a site.
 * @param {number | undefined} site
 * @param {string[]} [names]
 */
export function siteText(site, names = []) {
  if (site === undefined) return undefined;
  return names[site] && names.indexOf(names[site]) === site ? names[site] : String(site + 1);
}

/**
 * Leaves out what the reader has not chosen.
 * @param {Record<string, string | number | undefined>} values
 * @returns {Record<string, string>}
 */
export function written(values) {
  return Object.fromEntries(Object.entries(values).flatMap(([name, value]) => (value === undefined || value === "" ? [] : [[name, String(value)]])));
}

/**
 * The number in a box, or nothing while it holds something else.
 * @param {{read: () => number | undefined}} box
 */
export function numberOf(box) {
  try {
    return box.read();
  } catch {
    return undefined;
  }
}
