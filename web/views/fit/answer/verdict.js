/** Whether the field moves, in a headline and its backing. */

import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity } from "../../../ui/format.js";

/** @import { Fit } from "../../../engine/driftfield.js" */

/**
 * "95% interval: 210 to 290 km/day. Bearing: 96° from north."
 * @param {Fit["drift"]} drift
 */
export function driftFigures({ status, reason, speedInterval, unit, bearing }) {
  // These are of the mean velocity, which says little of a wind that turns.
  if (reason === "varies") return "";
  const interval = speedInterval && `95% interval: ${formatNumber(speedInterval[0])} to ${formatQuantity(speedInterval[1], unit)}.`;
  return [interval, status === "clear" && bearing !== undefined && `Bearing: ${Math.round(bearing)}° from north.`].filter(Boolean).join(" ");
}

/**
 * @param {Fit["drift"]} drift
 * @param {"h2" | "h3"} level
 */
export function verdictLines(drift, level) {
  const figures = driftFigures(drift);
  return [
    h(level, { class: "headline" }, drift.headline.replace(/(\d) /, "$1\u00a0")),
    figures && h("p", { class: "interval" }, figures),
    h("p", { class: "lede" }, drift.backing),
  ];
}
