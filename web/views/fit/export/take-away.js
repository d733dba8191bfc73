/** What can be taken from the page: the files of a fit, and the code that repeats it. */

import { fill, h, quietButton } from "../../../ui/dom.js";
import { downloads } from "./downloads.js";
import { repetition } from "./repeat.js";

/** @import { Part, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @param {Part["summary"]} summary
 * @param {import("../../../ui/dom.js").Child} [more] Joins the row of buttons.
 */
export function takeAway(subject, summary, more) {
  const row = h("div", { class: "row" }, downloads(subject, summary), more);
  return h("div", { class: "take-away" }, h("h3", {}, "Take it with you"), row, subject.data && repeatPanel(subject));
}

/** @param {Subject} subject */
function repeatPanel(subject) {
  const { about, command, script } = repetition(subject);
  const summary = h("summary", {}, "Repeat it on the command line or in JavaScript");
  return h("details", { class: "options repeat" }, summary, h("p", {}, about), listing("Command line", command), listing("JavaScript", script));
}

/**
 * @param {string} title
 * @param {string} text
 */
function listing(title, text) {
  const code = h("pre", { role: "group", "aria-label": title }, text);
  const status = h("span", { class: "hint", role: "status" });
  async function copy() {
    getSelection()?.selectAllChildren(code);
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    fill(status, copied ? "Copied." : "Selected: copy it with the keyboard.");
  }
  return h("div", {}, h("div", { class: "row" }, h("b", {}, title), quietButton("Copy", copy, { "aria-label": `Copy the ${title}` }), status), code);
}
