/** What the attributes of a <drift-field> ask for. docs/embedding.md lists them. */

import { showsModel, views } from "../catalogue.js";
import { createReader, numberIn, oneOf } from "../link/reader.js";
import { parametersOf } from "../model/registry.js";
import { attributeFor } from "./snippets.js";

/** @typedef {Map<string, string>} Attributes */

/** The views of a data set, each with the settings that its section takes. */
export const dataSettings = /** @type {Record<string, string[]>} */ ({
  analysis: [],
  fit: [],
  diagnostic: ["station", "lag", "axis", "timeStep", "pairs", "maxDistance", "moment"],
  forecast: ["station", "place", "ahead", "origin", "scenario", "member", "threshold", "units"],
});
export const dataViews = Object.keys(dataSettings);

/** The parts of those views, with their labels. The first is the default. */
export const panels = /** @type {Record<string, [string, string][] | undefined>} */ ({
  fit: [["", "The whole result"], ["summary", "Its summary"], ["velocity", "Its velocity field, if it varies"]],
  diagnostic: [["asymmetry", "The test of symmetry"], ["map", "The readings"], ["variogram", "The variogram"]],
  forecast: [["", "Maps and series"], ["map", "The maps"], ["series", "The series"], ["validation", "The scores"]],
});

export const lookAttributes = ["theme", "height"];

/**
 * Whether a change to an attribute makes a figure start again. All others set its look or its state.
 * @param {string} view
 * @param {string} name
 */
export function rebuilds(view, name) {
  return dataViews.includes(view) ? ![...lookAttributes, "model"].includes(name) : ["view", "controls", "link"].includes(name);
}

/** The controls that stand under the plots. */
export const noteControls = ["formula", "behaviour", "sample"];
const editor = ["family", "dimension", "terms", "reset"];

/** The controls of each view, apart from the parameters of a model. */
export const ownControls = /** @type {Record<string, string[] | undefined>} */ ({
  contours: [...editor, "lag", "zoom", ...noteControls],
  field: [...editor, ...noteControls],
  explorer: [...editor, "lag", "zoom", ...noteControls],
  mixture: ["steps", "base", "wind", "size", "lag", "behaviour", "sample"],
  asymmetry: [...editor, "lag"],
  slices: editor,
  tails: [...editor, "behaviour"],
  sizes: editor,
  compare: [...editor, "sides", "lag"],
  varying: ["preset", "strength", "family", "lag", "field", "sample"],
  paper: ["figure"],
  validity: ["form", "value", "overview"],
  neighbours: [...editor, "reading", "neighbours", "ordering", "measure", "grouping"],
  rain: [...editor, "level"],
});

/** What a tag without `controls` shows, where that is less than the page does. */
const usualControls = /** @type {Record<string, string | undefined>} */ ({
  contours: "velocity spread range smoothness lag",
  field: "velocity spread range smoothness",
  explorer: "velocity spread range smoothness lag",
  asymmetry: "velocity spread lag",
  slices: "velocity spread",
  tails: "family tail smoothness",
  sizes: "velocity still-size lifetime-power",
  compare: "sides family velocity spread lag",
  mixture: "steps lag",
  varying: "preset strength family lag",
  neighbours: "reading neighbours ordering measure grouping velocity",
  rain: "level range smoothness",
});

/** Attributes that HTML or a framework may put on any element. */
const foreign = /^(class|is|nonce|contenteditable|accesskey|inputmode|slot|part|exportparts|tabindex|item[a-z]+|markdown|on(?!ly$)[a-z]+|(aria|data|x|v|hx|ng|astro)-.*|[^a-z].*|.*:.*)$/;

/** @param {string} name */
export function isSetting(name) {
  return !foreign.test(name) && !(name in HTMLElement.prototype);
}

/**
 * @param {Element} element
 * @returns {Attributes}
 */
export function attributesOf(element) {
  return new Map([...element.attributes].filter(({ name }) => isSetting(name)).map(({ name, value }) => [name, value]));
}

/** @param {Attributes} attributes */
export function viewOf(attributes) {
  return attributes.get("view") ?? "contours";
}

/**
 * The names in `controls`, or those that stand in for them. "none" has been left out.
 * @param {Attributes} attributes
 */
export function controlsOf(attributes) {
  const text = attributes.get("controls") ?? usualControls[viewOf(attributes)] ?? "all";
  return text
    .split(/[\s,]+/)
    .filter((name) => name && name !== "none")
    .map(attributeFor);
}

/**
 * The view's own controls that a tag shows.
 * @param {Attributes} attributes
 */
export function shownControls(attributes) {
  const names = controlsOf(attributes);
  return (ownControls[viewOf(attributes)] ?? []).filter((name) => names.includes("all") || names.includes(name));
}

/** @param {string} text Of the `model` attribute. */
export function parseModel(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error('it must be JSON, as in {"terms": [{"family": "l-matern", …}]}');
  }
}

/**
 * Throws if there is no such view.
 * @param {string} view
 */
export function checkView(view) {
  const choices = [...Object.keys(views), ...dataViews];
  if (!choices.includes(view)) throw new Error(`view=${view}: the choices are ${choices.join(", ")}`);
}

/**
 * A reader of a tag's attributes, which has already taken those that every view has.
 * @param {Attributes} attributes
 * @param {import("../../engine/driftfield.js").Family[]} families
 */
export async function readerOf(attributes, families) {
  const view = viewOf(attributes);
  const reader = createReader(attributes, attributeFor);
  await reader.take("view", "", String);
  await reader.take("theme", "", oneOf(["light", "dark", "auto"]));
  await reader.take("height", 0, (text) => (text === "auto" ? 0 : numberIn(100, 10_000)(text.replace(/px$/, ""))));
  if (dataViews.includes(view)) return reader;

  const parameters = showsModel(view) ? families.flatMap((family) => parametersOf(family)) : [];
  const known = [...new Set([...parameters.map(({ name }) => attributeFor(name)), ...(ownControls[view] ?? [])])];
  await reader.take("controls", undefined, () => {
    const stranger = controlsOf(attributes).find((name) => name !== "all" && !known.includes(name));
    if (stranger) throw new Error(`“${stranger}” is not one of ${known.join(", ")}, all, none`);
  });
  await reader.take("link", "", String);
  return reader;
}
