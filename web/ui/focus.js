/** Keeps the keyboard's place while the page changes under it. */

/**
 * The element that has the focus, in a document or in a shadow root.
 * @param {Node} near
 */
export function focused(near) {
  const root = /** @type {Document | ShadowRoot} */ (near.getRootNode());
  return /** @type {HTMLElement | null} */ (root.activeElement ?? null);
}

/**
 * Rebuilds part of the page. If the focus was in it, it goes to the new element with the same `data-key`.
 * @param {HTMLElement} container Takes the focus if there is no such element.
 * @param {() => void} rebuild
 */
export function keepingFocus(container, rebuild) {
  const before = focused(container);
  const wasInside = container.contains(before);
  rebuild();
  if (!wasInside || before?.isConnected) return;
  const keyed = /** @type {NodeListOf<HTMLElement>} */ (container.querySelectorAll("[data-key]"));
  const heir = [...keyed].find((one) => one.dataset.key === before?.dataset.key);
  if (!heir) container.tabIndex = -1;
  (heir ?? container).focus({ preventScroll: true });
}
