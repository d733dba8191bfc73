/** The first rows of a table, and the controls that say how to read it. */

import { h } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { scrollingTable } from "../../../ui/tables.js";

/** @import { Columns, ResultOf } from "../../../engine/driftfield.js" */

/** @typedef {ResultOf<"preview">} Preview */
/** @typedef {Record<string, any>} Choices The options of `read`, as the controls spell them. */

/** @type {{role: keyof Columns, label: string, ofPlace?: boolean, optional?: boolean}[]} */
const roles = [
  { role: "x", label: "x or longitude", ofPlace: true },
  { role: "y", label: "y or latitude", ofPlace: true, optional: true },
  { role: "z", label: "Height z", ofPlace: true, optional: true },
  { role: "time", label: "Time" },
  { role: "value", label: "Value" },
  { role: "site", label: "Site name", ofPlace: true, optional: true },
];
const encodings = ["windows-1252", "windows-1250", "windows-1251", "gbk", "big5", "shift_jis", "euc-jp", "euc-kr"];
const timeUnits = ["second", "minute", "hour", "day", "week", "month", "year"];

/** Stands for the time while it is neither a column nor known to be absent. */
const undecided = "\n";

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
 * @param {(option: string, value: unknown) => void} choose
 */
export function choosers(preview, options, choose) {
  const { columns, guess, coordinates, spread, siteColumns, variables, sheets, sheet, selections = [], categorical = [], key } = preview;
  /** @type {(option: string, label: string, choices: [string, string][], value?: string, take?: (value: string) => void) => HTMLElement} */
  const chooser = (option, label, choices, value = options[option] ?? "", take = (chosen) => choose(option, chosen)) => {
    const select = selectOf(choices, { "data-key": option, onchange: () => take(select.value) });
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
      if (role === "time") {
        const isOpen = !guess.time && options.time !== "";
        /** @type {[string, string][]} */
        const placeholder = isOpen ? [[undecided, "Choose…"]] : [];
        return chooser(role, label, [...placeholder, ...offered, ["", "None: places only"]], isOpen ? undecided : guess.time);
      }
      return chooser(role, label, [["", optional ? "None" : "Choose…"], ...offered], guess[role]);
    });
  const bySelection = selections.map(({ column, values, chosen }) =>
    chooser(`select ${column}`, `Rows of ${column}`, [...plain([...values, chosen].filter((one) => one !== "all")), ["all", "All, as repeats"]], chosen, (value) =>
      choose("select", { ...options.select, [column]: value }),
    ),
  );
  /** @type {string[]} */
  const covariates = options.covariates ?? [];
  const unused = categorical.filter((name) => !covariates.includes(name));
  const byCovariate = [...covariates, ...(unused.length > 0 ? [""] : [])].map((name, i) =>
    chooser(`covariate ${i}`, i > 0 ? "And categories of" : "Categories as a covariate", [["", "None"], ...plain([name, ...unused])], name, (value) =>
      choose("covariates", covariates.toSpliced(i, 1, value).filter(Boolean)),
    ),
  );
  const encoding = options.encoding ?? preview.notices?.find(({ code }) => code === "not-utf-8")?.encoding;
  /** @type {(option: string, label: string, placeholder: string) => HTMLElement} */
  const typed = (option, label, placeholder) => {
    const box = h("input", { type: "text", "data-key": option, placeholder, value: options[option] ?? "" });
    box.addEventListener("change", () => choose(option, box.value));
    return field(label, box);
  };
  return h(
    "div",
    { class: "fields" },
    sheets && sheets.length > (preview.sitesFile ? 2 : 1) && chooser("sheet", "Sheet", [...plain(sheets), ["all", "All, as one table"]], sheet),
    encoding && chooser("encoding", "Encoding", plain(encodings), encoding),
    variables && options.variable && chooser("variable", "Variable", [...plain(variables), ["all", "All, as one"]]),
    bySelection,
    byRole,
    key && chooser("key", "Stations are named in", plain(names), key),
    byCovariate,
    chooser("coordinates", "Coordinates", [["geographic", "Degrees, to project"], ["planar", "Planar, as they are"]], coordinates),
    options.time !== "" && chooser("timeUnit", "Unit of time", [["", "Automatic"], ...plain(timeUnits)]),
    "dateOrder" in options && chooser("dateOrder", "Dates", plain(["day-first", "month-first", options.dateOrder])),
    "decimal" in options && chooser("decimal", "Decimal mark", [[".", "Point"], [",", "Comma"]]),
    typed("valueUnit", "Unit of the value", "such as mm"),
    typed("missing", "Also means missing", "such as M; -1"),
  );
}

/**
 * The options after one choice. A column that is given a new role trades places with that role's old column,
 * and the other roles stay as they were shown. The time stays open, as the rows may yet show a further part of it.
 * @param {Choices} options
 * @param {Columns} shown
 * @param {string} option
 * @param {unknown} value
 * @returns {Choices}
 */
export function withChoice(options, shown, option, value) {
  if (option === "sheet") return { sheet: value };
  if (option === "encoding") return { sheet: options.sheet, encoding: value };
  const next = { ...options };
  const chosen = roles.find(({ role }) => role === option);
  if (chosen) {
    for (const [role, column] of Object.entries(shown)) {
      const traded = column === value && role !== "site" && option !== "site";
      if (column && (role !== "time" || traded)) next[role] = traded ? shown[chosen.role] : column;
    }
    if (next.time === "" && options.time !== "") delete next.time;
    if (option === "y" && !value) Object.assign(next, { z: "", coordinates: "planar" });
    if (option === "time" && !value) delete next.timeUnit;
  }
  return { ...next, [option]: value };
}
