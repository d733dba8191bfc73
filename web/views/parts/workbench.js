/**
 * The layout of a view: figures beside their controls. Where there is room for only one figure,
 * tabs choose it, and it stays in sight while the controls scroll.
 */

import { segmented } from "../../ui/choice.js";
import { fill, h } from "../../ui/dom.js";

/** @typedef {{element: HTMLElement, destroy?: () => void}} Part */

/**
 * @param {HTMLElement} host
 * @param {object} parts
 * @param {Record<string, Part>} parts.figures By the labels of their tabs.
 * @param {Part[]} parts.controls
 * @param {Part[]} [parts.notes] Go under the figures.
 * @param {(() => void)[]} [parts.stops] What else to end with the view.
 * @param {string} [parts.kind] A class for the layout; "paired" keeps two figures side by side at any width.
 * @returns {import("../model/state.js").Handle}
 */
export function mountWorkbench(host, { figures, controls, notes = [], stops = [], kind = "" }) {
  const labels = Object.keys(figures);
  const elements = (/** @type {Part[]} */ parts) => parts.map((part) => part.element);
  const tabs = segmented(
    "Figure shown",
    labels.map((label) => ({ value: label, label })),
    choose,
  );
  const shown = h(
    "div",
    { class: "bench-figures" },
    labels.length > 1 && tabs.element,
    elements(Object.values(figures)),
  );

  // A caption would take too much of a small screen if it stayed with its figure, so a copy scrolls instead.
  const caption = h("p", { class: "bench-caption hint" });
  const copyCaption = () => fill(caption, shown.querySelector(".chosen figcaption")?.textContent);
  const captions = new MutationObserver(copyCaption);
  shown.querySelectorAll("figcaption").forEach((one) => captions.observe(one, { childList: true }));

  /** @param {string} chosen */
  function choose(chosen) {
    tabs.set(chosen);
    for (const label of labels) figures[label].element.classList.toggle("chosen", label === chosen);
    copyCaption();
  }
  choose(labels[0]);

  const panel = h("div", { class: "bench-controls" }, caption, elements(controls));
  // The browser scrolls to a control after it has the focus, and knows nothing of what covers it.
  panel.addEventListener("focusin", ({ target }) => requestAnimationFrame(() => uncover(/** @type {HTMLElement} */ (target), shown)));
  const bench = h(
    "div",
    { class: `bench ${kind} ${labels.length === 1 ? "single" : ""}` },
    h("div", { class: "bench-main" }, shown, panel),
    h("div", { class: "bench-notes" }, elements(notes)),
  );
  const root = h("div", { class: "view" }, bench);
  host.append(root);
  return {
    destroy() {
      captions.disconnect();
      for (const stop of stops) stop();
      for (const part of [...Object.values(figures), ...controls, ...notes]) part.destroy?.();
      root.remove();
    },
  };
}

/**
 * Scrolls a control that has the keyboard's focus out from under the figures.
 * @param {HTMLElement} control
 * @param {HTMLElement} figures
 */
function uncover(control, figures) {
  const [own, cover] = [control, figures].map((element) => element.getBoundingClientRect());
  if (!control.matches(":focus-visible") || own.top >= cover.bottom || own.left >= cover.right || own.right <= cover.left) return;
  control.style.scrollMarginTop = `${figures.offsetHeight + 28}px`;
  control.scrollIntoView({ block: "start" });
}

/**
 * Makes those of some parts that are wanted: all of them, unless the options choose.
 * @template {{shows?: import("../model/state.js").Shows}} Options
 * @template {Record<string, (options: Options) => Part>} Makers
 * @param {Options} options
 * @param {Makers} makers By the name of the control.
 * @returns {ReturnType<Makers[keyof Makers]>[]}
 */
export function wanted(options, makers) {
  const names = Object.keys(makers).filter((name) => options.shows?.(name) ?? true);
  return /** @type {any} */ (names.map((name) => makers[name](options)));
}

/**
 * A figure that also ends its watchers when it is destroyed.
 * @param {import("../../plots/figure.js").Figure} figure
 * @param {...(() => void)} stops
 * @returns {Part}
 */
export function figurePart(figure, ...stops) {
  return {
    element: figure.element,
    destroy() {
      for (const stop of stops) stop();
      figure.destroy();
    },
  };
}
