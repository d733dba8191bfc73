/** The controls for cycles and a trend. Each appears only once it has something to act on. */

import { fill, h, quietButton } from "../../../ui/dom.js";
import { field, optionalNumber, selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { dateOf } from "../coordinates.js";
import { tickBox } from "./boxes.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */

/** @typedef {{kind: string, period?: number}} Entry The kind is "", "days", or a number of harmonics. */

const mostCycles = 3;

/** @type {Record<string, number | undefined>} */
const unitsInDay = { second: 86400, minute: 1440, hour: 24 };

/**
 * @param {DataSet} data
 * @returns {import("./steps.js").Control}
 */
export function season({ units }) {
  /** @type {ReturnType<typeof cycleRow>[]} */
  let rows = [];
  const list = h("div", { class: "cycles" });
  const add = quietButton("Add a cycle", () => {
    const day = unitsInDay[units.time ?? ""];
    const taken = rows.some(({ element }) => element.querySelector("input")?.value === String(day));
    append({ kind: "2", period: taken ? undefined : day });
    list.dispatchEvent(new Event("change", { bubbles: true }));
    rows.at(-1)?.element.querySelector("select")?.focus();
  });
  const [trend, bySite, spread] = ["A trend in time", "Site by site", "The spread has a season too"].map(tickBox);

  /** @param {Entry} entry */
  function append(entry) {
    const row = cycleRow(units, entry, rows.length);
    rows.push(row);
    row.element.append(add);
    list.append(row.element);
  }

  function follow() {
    const kinds = rows.map(({ kind }) => kind.value);
    add.hidden = kinds.includes("") || rows.length >= mostCycles;
    bySite.element.hidden = !kinds.some(Number) && !trend.input.checked;
    spread.element.hidden = !kinds.some(Boolean);
    rows.forEach((row) => row.follow());
    list.classList.toggle("with-period", Boolean(list.querySelector(".field:not([hidden]) + .field:not([hidden])")));
  }

  list.addEventListener("change", follow);
  trend.input.addEventListener("change", follow);
  return {
    title: "Season",
    kinds: ["season", "calendarDays", "siteSeason", "seasonalScale"],
    fields: [list, trend.element, bySite.element, spread.element],
    read() {
      const cycles = rows.flatMap(({ kind, period }) => (Number(kind.value) ? { harmonics: Number(kind.value), period: period.read() } : []));
      const [trended, own, varying] = [trend, bySite, spread].map(({ input, element }) => (input.checked && !element.hidden) || undefined);
      return {
        ...(cycles.length > 1 ? { cycles } : cycles[0]),
        calendarDays: rows.some(({ kind }) => kind.value === "days") || undefined,
        trend: trended,
        cyclesBySite: own,
        seasonalVariance: varying,
      };
    },
    write({ harmonics, period, cycles = [], calendarDays, ...options }) {
      /** @type {Entry[]} */
      const entries = [...(harmonics ? [{ harmonics, period }] : []), ...cycles].map((cycle) => ({ ...cycle, kind: String(cycle.harmonics) }));
      if (calendarDays) entries.push({ kind: "days" });
      // A seasonal variance on its own brings a yearly cycle.
      if (!entries.length) entries.push({ kind: options.seasonalVariance ? "2" : "" });
      rows = [];
      fill(list);
      entries.forEach(append);
      trend.input.checked = options.trend ?? false;
      bySite.input.checked = options.cyclesBySite ?? false;
      spread.input.checked = options.seasonalVariance ?? false;
      follow();
    },
  };
}

/**
 * @param {DataSet["units"]} units
 * @param {Entry} entry
 * @param {number} index
 */
function cycleRow(units, entry, index) {
  const counts = new Set([1, 2, 3, 4, 5, 6, Number(entry.kind) || 1]);
  const kind = selectOf([["", "None"]]);
  kind.append(...[...counts].map((count) => h("option", { value: count }, counted(count, "harmonic"))));
  if (dateOf(units, 0)) kind.append(h("option", { value: "days" }, "A mean for each date"));
  const [name, periodName] = ["Cycle", "Period"].map((word) => (index ? `${word} ${index + 1}` : word));
  const period = optionalNumber(`${periodName} in ${units.time ? `${units.time}s` : "units of t"}`, { placeholder: units.time ? "a year" : "" });
  kind.value = entry.kind;
  period.write(entry.period);
  return {
    kind,
    period,
    element: h("div", { class: "fields" }, field(name, kind), period.element),
    follow: () => (period.element.hidden = !Number(kind.value)),
  };
}
