/**
 * Shows the one section of the page that its address names: a topic of Explore, or Analyse.
 * Each section keeps how far it was scrolled, so that Back returns to the reader's place.
 */

import { h } from "../../ui/dom.js";

const analyse = "fit";
const placeKey = "driftfield.place";

/**
 * @param {HTMLElement} main Its sections are the screens, and the first is shown by default.
 * @param {HTMLElement} masthead Has a link with `data-destination` for Explore and for Analyse.
 * @param {HTMLElement} topics Has a link to each topic.
 */
export function createScreens(main, masthead, topics) {
  const sections = [...main.querySelectorAll("section")];
  const links = [...topics.querySelectorAll("a")];
  const [toExplore, toAnalyse] = [...masthead.querySelectorAll("a")].filter((link) => link.dataset.destination);
  const siteTitle = document.title;
  /** @type {Map<string, number>} By the section's id. */
  const places = new Map(placesBeforeLeaving());
  /** @type {Map<string, () => Promise<unknown>>} */
  const mounts = new Map();
  let shown = sectionOf(location.hash);
  let touched = false;

  /**
   * What follows a slash belongs to the section's own view.
   * @param {string} hash
   */
  function sectionOf(hash) {
    const [name] = hash.slice(1).split("/");
    return sections.find(({ id }) => id === (name === "analyse" ? analyse : name)) ?? sections[0];
  }

  /** @param {HTMLElement} next */
  function show(next) {
    shown = next;
    for (const section of sections) section.hidden = section !== next;
    topics.hidden = next.id === analyse;
    for (const link of links) mark(link, link.hash === `#${next.id}`);
    mark(toExplore, !topics.hidden);
    mark(toAnalyse, topics.hidden);
    document.title = next === sections[0] ? siteTitle : `${next.querySelector("h1")?.textContent} · Driftfield`;
    const current = links.find((link) => link.hasAttribute("aria-current"));
    if (current) topics.scrollLeft = current.offsetLeft - (topics.clientWidth - current.offsetWidth) / 2;
    scrollTo(0, places.get(next.id) ?? 0);
    mounts.get(next.id)?.();
  }

  /** @param {HTMLElement} next */
  function turnTo(next) {
    if (next === shown) return;
    places.set(shown.id, scrollY);
    const hadFocus = main.contains(document.activeElement);
    show(next);
    if (hadFocus) next.focus({ preventScroll: true });
  }

  /**
   * @param {string} address A hash, without its "#".
   * @param {() => void} [change] A change of state that belongs to the same step of the history.
   */
  function go(address, change) {
    const [from, left] = [location.href, location.hash];
    change?.();
    const next = sectionOf(`#${address}`);
    // A destination's link leads back to where the reader left it.
    if ((next.id === analyse) !== topics.hidden) (topics.hidden ? toAnalyse : toExplore).setAttribute("href", left || "#explore");
    if (left !== `#${address}`) history[location.href === from ? "pushState" : "replaceState"](null, "", `#${address}`);
    places.delete(next.id);
    turnTo(next);
    scrollTo(0, 0);
  }

  for (const section of sections) section.tabIndex = -1;
  links.slice(1).forEach(({ hash, textContent }, i) => {
    sectionOf(links[i].hash).append(h("p", { class: "next-topic" }, h("a", { class: "button", href: hash }, `Next: ${textContent}`)));
  });
  document.addEventListener("click", (event) => {
    const address = event.target instanceof Element && event.target.closest('a[href^="#"]')?.getAttribute("href")?.slice(1);
    const plain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey);
    if (!address || !plain || (sectionOf(`#${address}`) === shown && address !== shown.id)) return;
    event.preventDefault();
    if (address === shown.id) scrollTo(0, 0);
    else go(address);
  });
  for (const type of ["pointerdown", "wheel", "keydown"]) addEventListener(type, () => (touched = true), { once: true, passive: true });
  history.scrollRestoration = "manual";
  addEventListener("popstate", () => turnTo(sectionOf(location.hash)));
  addEventListener("pagehide", () => keepPlaces([...places.set(shown.id, scrollY)]));
  show(shown);

  return {
    go,
    /**
     * Mounts a section's view whenever the section is shown, and now if it is.
     * @param {string} id
     * @param {() => Promise<unknown>} mount
     */
    async whenShown(id, mount) {
      mounts.set(id, mount);
      if (id !== shown.id) return;
      await mount();
      // The page was too short for the reader's place until now.
      if (id === shown.id && !touched) scrollTo(0, places.get(id) ?? scrollY);
    },
  };
}

/**
 * @param {HTMLElement} link
 * @param {boolean} current
 */
function mark(link, current) {
  if (current) link.setAttribute("aria-current", "page");
  else link.removeAttribute("aria-current");
}

/** @param {[string, number][]} places */
function keepPlaces(places) {
  try {
    sessionStorage.setItem(placeKey, JSON.stringify(places));
  } catch {
    // Without storage, the page opens at its top.
  }
}

/**
 * The places that a reload, or Back from another page, returns to.
 * @returns {[string, number][]}
 */
function placesBeforeLeaving() {
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    return visit.type === "navigate" ? [] : JSON.parse(sessionStorage.getItem(placeKey) ?? "[]");
  } catch {
    return [];
  }
}
