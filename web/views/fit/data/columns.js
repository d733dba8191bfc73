/** Between a data set and its bare columns. */

import { dateOf } from "../coordinates.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */

/**
 * Gives bare columns the summary and the sites that the sections need. A recipe with no steps does just that.
 * @param {import("../../../engine/client.js").Client} engine
 * @param {import("../../../engine/driftfield.js").Data} columns
 * @param {AbortSignal} [signal]
 * @returns {Promise<DataSet>}
 */
export async function describeColumns(engine, columns, signal) {
  const { x, y, z, t, value, censored, recorded, covariates, units, recipe } = columns ?? {};
  return { ...(await engine.call("prepare", { data: { x, y, z, t, value, censored, recorded, covariates, units } }, { signal })), recipe };
}

/**
 * The observations, with their dates and stations where they have them.
 * @param {DataSet} data
 * @param {Record<string, ArrayLike<number>>} [further] Columns to list in place of the covariates.
 * @returns {import("../../../ui/download.js").Table}
 */
export function asTable({ x, y, z, t, value, covariates = {}, sites, units }, further = covariates) {
  const names = new Map(z?.length ? [] : sites.names?.map((name, i) => [`${sites.x[i]} ${sites.y?.[i]}`, name]));
  const date = dateOf(units, 0) && Array.from(t, (time) => dateOf(units, time)?.toISOString() ?? "");
  const station = names.size > 0 ? Array.from(x, (at, i) => names.get(`${at} ${y?.[i]}`) ?? "") : undefined;
  const present = [{ x, y, z, t, value }, further, { date, station }].flatMap((some) => Object.entries(some)).filter(([, column]) => column?.length);
  return { columns: present.map(([name]) => name), rows: Array.from(t, (_, i) => present.map(([, column]) => column[i])) };
}

/**
 * The same with each place's longitude and latitude where the file had them, and with the value under its own name.
 * @param {import("../../../engine/client.js").Client} engine
 * @param {DataSet} data
 * @param {Record<string, ArrayLike<number>>} [further]
 */
export async function asGiven(engine, data, further = data.covariates) {
  const { x, y, units } = data;
  const { longitude, latitude } = y?.length ? await engine.call("locate", { units, x, y }) : {};
  const table = asTable(data, { ...further, ...(longitude && latitude && { longitude, latitude }) });
  return { ...table, columns: table.columns.with(table.columns.indexOf("value"), valueHeading(data, table.columns)) };
}

/**
 * @param {DataSet} data
 * @param {string[]} [taken] The other headings.
 */
export function valueHeading({ valueName, recipe }, taken = ["x", "y", "z", "t"]) {
  const name = valueName && (recipe?.steps.length ? `${valueName} (prepared)` : valueName);
  return name && !taken.includes(name) ? name : "value";
}
