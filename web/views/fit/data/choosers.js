/** The first rows of a table, and the controls that say how to read it. */

import { h } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { scrollingTable } from "../../../ui/tables.js";

/** @import { Columns, ResultOf } from "../../../engine/driftfield.js" */

/** @typedef {ResultOf<"preview">} Preview */
/** @typedef {Record<string, string>} Choices The options of `read`, as the controls spell them. */

/** @type {{role: keyof Columns, label: string, ofPlace?: boolean, optional?: boolean}[]} */
const roles = [
  { role: "x", label: "x or longitude", ofPlace: true },
  { role: "y", label: "y or latitude", ofPlace: true, optional: true },
  { role: "z", label: "Height z", ofPlace: true, optional: true },
  { role: "time", label: "Time" },
  { role: "value", label: "Value" },
  { role: "site", label: "Site name", ofPlace: true, optional: true },
];
const timeUnits = ["second", "minute", "hour", "day", "week", "month", "year"];

/** A wide table may have thousands. */
const mostColumnsShown = 80;

/** @param {Preview} preview */
export function firstRows({ columns: all, rows, guess, spread = [], key, siteColumns }) {
  const columns = all.slice(0, mostColumnsShown);
  const tagOf = (/** @type {string} */ name) => {
    if (name === key) return "site";
    if (spread.includes(name)) return "value";
    const here = roles.filter(({ ofPlace }) => !(ofPlace && siteColumns));
    return here.find(({ role }) => guess[role] === name || (role === "time" && guess.time.split("+").includes(name)))?.role;
  };
  const tags = columns.map(({ name }) => tagOf(name));
  const classOf = (/** @type {number} */ i) => `${columns[i].kind === "number" ? "numeric" : ""} ${tags[i] ? "used" : ""}`;
  const head = columns.map(({ name }, i) =>
    h("th", { scope: "col", class: classOf(i) }, tags[i] && h("span", { class: "badge" }, tags[i]), h("div", {}, name)),
  );
  const body = rows.slice(0, 5).map((row) => h("tr", {}, columns.map((_, i) => h("td", { class: classOf(i) }, row[i]))));
  return columns.length > 0 && scrollingTable("First rows", h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
}

/**
 * @param {Preview} preview
 * @param {Choices} options
 * @param {(option: string, value: string) => void} choose
 */
export function choosers(preview, options, choose) {
  const { columns, guess, coordinates, spread, siteColumns, variables, sheets, sheet } = preview;
  /** @type {(option: string, label: string, choices: [string, string][], value?: string) => HTMLElement} */
  const chooser = (option, label, choices, value = options[option] ?? "") => {
    const select = selectOf(choices, { "data-key": option, onchange: () => choose(option, select.value) });
    select.value = value;
    return field(label, select);
  };
  /** @type {(names: string[]) => [string, string][]} */
  const plain = (names) => [...new Set(names)].filter(Boolean).map((name) => [name, name]);
  if (!columns.length) return undefined;

  const names = columns.map(({ name }) => name).filter((name) => !spread?.includes(name));
  const byRole = roles
    .filter(({ role }) => !spread || (role !== "value" && (role !== "time" || guess.time || preview.question)))
    .map(({ role, label, optional, ofPlace }) => {
      const offered = plain([...((ofPlace && siteColumns) || names), guess[role]]);
      return chooser(role, label, [["", optional ? "None" : "Choose…"], ...offered], guess[role]);
    });
  /** @type {(option: string, label: string, placeholder: string) => HTMLElement} */
  const typed = (option, label, placeholder) => {
    const box = h("input", { type: "text", "data-key": option, placeholder, value: options[option] ?? "" });
    box.addEventListener("change", () => choose(option, box.value));
    return field(label, box);
  };
  return h(
    "div",
    { class: "fields" },
    sheets && chooser("sheet", "Sheet", plain(sheets), sheet),
    variables && options.variable && chooser("variable", "Variable", [...plain(variables), ["all", "All, as one"]]),
    byRole,
    chooser("coordinates", "Coordinates", [["geographic", "Degrees, to project"], ["planar", "Planar, as they are"]], coordinates),
    chooser("timeUnit", "Unit of time", [["", "Automatic"], ...plain(timeUnits)]),
    "dateOrder" in options && chooser("dateOrder", "Dates", plain(["day-first", "month-first", options.dateOrder])),
    "decimal" in options && chooser("decimal", "Decimal mark", [[".", "Point"], [",", "Comma"]]),
    typed("valueUnit", "Unit of the value", "such as mm"),
    typed("missing", "Also means missing", "such as M; -1"),
  );
}

/**
 * The options after one choice. A column that is given a new role trades places with that role's old column,
 * and the other roles stay as they were shown.
 * @param {Choices} options
 * @param {Columns} shown
 * @param {string} option
 * @param {string} value
 * @returns {Choices}
 */
export function withChoice(options, shown, option, value) {
  if (option === "sheet") return { sheet: value };
  const next = { ...options };
  const chosen = roles.find(({ role }) => role === option);
  if (chosen) {
    for (const [role, column] of Object.entries(shown)) {
      const traded = column === value && role !== "site" && option !== "site";
      if (column) next[role] = traded ? shown[chosen.role] : column;
    }
    if (option === "y" && !value) Object.assign(next, { z: "", coordinates: "planar" });
  }
  return { ...next, [option]: value };
}
