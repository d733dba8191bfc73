/** Whether a figure is light or dark. The oldest supported browsers cannot ask a style sheet for the host's colour scheme. */

import { h } from "../ui/dom.js";

/**
 * Keeps data-theme on a frame true to the colour scheme that it has from its host or its `theme`.
 * @param {HTMLElement} frame
 * @returns {{element: HTMLElement, update: () => void}} The element goes in the frame.
 */
export function themeGauge(frame) {
  // Its colour is the system's text colour under that scheme, with a brief transition that marks a change.
  const element = h("span", { class: "theme-gauge", ontransitionend: update });
  function update() {
    const [red = 0] = getComputedStyle(element).color.match(/\d+/g) ?? [];
    frame.dataset.theme = Number(red) > 127 ? "dark" : "light";
  }
  return { element, update };
}
