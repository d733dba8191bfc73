/** The ways in: an example, a file picked or dropped, or pasted text. */

import { examples } from "../../../engine/examples.js";
import { button, h, quietButton } from "../../../ui/dom.js";
import { field, filePicker } from "../../../ui/fields.js";
import { entryOf } from "../../model/registry.js";
import { lesson } from "../lesson.js";

/** The examples that are offered, as they are before any preparation. */
const offered = {
  "irish-wind": "Eighteen years of daily wind speeds at twelve stations.",
  "german-pm10": "A year of daily PM10 at 42 rural stations, with gaps.",
  "storm-1996": "Nine days of swirling air on a grid, as a blizzard crosses the United States.",
  florence: "Hourly rain on a grid, as a hurricane comes ashore.",
  "simulated-temperature": "Invented temperatures at 689 stations for a year, a quarter of them missing. This one takes longest.",
};

/**
 * @param {HTMLElement} target Files may be dropped anywhere on it.
 * @param {object} handlers
 * @param {(id: string) => void} handlers.onExample
 * @param {() => void} handlers.onLesson
 * @param {(files: File[]) => void} handlers.onFiles Tables, or saved work.
 * @param {(files: File[]) => void} handlers.onDrop
 */
export function sources(target, { onExample, onLesson, onFiles, onDrop }) {
  const tablePicker = filePicker("Table of observations", { multiple: true }, onFiles);
  const fitPicker = filePicker("Saved fit", { accept: ".json,.driftfield,application/json" }, onFiles);
  const choose = button("Choose a file", () => tablePicker.click(), { class: "button choose" });

  const pasted = (/** @type {string} */ text) => onFiles([new File([text], "Pasted table")]);
  const placeholder = "longitude,latitude,date,value\n-6.25,53.43,2024-03-01,5.2\n…";
  const text = h("textarea", { rows: 6, spellcheck: "false", wrap: "off", placeholder });
  const pasteBox = h(
    "div",
    { class: "paste", hidden: true },
    field("Rows from a spreadsheet or a CSV file, with their headings", text),
    button("Read this table", () => pasted(text.value)),
  );
  const paste = button("Paste a table", () => showPasteBox(pasteBox.hidden), { "aria-expanded": "false" });

  /** @param {boolean} shown */
  function showPasteBox(shown) {
    pasteBox.hidden = !shown;
    paste.ariaExpanded = String(shown);
    if (shown) text.focus();
  }

  /** @type {(name: string, about: string, take: () => void) => HTMLElement} */
  const card = (name, about, take) => h("div", { class: "source" }, button(name, take), h("p", { class: "hint" }, about));
  const cards = [
    ...Object.entries(offered).map(([id, about]) => card(entryOf(examples, id).name, about, () => onExample(id))),
    card(lesson.name, "A lesson: the Irish wind as the paper fits it, and why that finds no drift.", onLesson),
  ];
  const own = h(
    "div",
    { class: "source own" },
    h("div", { class: "row" }, choose, paste, quietButton("Open a saved fit", () => fitPicker.click())),
    h(
      "p",
      { class: "hint" },
      "Or drop a CSV file, an Excel workbook or NetCDF here, with places, times and values. " +
        "Drop several together if each has a station or a period, or if one lists the stations’ coordinates. Nothing is uploaded.",
    ),
  );
  acceptDrops(target, onDrop);
  return {
    element: h("div", {}, h("div", { class: "sources" }, own, h("p", { class: "hint or" }, "Or try an example:"), cards), pasteBox, tablePicker, fitPicker),
    focus: () => choose.focus({ preventScroll: true }),
    /** Puts the pasted text away, but keeps it. */
    tidy: () => showPasteBox(false),
  };
}

/**
 * @param {HTMLElement} target
 * @param {(files: File[]) => void} onDrop
 */
function acceptDrops(target, onDrop) {
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    target.classList.add("dropping");
  });
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("dropping");
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files.length) return;
    event.preventDefault();
    onDrop(files);
  });
}
