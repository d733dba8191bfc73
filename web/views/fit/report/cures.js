/** The notices of a fit, each with the press that does what it advises. */

import { button, h } from "../../../ui/dom.js";
import { notice } from "../../../ui/notice.js";
import { sentence } from "../../../ui/words.js";
import { dateOf } from "../coordinates.js";

/** @import { DataSet, Notice, Preparation } from "../../../engine/driftfield.js" */

/**
 * @typedef {object} Cure
 * @property {string} label
 * @property {Preparation} [amendment] To the recipe, after which the model is fitted again. Without one, all is left to `analyse`.
 * @property {Record<string, string>} [override] The same, as a choice of `analyse`.
 */

/** @type {Record<string, (facts: any, options: Preparation, units: DataSet["units"]) => Cure | false>} By the code of the notice. */
const cures = {
  outlier({ readings = [], leftOut }, { without = [] }) {
    const amendment = { without: [...without, ...readings] };
    return !leftOut && readings.length > 0 && { label: `Fit without ${readings.length > 1 ? "them" : "it"}`, amendment, override: { outliers: "leave-out" } };
  },
  trend({ names }, { regress = [], trend }) {
    if (names.includes("t")) return !trend && { label: "Remove the trend and fit again", amendment: { trend: true } };
    const more = [...new Set([...regress, ...names])];
    return more.length > regress.length && { label: "Remove the slope and fit again", amendment: { regress: more } };
  },
  cycle({ period, harmonics, bySite }, options, units) {
    const year = (365.25 * 864e5) / (Number(dateOf(units, 1)) - Number(dateOf(units, 0)));
    const removed = [...(options.harmonics ? [{ period: options.period, harmonics: options.harmonics }] : []), ...(options.cycles ?? [])];
    // A cycle that is a harmonic of one in the recipe joins it.
    const orders = removed.map((one) => (one.period || year) / period);
    const kin = orders.findIndex((order) => order > 0.5 && order < 12 && Math.abs(order - Math.round(order)) < 0.02);
    const wanted = Math.round(orders[kin]) * harmonics;
    const isMore = kin < 0 || wanted > removed[kin].harmonics;
    const cycles = kin < 0 ? [...removed, { period, harmonics }] : isMore ? removed.with(kin, { ...removed[kin], harmonics: wanted }) : removed;
    const amendment = { harmonics: undefined, period: undefined, preset: undefined, cycles, cyclesBySite: options.cyclesBySite || bySite || undefined };
    return (isMore || (bySite && !options.cyclesBySite)) && { label: `Remove the cycle${bySite ? " site by site" : ""} and fit again`, amendment };
  },
  heap({ value }, { transform = "none", censorAt }) {
    const amendment = { censorAt: 0, transform: transform === "none" ? "sqrt" : transform };
    return value === 0 && censorAt === undefined && { label: "Censor the zeros and fit again", amendment, override: { censoring: "censor" } };
  },
  "missed-asymmetry": () => ({ label: "Let Driftfield choose the recipe and the model" }),
};

/**
 * The warnings, each in a box of its own, and then the notes.
 * @param {{notices: Notice[], data?: DataSet, analysis?: unknown}} about
 * @param {(cure: Cure) => unknown} [take] Without it, or without data, nothing is offered.
 */
export function noticesWithCures({ notices, data, analysis }, take) {
  /** @param {Notice} one */
  function offer(one) {
    const cure = take && data && Object.hasOwn(cures, one.code) && cures[one.code](one, data.recipe?.options ?? {}, data.units);
    const isOpen = cure && (cure.amendment || !analysis);
    return isOpen && h("div", { class: "row" }, button(cure.label, () => take(cure)));
  }
  const [warnings, notes] = [true, false].map((wanted) => notices.filter(({ level }) => (level === "warning") === wanted));
  return [
    ...warnings.map((one) => notice("warning", h("span", { "data-code": one.code }, sentence(one.text)), offer(one))),
    ...notes.map((one) => h("div", { class: "note" }, h("p", { class: "hint", "data-code": one.code }, sentence(one.text)), offer(one))),
  ];
}
