/** Names, symbols and units for the numbers of a model. */

import { range } from "d3-array";
import { formatUnit } from "../../ui/format.js";
import { counted, inWords } from "../../ui/words.js";
import { parameterOf, parametersOf, patched, upperEntries, velocitiesOf } from "../model/registry.js";

/** @import { DataSet, Entry, Family, Fit, MeanForm, MixtureTerm, Model, Parameter, ResultOf, Term, TermToFit } from "../../engine/driftfield.js" */
/** @import { Units } from "./types.js" */

/** @typedef {Pick<TermToFit, "family" | "anisotropic" | "flow" | "scale" | "winds">} Choice */
/** @typedef {{splines?: {counts: number[]}[], covariates?: string[]}} Flow As a fitted term holds it. */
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

/** The general mixture, as an entry beside the families. */
export const mixture = {
  id: "mixture",
  name: "Mixture",
  group: "Build your own",
  summary: "Patterns of many sizes, drawn from a law of your choice, and carried by up to three prevailing winds whose weights are fitted.",
  parameters: [],
  mostWinds: 3,
};

/**
 * What the model step asks of a term, which may be a fitted one.
 * @param {Family[]} families
 * @param {TermToFit | Term} term
 * @returns {Choice}
 */
export function choiceOf(families, term) {
  const stretch = parameterOf(families, term, "anisotropy");
  const anisotropic = (stretch || term.family === mixture.id) && (("anisotropic" in term && term.anisotropic) || "anisotropy" in term) ? true : undefined;
  if (term.family !== mixture.id) return { family: term.family, anisotropic, flow: flowOf(term) };
  if (!("velocities" in term)) return { family: term.family, anisotropic, scale: /** @type {Choice} */ (term).scale, winds: /** @type {Choice} */ (term).winds };
  const { scale, velocities } = /** @type {MixtureTerm} */ (term);
  return { family: term.family, anisotropic, scale: firstLaw(scale), winds: velocities.length };
}

/** @type {(law: MixtureTerm["scale"]) => string} Of a blend of laws, only the first can be fitted. */
const firstLaw = ({ law, components }) => (Array.isArray(components) ? firstLaw(components[0]) : law);

/**
 * How a term's velocity varies, as a fit is asked for it. A spline's last axis is time.
 * @param {TermToFit | Term} term
 * @returns {Choice["flow"]}
 */
function flowOf(term) {
  const { flow } = /** @type {{flow?: Choice["flow"] | Flow}} */ (term);
  if (typeof flow !== "object") return flow;
  if (flow.covariates) return { covariates: flow.covariates };
  const { splines = [] } = /** @type {Flow} */ (flow);
  const inSpace = splines.some(({ counts }) => counts.slice(0, -1).some((count) => count > 1));
  const inTime = splines.some(({ counts }) => counts[counts.length - 1] > 1);
  return inSpace && inTime ? "space-time" : inTime ? "time" : "space";
}

const flowNames = { space: "varying in space", time: "varying in time", "space-time": "varying in space and time" };

/**
 * "L-Matérn (stretched) + Station effect".
 * @param {Family[]} families
 * @param {(TermToFit | Term)[]} terms
 */
export function modelName(families, terms) {
  const names = terms.map((term) => {
    const name = families.find(({ id }) => id === term.family)?.name;
    const { anisotropic, flow, scale, winds } = choiceOf(families, term);
    const traits = [scale, winds && counted(winds, "wind"), anisotropic && "stretched", typeof flow === "object" ? `following ${flow.covariates.join(", ")}` : flow && flowNames[flow]].filter(Boolean);
    return `${name ?? mixture.name}${traits.length ? ` (${traits.join(", ")})` : ""}`;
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

/** @type {Quantity[]} Those that no family and no law lists. */
const unlisted = [
  { name: "weight", role: "weight", kind: "scalar", symbol: "", meaning: "This part’s share of the term’s variance.", unit: { value: 0, length: 0, time: 0 } },
  { name: "factor", role: "flow", kind: "scalar", symbol: "b", meaning: "The velocity is λ plus b times the known wind.", unit: { value: 0, length: 0, time: 0 } },
];

/**
 * The parameter at a path such as "range", "scale.shape", "velocities[1].spread" or "flow.factor", with its name in words.
 * @param {Term} term
 * @param {string} path
 * @param {Family[]} families
 * @param {ResultOf<"laws">} laws
 */
function quantityAt(term, path, families, laws) {
  const [, part, place, name] = /^(?:(\w+)(?:\[(\d+)\])?\..*?)?(\w+)$/.exec(path) ?? [];
  const own = families.filter(({ id }) => id === term.family || term.family === mixture.id).flatMap((family) => parametersOf(family));
  const known = part === "scale" ? laws.filter(({ id }) => id === choiceOf(families, term).scale).flatMap(({ parameters }) => parameters) : own;
  const quantity = [...known, ...unlisted].find((one) => one.name === name) ?? { ...unlisted[0], meaning: "" };
  const owner = { scale: "sizes’ ", velocities: `wind ${Number(place) + 1} `, flow: "wind " }[part] ?? "";
  return { ...quantity, words: owner + inWords(name) };
}

/**
 * Describes one number of a fit. `label` suits a table grouped by term; `fullLabel` stands alone.
 * @param {Entry} slot
 * @param {{families: Family[], laws: ResultOf<"laws">, fit: Fit, units: Units}} about
 */
export function describeSlot({ term, parameter, index }, { families, laws, fit, units }) {
  const { terms } = fit.model;
  const { role, symbol, meaning, unit, words } = term === undefined ? { ...nugget, words: nugget.name } : quantityAt(terms[term], parameter, families, laws);
  const label = [words, componentName(index, fit.dimension, units)].filter(Boolean).join(", ");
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
  if (model === fit.model) return fit.terms.flatMap(({ drift, winds }) => (winds ?? (drift ? [drift] : [])).map(({ velocity }) => velocity));
  const winds = model.terms.flatMap((term) => (term.family === mixture.id ? /** @type {MixtureTerm} */ (term).velocities.map(({ velocity }) => Array.from(velocity)) : []));
  return [...winds, ...velocitiesOf(families, { ...model, terms: model.terms.filter((term) => !parameterOf(families, term, "still-size")) })];
}

/**
 * The covariates that a model's velocities follow.
 * @param {Model} [model]
 */
export function windsOf(model) {
  return [...new Set(model?.terms.map(flowOf).flatMap((flow) => (typeof flow === "object" ? flow.covariates : [])))];
}

/**
 * The term whose velocity varies, if there is one. Of several, it is the one that leads the drift.
 * @param {Fit} [fit]
 */
export function flowingTerm(fit) {
  return [fit?.drift?.term ?? 0, ...(fit?.model.terms.keys() ?? [])].find((term) => flowOf(fit?.model.terms[term] ?? { family: "" }));
}

/**
 * A model at its mean velocities, whose covariance depends on the lag alone.
 * @param {Model} model
 * @returns {Model}
 */
export function steady(model) {
  return model.terms.some(flowOf) ? { ...model, terms: model.terms.map((term) => patched(term, { flow: undefined })) } : model;
}
