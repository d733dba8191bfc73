/** Names, symbols and units for the numbers of a model. */

import { range } from "d3-array";
import { formatUnit } from "../../ui/format.js";
import { inWords } from "../../ui/words.js";
import { entryOf, parameterOf, parametersOf, upperEntries, velocitiesOf } from "../model/registry.js";

/** @import { DataSet, Entry, Family, Fit, MeanForm, Model, Parameter } from "../../engine/driftfield.js" */
/** @import { Units } from "./types.js" */

/** @typedef {Pick<Parameter, "name" | "role" | "kind" | "symbol" | "meaning" | "unit">} Quantity */

/** @type {Quantity} */
export const nugget = {
  name: "nugget",
  role: "nugget",
  kind: "scalar",
  symbol: "",
  meaning: "The variance of the noise on each observation.",
  unit: { value: 2, length: 0, time: 0 },
};

/**
 * What the model step asks of a term, which may be a fitted one.
 * @param {Family[]} families
 * @param {{family: string, anisotropic?: boolean}} term
 * @returns {{family: string, anisotropic?: true}}
 */
export function choiceOf(families, term) {
  const stretch = parameterOf(families, term, "anisotropy");
  return { family: term.family, anisotropic: stretch && (term.anisotropic || stretch.name in term) ? true : undefined };
}

/**
 * "L-Matérn (stretched) + Station effect".
 * @param {Family[]} families
 * @param {{family: string, anisotropic?: boolean}[]} terms
 */
export function modelName(families, terms) {
  const names = terms.map((term) => {
    const name = families.find(({ id }) => id === term.family)?.name;
    return name && choiceOf(families, term).anisotropic ? `${name} (stretched)` : (name ?? "Mixture");
  });
  return names.join(" + ");
}

/**
 * The names of the spatial axes: compass points where the data has them.
 * @param {Units} units
 */
export function axisNames(units) {
  return units.kmPerUnit ? ["east", "north", "z"] : ["x", "y", "z"];
}

/**
 * The indices of a parameter's distinct numbers.
 * @param {Quantity} quantity
 * @param {number} dimension
 */
export function indicesOf({ kind }, dimension) {
  if (kind === "scalar") return [[]];
  return kind === "vector" ? range(dimension).map((i) => [i]) : upperEntries(dimension);
}

/**
 * "east" for a vector's first entry, "xy" for a matrix's corner, and nothing where there is only one entry.
 * @param {number[] | undefined} index
 * @param {number} dimension
 * @param {Units} units
 */
export function componentName(index = [], dimension, units) {
  if (dimension === 1) return "";
  return index.length === 1 ? axisNames(units)[index[0]] : index.map((i) => "xyz"[i]).join("");
}

/**
 * @param {unknown} value A number, a vector or a matrix.
 * @param {number[]} [index]
 */
export function entryAt(value, index = []) {
  const entry = index.reduce((part, i) => (Array.isArray(part) ? part[i] : undefined), value);
  return typeof entry === "number" ? entry : undefined;
}

/**
 * Spells a unit. The variance of a square root is in the original unit.
 * @param {import("../../ui/format.js").UnitPowers} powers
 * @param {Units} units
 */
export function unitOf(powers, units) {
  return formatUnit(powers, units).replace(/^\(√\((.*)\)\)²$/, "$1");
}

/**
 * Describes one number of a fit. `label` suits a table grouped by term; `fullLabel` stands alone.
 * @param {Entry} slot
 * @param {{families: Family[], fit: Fit, units: Units}} about
 */
export function describeSlot({ term, parameter, index }, { families, fit, units }) {
  const { terms } = fit.model;
  const known = term === undefined ? [] : parametersOf(entryOf(families, terms[term].family));
  const { role, symbol, meaning, unit } = known.find(({ name }) => name === parameter) ?? nugget;
  const label = [inWords(parameter), componentName(index, fit.dimension, units)].filter(Boolean).join(", ");
  const fullLabel = term !== undefined && terms.length > 1 ? `term ${term + 1} ${label}` : label;
  return { label, fullLabel, role, symbol, meaning, unit: unitOf(unit, units) };
}

/**
 * The `mean` option under which a fit was made.
 * @param {Fit} fit
 * @returns {MeanForm}
 */
export function meanOf({ mean }) {
  if (mean.coefficients?.length) return { covariates: mean.coefficients.map(({ name }) => name) };
  return mean.estimated ? "constant" : mean.value;
}

/**
 * What the mean can depend on: the data's own covariates, its coordinates and time.
 * @param {DataSet} data
 * @returns {[name: string, label: string][]}
 */
export function covariatesOf(data) {
  const names = [...Object.keys(data.covariates ?? {}), ...["x", "y", "z"].slice(0, dimensionOf(data)), "t"];
  return [...new Set(names)].map((name) => [name, covariateLabel(name, data.units)]);
}

/**
 * @param {string} name
 * @param {Units} units
 */
export function covariateLabel(name, units) {
  const labels = new Map([["t", "time"], ...axisNames(units).map((label, i) => /** @type {const} */ (["xyz"[i], label]))]);
  return labels.get(name) ?? name;
}

/**
 * What an approximation conditions on.
 * @param {{kind: string}} method
 */
export function conditioningNoun({ kind }) {
  return kind === "window" ? "lags" : "neighbours";
}

/** @param {{y?: ArrayLike<number>, z?: ArrayLike<number>}} data */
export function dimensionOf({ y, z }) {
  return z?.length ? 3 : y?.length ? 2 : 1;
}

/**
 * The drift of each term of a fit's own model, or of the true one. A cascade's is not among its parameters, so only a fit knows it.
 * @param {Family[]} families
 * @param {Fit} fit
 * @param {Model} [model]
 * @returns {number[][]}
 */
export function driftsOf(families, fit, model = fit.model) {
  if (model === fit.model) return fit.terms.flatMap(({ drift }) => (drift ? [drift.velocity] : []));
  return velocitiesOf(families, { ...model, terms: model.terms.filter((term) => !parameterOf(families, term, "still-size")) });
}
