/** Keeps the chapter in the page's address, as in #fit/check, so that Back and a reload return to it. */

import { chapters } from "./chapters.js";

/** @import { ChapterId } from "./chapters.js" */

/** The chapter that the address names, if it names one. */
export function addressedChapter() {
  const [, name] = location.hash.split("/");
  return isOurs() ? chapters.find(({ id }) => id === name)?.id : undefined;
}

function isOurs() {
  return /^#(fit|analyse)(\/|$)/.test(location.hash);
}

/**
 * @param {import("../../ui/store.js").Store<{id: ChapterId}>} place
 * @returns {() => void} What stops it.
 */
export function keepInAddress(place) {
  function write() {
    const [named, { id }] = [addressedChapter(), place.get()];
    if (isOurs() && named !== id) history[named ? "pushState" : "replaceState"](null, "", `#fit/${id}`);
  }
  function read() {
    const id = addressedChapter();
    if (id) place.set({ id });
  }
  addEventListener("popstate", read);
  const stop = place.watch(write, ["id"]);
  return () => {
    stop();
    removeEventListener("popstate", read);
  };
}
