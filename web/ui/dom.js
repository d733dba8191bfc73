/** Builds elements. Strings become text nodes, so no text is ever read as markup. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. An attribute that is false, null or undefined is left out;
 * a function under a key such as `onclick` becomes a listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [attributes]
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children, skipping those that are absent.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap((child) => (child ? [child] : [])));
}

/**
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onClick
 * @param {Record<string, unknown>} [attributes] `class` may be "button primary".
 */
export function button(label, onClick, attributes = {}) {
  return h("button", { type: "button", class: "button", onclick: onClick, ...attributes }, label);
}

/**
 * Makes an SVG element.
 * @param {string} tag
 * @param {Record<string, string | number | undefined>} [attributes]
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

const iconPaths = {
  download: "M8 2.5v7.5M4.8 7l3.2 3.2L11.2 7M3 13.2h10",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3.2v9.6M10.5 3.2v9.6",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  frame: "M2.8 6V2.8H6M10 2.8h3.2V6M13.2 10v3.2H10M6 13.2H2.8V10",
  share: "M6.6 9.4l2.8-2.8M7.2 4.4l1.1-1.1a3.1 3.1 0 0 1 4.4 4.4l-1.1 1.1M8.8 11.6l-1.1 1.1a3.1 3.1 0 0 1-4.4-4.4l1.1-1.1",
  shuffle: "M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9",
};

/**
 * A button that shows an icon; its label is its accessible name and its tooltip.
 * @param {keyof typeof iconPaths} name
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onClick
 */
export function iconButton(name, label, onClick) {
  return button(icon(name), onClick, { class: "button square", "aria-label": label, title: label });
}

/** @param {keyof typeof iconPaths} name */
export function icon(name) {
  const attributes = { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: iconPaths[name] }));
}

/**
 * @param {Child | Child[]} label
 * @param {() => unknown} onClick
 * @param {Record<string, unknown>} [attributes]
 */
export function quietButton(label, onClick, attributes) {
  return button(label, onClick, { class: "button quiet", ...attributes });
}

/**
 * How much the host has enlarged an element, as slide shows do to fill the screen.
 * @param {HTMLElement} element
 */
export function scaleOf(element) {
  const [shown, laidOut] = [element.getBoundingClientRect().width, element.offsetWidth];
  // offsetWidth is rounded.
  return shown && Math.abs(shown - laidOut) > 1 ? shown / laidOut : 1;
}
