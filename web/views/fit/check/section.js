/** How far the numbers of a fit can be trusted: how it was found, its approximation and its intervals. */

import { h } from "../../../ui/dom.js";
import { definitions } from "../../../ui/tables.js";
import { summaryOf } from "../export/summary.js";
import { subjectOf } from "../subject.js";
import { convergencePanel } from "./convergence.js";
import { searchFacts } from "./facts.js";
import { profilePanel } from "./profile.js";

/** @import { Context, FitEntry, OpenData, Part } from "../types.js" */

/**
 * @param {Context} context
 * @returns {Promise<Part>}
 */
export async function checkSection(context) {
  const { fit: entry, data: open } = /** @type {{fit: FitEntry, data: OpenData}} */ (context.workspace.state.get());
  const subject = await subjectOf(context, entry, open);
  const panels = [convergencePanel(subject, open.data), profilePanel(subject, open.data)];
  const element = h(
    "section",
    { class: "checks" },
    h("div", { class: "spread even" }, panels.map((panel) => panel.element)),
    h("h3", {}, "How the fit was found"),
    definitions("facts", searchFacts(subject)),
  );
  return {
    element,
    summary: () => summaryOf(panels),
    destroy: () => panels.forEach((panel) => panel.destroy()),
  };
}
