/** The small controls that several steps of a recipe use. */

import { extent } from "d3-array";
import { h } from "../../../ui/dom.js";
import { field, optionalNumber } from "../../../ui/fields.js";
import { dateOf } from "../coordinates.js";

/** @param {string} label */
export function tickBox(label) {
  const input = h("input", { type: "checkbox" });
  return { input, element: h("label", { class: "check" }, input, label) };
}

/**
 * A date, or a value of t, that reads as nothing while it is one end of the record.
 * A moment that is finer or coarser than a day shows as its day, and is kept until another is picked.
 * @param {string} label
 * @param {import("../../../engine/driftfield.js").DataSet} data
 * @param {0 | 1} end
 */
export function momentBox(label, { t, units }, end) {
  const ends = /** @type {number[]} */ (extent(t));
  const dayOf = (/** @type {number} */ time) => dateOf(units, time)?.toISOString().slice(0, 10);
  const days = ends.map(dayOf);
  if (!days[end] || days[0] === days[1]) return optionalNumber(`${label} t =`, { placeholder: String(ends[end]) });
  const input = h("input", { type: "date", min: days[0], max: days[1] });
  /** @type {string | number | undefined} */
  let written;
  let shown = "";
  return {
    element: field(label, input),
    read: () => (input.value === shown ? written : input.value && input.value !== days[end] ? input.value : undefined),
    /** @param {string | number | undefined} value */
    write(value) {
      const text = String(value ?? days[end]);
      const [year, month] = text.split("-").map(Number);
      if (Number.isFinite(Number(text))) input.value = dayOf(Number(text)) ?? "";
      else if (text.length === 7) input.value = new Date(Date.UTC(year, month - 1 + end, 1 - end)).toISOString().slice(0, 10);
      else input.value = text.slice(0, 10);
      [written, shown] = [value, input.value];
    },
  };
}
