/** The parts of the page around its views: the theme switch, loading, and messages about the link. */

import { button, fill, h, quietButton } from "../../ui/dom.js";
import { messageOf, notice } from "../../ui/notice.js";

/** The pages read this key too, before their first paint. */
const themeKey = "driftfield.theme";

/**
 * Makes a button switch between light and dark. Switching back to the system's theme follows the system again.
 * @param {HTMLElement} toggle
 */
export function switchThemeWith(toggle) {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
  const show = () => toggle.setAttribute("aria-pressed", String(isDark()));
  toggle.addEventListener("click", () => {
    const dark = !isDark();
    root.dataset.theme = dark === system.matches ? "" : dark ? "dark" : "light";
    show();
    try {
      localStorage.setItem(themeKey, root.dataset.theme);
    } catch {
      // Without storage, the choice lasts for this visit.
    }
  });
  system.addEventListener("change", show);
  try {
    // The single file has no script in its head to do this.
    root.dataset.theme ??= localStorage.getItem(themeKey) ?? "";
  } catch {
    // Without storage, the theme is the system's.
  }
  show();
}

/**
 * Mounts a view the first time that it is asked for.
 * @template View
 * @param {HTMLElement} place
 * @param {(place: HTMLElement) => Promise<View>} mount
 * @returns {() => Promise<View | undefined>} Gives the view, or nothing if it failed to load.
 */
export function mountOnDemand(place, mount) {
  /** @type {Promise<View | undefined> | undefined} */
  let view;
  return () =>
    (view ??= mount(place)
      .catch((error) => void showFailure(place, "This part of the page could not be loaded", error))
      .finally(() => place.classList.add("loaded")));
}

/**
 * @param {HTMLElement} place
 * @param {string} what
 * @param {unknown} error
 */
export function showFailure(place, what, error) {
  const reload = quietButton("Reload the page", () => location.reload());
  fill(place, notice("error", `${what}: ${messageOf(error)} `, reload));
}

/**
 * @param {HTMLElement} place
 * @param {string[]} problems
 */
export function showLinkProblems(place, problems) {
  const list = h("ul", {}, problems.map((problem) => h("li", {}, problem)));
  const heading = h("b", {}, "Part of this link could not be used. The rest is shown.");
  fill(place, problems.length > 0 && notice("warning", heading, list, button("Dismiss", () => fill(place))));
}
