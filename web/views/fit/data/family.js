/** A data set as it was read, and the data sets that recipes have made of it. */

import { loadExample } from "../../../engine/examples.js";

/** @import { DataSet, Preparation } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData } from "../types.js" */

/**
 * What a data set was prepared from.
 * @typedef {object} Original
 * @property {OpenData} root The saved data set at the start of the family.
 * @property {DataSet} data The values as they were read.
 * @property {Preparation} options What makes the given data set of them.
 */

/**
 * @param {Context} context
 * @param {OpenData} open
 * @param {AbortSignal} [signal]
 * @returns {Promise<Original>}
 */
export async function originalOf({ engine, workspace }, open, signal) {
  const root = await rootOf(workspace, open);
  const options = open.data.recipe?.options ?? {};
  if (!root.data.recipe) return { root, options, data: root.data };
  if (root.details?.example) return { root, options, data: await loadExample(engine, root.details.example, { signal, raw: true }) };
  // The original was deleted. The values can be restored, but not the rows that were left out.
  const gone = root === open ? { only: undefined, omit: undefined, without: undefined } : {};
  return { root, options: { ...options, ...gone }, data: await engine.call("prepare", { data: root.data }, { signal }) };
}

/**
 * @param {Context["workspace"]} workspace
 * @param {OpenData} open
 */
export async function rootOf(workspace, open) {
  const parent = workspace.state.get().dataSets.find(({ id }) => id === open.details?.parent);
  return parent ? workspace.load(parent.id) : open;
}

/**
 * Saves some data as a member of a family, unless a member has the same recipe.
 * @param {Pick<Context, "workspace">} context
 * @param {OpenData} root
 * @param {DataSet} data
 * @returns {Promise<string>} The member's id.
 */
export async function keepInFamily({ workspace }, root, data) {
  const recipeOf = (/** @type {DataSet} */ { recipe }) => JSON.stringify(recipe?.steps.length ? recipe.options : null);
  const members = workspace.state.get().dataSets.filter(({ id, details }) => id === root.id || details?.parent === root.id);
  for (const { id, summary } of members) {
    const member = summary.observations === data.t.length && (await workspace.load(id).catch(() => undefined));
    if (member && recipeOf(member.data) === recipeOf(data)) return id;
  }
  const label = root.data.label && `, ${root.data.label}`;
  const stem = label && root.name.endsWith(label) ? root.name.slice(0, -label.length) : root.name;
  return (await workspace.keepData(labelled(stem, data), data, { parent: root.id })).id;
}

/**
 * Opens some data as a member of a family.
 * @param {Pick<Context, "workspace">} context
 * @param {OpenData} root
 * @param {DataSet} data
 */
export async function adopt(context, root, data) {
  await context.workspace.open(await keepInFamily(context, root, data));
}

/**
 * "colorado, TMAX: square root, site means". A name that says nothing, or that ends the stem already, is left out.
 * @param {string} stem
 * @param {DataSet} data
 */
export function labelled(stem, { label, valueName }) {
  const name = valueName || "value";
  if (label?.startsWith(name) && (name === "value" || stem.toLowerCase().endsWith(name.toLowerCase()))) return stem + label.slice(name.length);
  return label ? `${stem}, ${label}` : stem;
}
