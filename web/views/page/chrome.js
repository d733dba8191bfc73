/** The parts of the page around its views: the theme switch, the contents, loading, and messages about the link. */

import { button, fill, h, quietButton } from "../../ui/dom.js";
import { messageOf, notice } from "../../ui/notice.js";
import { watchNear } from "../../ui/schedule.js";

/** index.html reads this key too, before the first paint. */
const themeKey = "driftfield.theme";

/**
 * Makes a button switch between light and dark. Switching back to the system's theme follows the system again.
 * @param {HTMLElement} toggle
 */
export function switchThemeWith(toggle) {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
  const show = () => (toggle.ariaPressed = String(isDark()));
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
  show();
}

/**
 * Closes the list of contents when a section is chosen, and keeps the section being read marked in it.
 * @param {HTMLElement} contents A popover.
 * @param {HTMLElement} whereabouts Names that section.
 */
export function followReader(contents, whereabouts) {
  const links = [...contents.querySelectorAll("a")].filter((link) => link.getAttribute("href")?.startsWith("#"));
  const observer = new IntersectionObserver(
    (entries) => {
      const section = entries.findLast((entry) => entry.isIntersecting)?.target;
      if (!section) return;
      for (const link of links) link.ariaCurrent = link.hash === `#${section.id}` ? "location" : null;
      fill(whereabouts, section.querySelector("h2")?.textContent);
    },
    { rootMargin: "-30% 0px -69%" },
  );
  for (const link of links) {
    link.addEventListener("click", () => contents.hidePopover());
    observer.observe(/** @type {Element} */ (document.querySelector(link.hash)));
  }
}

/**
 * Mounts a view when its place comes near the screen, or sooner if it is asked for.
 * @template View
 * @param {HTMLElement} place
 * @param {(place: HTMLElement) => Promise<View>} mount
 * @returns {() => Promise<View | undefined>} Gives the view, or nothing if it failed to load.
 */
export function mountWhenNear(place, mount) {
  /** @type {Promise<View | undefined> | undefined} */
  let view;
  const load = () => {
    stop();
    return (view ??= mount(place)
      .catch((error) => void showFailure(place, "This part of the page could not be loaded", error))
      .finally(() => place.classList.add("loaded")));
  };
  const stop = watchNear(place, 300, (near) => near && load());
  return load;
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
