/** A view as a link, a tag and an iframe. Settings, addresses and a fit go in, but never readings. */

import { distAddress } from "../../engine/platform.js";
import { views } from "../catalogue.js";
import { toQuery } from "../link/reader.js";

/** @import { Pairs } from "../link/reader.js" */

/**
 * @typedef {object} Shared
 * @property {string} view
 * @property {string} [section] Where the page shows the view, if it does.
 * @property {Pairs} keys Its state, as in a link.
 * @property {Pairs} [attributes] Those of the tag that a link to the page has no use for.
 * @property {boolean} [isFigure] Whether it is an embedded figure already, whose controls an author has chosen.
 * @property {boolean} [lacksTable] Whether it shows readings that have no address.
 */

/** The name of the frame in which Share shows a figure. */
export const previewName = "driftfield-preview";

/** Stands for the site's address in the single HTML file, which has none. */
const unknownHome = "https://example.org/driftfield/";

/**
 * The attribute for a link's key: "2.timeRange" is term2-time-range, and "vary.preset" is preset.
 * @param {string} key
 */
export function attributeFor(key) {
  return key
    .replace(/^(mix|vary|paper|valid)\./, "")
    .replace(/^\d/, "term$&")
    .replace(/([a-z])([A-Z])/g, "$1-$2")
    .replaceAll(".", "-")
    .toLowerCase();
}

/** Whether the site is served from somewhere, and not opened as the single HTML file. */
export function isHosted() {
  return distAddress("./").protocol !== "inline:";
}

/** @param {Shared} shared */
function attributesOf({ view, keys, attributes = [] }) {
  return /** @type {Pairs} */ ([["view", view], ...keys.map(([key, text]) => [attributeFor(key), text]), ...attributes]);
}

/**
 * Attributes as the end of an address. A packed fit goes in the fragment, which no server sees or limits.
 * @param {Pairs} attributes
 * @param {string} [otherwise] The fragment if there is no such fit.
 */
function queryOf(attributes, otherwise = "") {
  const packed = attributes.filter(([name, text]) => name === "fit" && text.startsWith("data:"));
  return toQuery(attributes.filter((pair) => !packed.includes(pair))) + (packed.length > 0 ? `#${toQuery(packed)}` : otherwise);
}

const ownHome = () => (isHosted() ? distAddress("./").href : location.href.replace(/[?#].*/, ""));

/** @param {Shared} shared An iframe has a height of its own. */
const frameQuery = (shared) => queryOf(attributesOf(shared).filter(([name]) => name !== "height"));

/**
 * The figure on a page of its own, in this copy of the site.
 * @param {Shared} shared
 */
export function frameAddress(shared) {
  return `${ownHome()}${isHosted() ? "embed.html?" : "?page=embed&"}${frameQuery(shared)}`;
}

/**
 * The view on Driftfield's own page, or alone if the page does not have it.
 * @param {Shared} shared
 */
export function linkTo(shared) {
  const { view, section, keys, attributes = [], lacksTable } = shared;
  if (section) return `${ownHome()}${keys.length > 0 ? "?" : ""}${toQuery(keys)}#${section}`;
  if (Object.hasOwn(views, view)) return frameAddress(shared);
  if (lacksTable && !attributes.some(([name]) => name === "fit")) return `${ownHome()}#fit`;
  return `${ownHome()}?${queryOf(attributesOf(shared).filter(([name]) => name !== "theme" && name !== "height"), "#fit")}`;
}

/** @param {string} text */
function quoted(text) {
  return `"${text.replaceAll("&", "&amp;").replace(/["'<>\n]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;
}

/**
 * @param {Shared} shared
 * @param {number} height Of the iframe, in pixels.
 */
export function snippetsFor(shared, height) {
  const home = isHosted() ? distAddress("./").href : unknownHome;
  const attributes = attributesOf(shared);
  const written = attributes.map(([name, text]) => `${name}=${quoted(text)}`).join(" ");
  const frame = [
    `src=${quoted(`${home}embed.html?${frameQuery(shared)}`)}`,
    `title=${quoted(`Driftfield: ${shared.view}`)}`,
    `width="100%" height="${height}" loading="lazy" style="border: 0"`,
  ];
  return {
    home,
    link: linkTo(shared),
    tag: `<script type="module" src=${quoted(`${home}embed.js`)}></script>\n<drift-field ${written}></drift-field>`,
    iframe: `<iframe ${frame.join(" ")}></iframe>`,
  };
}
