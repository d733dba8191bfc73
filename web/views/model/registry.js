/** The engine's registry of families and laws, and the terms that can be made from it. */

import { range } from "d3-array";
import { stepsPerExtent } from "../../plots/covariance-plot.js";
import { roundTo } from "../../ui/format.js";
import { isRound, matrixOf, shapeOf } from "./stretch.js";

/** @import { Family, FamilyTerm, Model, Parameter, ParameterValue, Term } from "../../engine/driftfield.js" */
/** @import { Extent } from "../../plots/covariance-plot.js" */

/** @typedef {Record<string, string | ParameterValue | undefined>} Values By the name of the parameter. */
/**
 * @template Role
 * @typedef {Role extends "velocity" ? number[] : Role extends "spread" | "velocity-covariance" | "anisotropy" ? number[][] : number} RoleValue
 */
/** @typedef {{dimension: number, extent: Extent}} Setting */

/**
 * @template {{id: string}} Item
 * @param {Item[]} entries
 * @param {string} id
 */
export function entryOf(entries, id) {
  const entry = entries.find((one) => one.id === id);
  if (!entry) throw new Error(`the choices are ${entries.map((one) => one.id).join(", ")}`);
  return entry;
}

/** @type {Parameter["role"][]} Those that say how a term moves: its velocity, and then how that varies. */
export const motionRoles = ["velocity", "spread", "velocity-covariance"];

/** @type {Parameter["role"][]} Those that make the motion depend on the size of a pattern. */
export const sizeRoles = ["still-size", "lifetime-power"];

/**
 * A family's parameters, with those that a term may leave out. On a line there is nothing to stretch.
 * @param {Family} family
 * @param {number} [dimension]
 */
export function parametersOf({ parameters, optional }, dimension) {
  return dimension === 1 ? parameters : [...parameters, ...optional];
}

/**
 * A term of a family, as its values by name.
 * @param {Term} term
 */
export function valuesIn(term) {
  return /** @type {FamilyTerm} */ (term);
}

/**
 * The parameter of a term that has a role, if there is one.
 * @param {Family[]} families
 * @param {Pick<Term, "family">} term
 * @param {Parameter["role"]} role
 */
export function parameterOf(families, term, role) {
  const family = families.find(({ id }) => id === term.family);
  return family && parametersOf(family).find((parameter) => parameter.role === role);
}

/**
 * The value of that parameter.
 * @template {Parameter["role"]} Role
 * @param {Family[]} families
 * @param {Term} term
 * @param {Role} role
 */
export function valueOf(families, term, role) {
  const parameter = parameterOf(families, term, role);
  return /** @type {RoleValue<Role> | undefined} */ (parameter && valuesIn(term)[parameter.name]);
}

/**
 * The velocities of those terms that have one.
 * @param {Family[]} families
 * @param {Model} model
 */
export function velocitiesOf(families, { terms }) {
  return terms.map((term) => valueOf(families, term, "velocity")).filter((velocity) => velocity !== undefined);
}

/**
 * Whether a model drifts, could but does not, or has no velocity to set.
 * @param {Family[]} families
 * @param {Model} model
 */
export function driftOf(families, model) {
  const velocities = velocitiesOf(families, model);
  if (velocities.length === 0) return "absent";
  return velocities.flat().some(Boolean) ? "moving" : "still";
}

/**
 * The anisotropies of those terms that are not round.
 * @param {Family[]} families
 * @param {Model} model
 */
export function stretchesOf(families, { terms }) {
  return terms.map((term) => valueOf(families, term, "anisotropy") ?? []).filter((matrix) => !isRound(shapeOf(matrix)));
}

/**
 * The dimension of space that a model is written for, if it says.
 * @param {Family[]} families
 * @param {Model} model
 */
export function dimensionOf(families, { terms }) {
  return terms.map((term) => (valueOf(families, term, "velocity") ?? valueOf(families, term, "anisotropy"))?.length).find(Boolean);
}

/**
 * What one of a parameter's units comes to at an extent. The registry's defaults and slider ranges
 * suit lengths and times near 1; times this, they suit hundreds of kilometres as well.
 * @param {Parameter} parameter
 * @param {Extent} extent
 */
export function unitSize({ unit }, { space, time }) {
  return (space / stepsPerExtent) ** (unit.length ?? 0) * (time / stepsPerExtent) ** (unit.time ?? 0);
}

/**
 * A value for each parameter of a family or a law: the one given, made to suit the dimension, or else the default.
 * @param {{parameters: Parameter[]}} entry
 * @param {Setting} setting
 * @param {Values} [given]
 * @returns {Record<string, ParameterValue>}
 */
export function valuesFor(entry, { dimension, extent }, given = {}) {
  const axes = range(dimension);
  const pairs = entry.parameters.map((parameter) => {
    const { name, kind, domain } = parameter;
    const usual = roundTo(parameter.default * unitSize(parameter, extent), 6);
    if (kind === "vector") {
      const old = /** @type {number[] | undefined} */ (given[name]);
      return [name, axes.map((i) => old?.[i] ?? (i === 0 ? usual : 0))];
    }
    if (kind === "matrix") {
      const old = /** @type {number[][] | undefined} */ (given[name]);
      return [name, axes.map((i) => axes.map((j) => old?.[i]?.[j] ?? (i === j ? (old?.[0][0] ?? usual) : 0)))];
    }
    const value = Number(given[name] ?? usual);
    return [name, domain.atLeastDimension ? Math.max(value, dimension) : value];
  });
  return Object.fromEntries(pairs);
}

/**
 * A term of a family. It keeps those of another term's values that the family shares.
 * @param {Family} family
 * @param {Setting} setting
 * @param {Values} [from]
 * @returns {FamilyTerm}
 */
export function termOf(family, setting, from) {
  const term = /** @type {FamilyTerm} */ ({ family: family.id, ...valuesFor(family, setting, from) });
  const stretch = parameterOf([family], term, "anisotropy");
  if (!stretch) return term;
  const old = /** @type {number[][] | undefined} */ (from?.[stretch.name]);
  return patched(term, { [stretch.name]: old?.length === setting.dimension ? old : matrixOf(shapeOf(old), setting.dimension) });
}

/**
 * @param {Model} model
 * @param {Family[]} families
 * @param {Setting} setting
 * @returns {Model}
 */
export function adapt(model, families, setting) {
  return { ...model, terms: model.terms.map((term) => termOf(entryOf(families, term.family), setting, valuesIn(term))) };
}

/**
 * Some values with others in their place. One that becomes undefined is left out.
 * @template {object} Given
 * @param {Given} values
 * @param {Values} patch
 */
export function patched(values, patch) {
  return /** @type {Given} */ (Object.fromEntries(Object.entries({ ...values, ...patch }).filter(([, value]) => value !== undefined)));
}

/**
 * @param {Model} model
 * @param {number} index
 * @param {Values} patch
 * @returns {Model}
 */
export function patchTerm(model, index, patch) {
  return { ...model, terms: model.terms.with(index, patched(model.terms[index], patch)) };
}

/**
 * Rejects with the engine's reason if it refuses a model. That does not say which term is at fault:
 * the message will stand beside the control or the key that caused it.
 * @param {import("../../engine/client.js").Client} engine
 * @param {Model} model
 * @param {number} dimension
 */
export async function checkModel(engine, model, dimension) {
  await engine.call("covariance", { model, lags: [Array(dimension + 1).fill(0)] }).catch((error) => {
    throw new Error(error.reason ?? error.message);
  });
}

/**
 * The entries on and above the diagonal.
 * @param {number} dimension
 */
export function upperEntries(dimension) {
  return range(dimension).flatMap((i) => range(i, dimension).map((j) => [i, j]));
}
