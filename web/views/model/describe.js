/** A stored model in a line of text, for a figure that leaves the page. */

import { formatNumber, formatQuantity } from "../../ui/format.js";
import { inWords } from "../../ui/words.js";
import { modelOn } from "./state.js";

/** @import { ModelViewOptions, Side } from "./state.js" */

/**
 * @param {unknown} value A number, a name, or a list or an object of them.
 * @returns {string}
 */
function spelled(value) {
  if (typeof value === "number") return formatNumber(value, 4);
  if (Array.isArray(value)) return value.length === 1 ? spelled(value[0]) : `(${value.map(spelled).join(", ")})`;
  if (!value || typeof value !== "object") return String(value);
  return Object.entries(value).map(([name, part]) => `${inWords(name)} ${spelled(part)}`).join(", ");
}

/**
 * The lines that an export carries under its title.
 * @param {ModelViewOptions} options
 * @param {{sides?: Side[], lag?: boolean}} [shown] `lag` is for a map at the stored time lag.
 */
export function aboutExport(options, { sides = ["model"], lag = false } = {}) {
  const { dimension, units, lag: u } = options.store.get();
  const models = sides.map((side) =>
    modelOn(options, side)
      .terms.map(({ family, ...values }) => `${options.families.find(({ id }) => id === family)?.name ?? "A mixture"} with ${spelled(values)}`)
      .join("; plus "),
  );
  const scales = [units.length && `Lengths are in ${units.length}.`, units.time && `The unit of time is ${units.time}.`];
  const cut = dimension === 3 ? ", at a vertical lag of 0" : "";
  const when = lag && dimension > 1 && `Time lag u = ${formatQuantity(u, units.time)}${cut}.`;
  return [...models.map((line) => `${line}.`), [when, ...scales].filter(Boolean).join(" ")].filter(Boolean);
}
