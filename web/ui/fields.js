/** Labelled menus and boxes, for forms that are read when a button is pressed. */

import { h } from "./dom.js";
import { parseNumber, roundTo } from "./format.js";

/**
 * A control under its label.
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  control.ariaLabel ??= label;
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * @param {[value: string, label: string][]} choices
 * @param {Record<string, unknown>} [attributes]
 */
export function selectOf(choices, attributes) {
  return h("select", attributes, optionsOf(choices));
}

/** @param {[value: string, label: string][]} choices */
export function optionsOf(choices) {
  return choices.map(([value, label]) => h("option", { value }, label));
}

/**
 * A box for one number. `read` throws an error that names it, and shows the box, if it holds anything else.
 * @param {string} name
 * @param {string} [initial]
 */
export function numberBox(name, initial = "") {
  const element = h("input", { type: "text", class: "box", autocomplete: "off", "aria-label": name, value: initial });
  element.addEventListener("input", () => (element.ariaInvalid = null));
  return {
    element,
    read() {
      const value = parseNumber(element.value);
      if (!Number.isNaN(value)) return value;
      element.ariaInvalid = "true";
      element.closest("details")?.setAttribute("open", "");
      const found = element.value.trim() ? `not “${element.value}”` : "but its box is empty";
      throw new Error(`${name} must be a number such as 0.5 or 1200, ${found}`);
    },
  };
}

/**
 * A hidden input, for a button to click.
 * @param {string} label
 * @param {Record<string, unknown>} attributes
 * @param {(files: File[]) => void} onFiles
 */
export function filePicker(label, attributes, onFiles) {
  const input = h("input", { type: "file", hidden: true, "aria-label": label, ...attributes });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Emptied, it also reports the same file when that is picked again after being mended.
    input.value = "";
    if (files.length) onFiles(files);
  });
  return input;
}

/**
 * A labelled box for a number that may be left empty.
 * @param {string} label
 * @param {{placeholder?: string, onChange?: () => void}} [options] The placeholder says what holds while it is empty.
 */
export function optionalNumber(label, { placeholder = "", onChange } = {}) {
  const { element: input, read } = numberBox(label);
  Object.assign(input, { placeholder, onchange: onChange });
  return {
    element: field(label, input),
    read: () => (input.value.trim() ? read() : undefined),
    /** @param {string | number | undefined} value */
    write: (value) => void (input.value = String(value ?? "")),
    /** @param {number} value Becomes the placeholder. */
    suggest: (value) => void (input.placeholder = String(roundTo(value, 4))),
  };
}
