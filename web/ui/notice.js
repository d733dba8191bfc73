/** Messages: the notices of a result, and errors. */

import { fill, h } from "./dom.js";
import { sentence } from "./words.js";

/** @import { Notice } from "../engine/driftfield.js" */

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * A message box. Screen readers announce an error at once.
 * @param {"info" | "warning" | "error"} kind
 * @param {...(import("./dom.js").Child | import("./dom.js").Child[])} content
 */
export function notice(kind, ...content) {
  return h("div", { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" }, ...content);
}

/**
 * The box that says what failed, and why.
 * @param {string} opening
 * @param {unknown} error
 */
export function failure(opening, error) {
  return notice("error", `${opening}: ${sentence(messageOf(error))}`);
}

/**
 * The notices of some results, without repeats. A stored result may have only `warnings`, which get an empty code.
 * @param {...({notices?: Notice[], warnings?: string[]} | undefined)} results
 * @returns {Notice[]}
 */
export function noticesOf(...results) {
  /** @type {(text: string) => Notice} */
  const uncoded = (text) => ({ code: "", level: "warning", text });
  const all = results.flatMap((result) => result?.notices ?? result?.warnings?.map(uncoded) ?? []);
  return [...new Map(all.map((one) => [one.text, one])).values()];
}

/**
 * Shows notices by level: the warnings together in one box, and then each note as a hint.
 * @param {Notice[]} notices
 * @returns {HTMLElement[]}
 */
export function noticeBoxes(notices) {
  /** @type {(tag: "li" | "span" | "p", one: Notice) => HTMLElement} */
  const line = (tag, { code, text }) => h(tag, { class: tag === "p" && "hint", "data-code": code }, sentence(text));
  const [warnings, notes] = [true, false].map((wanted) => notices.filter(({ level }) => (level === "warning") === wanted));
  const hints = notes.map((one) => line("p", one));
  if (warnings.length === 0) return hints;
  const content = warnings.length > 1 ? h("ul", {}, warnings.map((one) => line("li", one))) : line("span", warnings[0]);
  return [notice("warning", content), ...hints];
}

/** A place for one error message, which takes no room while it is empty. */
export function errorSlot() {
  const element = h("p", { class: "problem", role: "alert" });
  return {
    element,
    /** @param {unknown} error */
    show(error) {
      if (element.textContent !== messageOf(error)) fill(element, messageOf(error));
    },
    clear: () => fill(element),
  };
}
