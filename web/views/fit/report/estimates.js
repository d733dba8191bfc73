/** A fit's numbers: each estimate with its uncertainty, and the same in the paper's parameters. */

import { groups } from "d3-array";
import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity } from "../../../ui/format.js";
import { scrollingTable } from "../../../ui/tables.js";
import { degree } from "../../model/ellipse.js";
import { covariateLabel, describeSlot, modelName, unitOf } from "../slots.js";

/** @import { Estimate, PaperParameters } from "../../../engine/driftfield.js" */
/** @import { Subject } from "../types.js" */

/** @typedef {Omit<Estimate, "parameter"> & {label: string, symbol?: string, meaning?: string, unit?: string, truth?: number}} Line */

/**
 * Every number of a fit: those of the covariance, and then those of the mean.
 * @param {Subject} subject
 * @returns {Line[]}
 */
function linesOf(subject) {
  const { fit, review, truth, units } = subject;
  const { value, estimated, standardError, coefficients = [] } = fit.mean;
  const ofMean = [
    { label: coefficients.length ? "intercept" : "mean", unit: units.value, value, standardError, fixed: !estimated },
    ...coefficients.map(({ name, ...estimate }) => {
      const per = name === "t" ? units.time : /^[xyz]$/.test(name) ? units.length : "unit";
      const unit = units.value && per && `${units.value} per ${per}`;
      return { ...estimate, label: `slope on ${covariateLabel(name, units)}`, unit };
    }),
  ];
  const ofModel = fit.estimates.map((one, i) => ({ ...one, ...describeSlot(one, subject), truth: review.truths[i] ?? undefined }));
  return [
    ...fit.terms.flatMap((_, term) => [...ofModel.filter((line) => line.term === term), ...stretchLines(fit, term)]),
    ...ofModel.filter((line) => line.term === undefined),
    ...ofMean.map((line, i) => ({ ...line, interval: line.standardError ? review.meanIntervals[i] : undefined, truth: truth && 0 })),
  ];
}

/**
 * A term's anisotropy as the ratio and the direction of its axes.
 * @param {Subject["fit"]} fit
 * @param {number} term
 * @returns {Line[]}
 */
function stretchLines({ terms }, term) {
  const { anisotropy } = terms[term];
  if (!anisotropy || anisotropy.reason === "unidentified") return [];
  const { ratio, ratioInterval, angle, bearing } = anisotropy;
  const meaning = "The longest axis of a pattern over its shortest.";
  /** @type {Line[]} */
  const lines = [{ term, label: "stretch, ratio of axes", meaning, value: ratio, interval: ratioInterval }];
  const direction = { term, label: "stretch, long axis", unit: "degrees" };
  if (bearing !== undefined) lines.push({ ...direction, value: bearing, note: "Clockwise from north." });
  else if (angle !== undefined) lines.push({ ...direction, value: angle / degree, note: "Anticlockwise from the x axis." });
  return lines;
}

/**
 * The estimates at full precision.
 * @param {Subject} subject
 * @returns {import("../../../ui/download.js").Table}
 */
export function estimateRows(subject) {
  const { terms } = subject.fit.model;
  const columns = ["term", "family", "parameter", "unit", "estimate", "standardError", "lower95", "upper95", "note", "truth"];
  const rows = linesOf(subject).map(({ term, label, unit, value, standardError, interval = [], fixed, note, truth }) => {
    const owner = term === undefined ? ["", ""] : [term + 1, terms[term].family];
    return [...owner, label, unit, value, standardError, interval[0], interval[1], fixed ? "fixed" : note, truth].map((cell) => cell ?? "");
  });
  const width = columns.length - (subject.truth ? 0 : 1);
  return { columns: columns.slice(0, width), rows: rows.map((row) => row.slice(0, width)) };
}

/** @param {Subject} subject */
export function estimatesTable(subject) {
  const { families, fit, truth } = subject;
  const lines = linesOf(subject);
  const head = h(
    "tr",
    {},
    h("th", { scope: "col" }, "Parameter"),
    truth && h("th", { scope: "col", class: "numeric" }, "Truth"),
    h("th", { scope: "col", class: "numeric with-error" }, "Estimate ", h("span", { class: "error" }, "± s.e.")),
    h("th", { scope: "col" }, "95% interval"),
  );
  const bodies = groups(lines, (line) => line.term).map(([term, own]) => {
    const title = term === undefined ? "Noise and mean" : `Term ${term + 1}: ${modelName(families, [fit.model.terms[term]])}`;
    const heading = h("tr", { class: "group" }, h("th", { scope: "rowgroup", colspan: head.cells.length }, title));
    return h("tbody", {}, fit.terms.length > 1 && heading, own.map((_, i) => rowOf(own, i, Boolean(truth))));
  });
  return scrollingTable("Estimates", h("thead", {}, head), bodies);
}

/**
 * Lines that have the same note share one cell for it.
 * @param {Line[]} lines
 * @param {number} i
 * @param {boolean} withTruth
 */
function rowOf(lines, i, withTruth) {
  const { label, symbol, meaning, unit, value, standardError, interval, fixed, note, truth } = lines[i];
  const show = (/** @type {number} */ number) => formatBeside(number, standardError);
  const noted = (/** @type {Line | undefined} */ line) => Boolean(note) && !line?.interval && !line?.fixed && line?.note === note;
  const [name] = label.split(",");
  let span = 1;
  while (noted(lines[i]) && noted(lines[i + span])) span++;
  const spread = interval
    ? h("td", {}, `${show(interval[0])} to ${show(interval[1])}`, note && h("div", { class: "hint" }, note))
    : h("td", { class: "hint", rowspan: span }, fixed ? "Fixed, not estimated." : note);
  return h(
    "tr",
    {},
    h("th", { scope: "row", title: meaning, class: symbol && "symbolic" }, symbol ? [`${name} `, h("var", {}, symbol), label.slice(name.length)] : label, " ", unit && h("small", {}, unit)),
    withTruth && h("td", { class: "numeric truth" }, truth === undefined ? "–" : show(truth)),
    h("td", { class: "numeric with-error" }, show(value), " ", h("span", { class: "error" }, standardError ? `± ${show(standardError)}` : "")),
    !(noted(lines[i]) && noted(lines[i - 1])) && spread,
  );
}

/**
 * Rounds a number to the place of the second digit of a standard error.
 * @param {number} value
 * @param {number} [standardError]
 */
function formatBeside(value, standardError) {
  if (!standardError) return formatNumber(value);
  const places = 1 - Math.floor(Math.log10(standardError));
  if (places > 6 || places < -4) return formatNumber(value, Math.min(9, Math.max(2, places + 1 + Math.floor(Math.log10(Math.abs(value))))));
  const digits = Math.max(0, places);
  const text = value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return text.replace("-", /[1-9]/.test(text) ? "−" : "");
}

/** @type {[key: keyof PaperParameters, symbol: string, meaning: string, unit: "angle" | import("../../../ui/format.js").UnitPowers][]} */
const paperParameters = [
  ["lambda0", "λ₀", "speed", { length: 1, time: -1 }],
  ["theta0", "θ₀", "direction, from x", "angle"],
  ["lambda1", "λ₁", "least spread", { time: -2 }],
  ["lambda2", "λ₂", "most spread", { time: -2 }],
  ["theta1", "θ₁", "axis of λ₁", "angle"],
  ["tau2", "τ²", "nugget over σ²", {}],
];

/**
 * The drifting terms as the paper reports them. A model with none has τ² alone.
 * @param {Subject} subject
 */
export function paperTable({ fit, units }) {
  const numbered = fit.terms.map((term, i) => ({ ...term, title: fit.terms.length > 1 ? `Term ${i + 1}` : "Estimate" }));
  const drifting = numbered.filter((term) => term.drift);
  const terms = drifting.length ? drifting : numbered;
  const present = paperParameters.filter(([key]) => terms.some(({ paper }) => paper[key] !== undefined));
  const rows = present.map(([key, symbol, meaning, unit]) => {
    const cells = terms.map(({ paper: { [key]: value } }) => {
      if (value === undefined) return "–";
      return unit === "angle" ? `${formatQuantity(value)} (${formatNumber(Math.round(value / degree))}°)` : formatQuantity(value);
    });
    const spelled = unit === "angle" ? "rad" : unitOf(unit, units);
    const name = h("th", { scope: "row", class: "symbolic" }, h("var", {}, symbol), ` ${meaning} `, spelled && h("small", {}, spelled));
    return h("tr", {}, name, cells.map((text) => h("td", { class: "numeric" }, text)));
  });
  const head = terms.map(({ title }) => h("th", { scope: "col", class: "numeric" }, title));
  const top = h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Parameter"), head));
  return scrollingTable("The paper’s parameters", top, h("tbody", {}, rows));
}
