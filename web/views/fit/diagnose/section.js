/** What the data say before any model: whether they drift, what they look like, and how far they are alike. */

import { h } from "../../../ui/dom.js";
import { summaryOf } from "../export/summary.js";
import { asymmetryPanel } from "./asymmetry.js";
import { createInquiry } from "./parts.js";
import { readingsPanel } from "./readings.js";
import { variogramPanel } from "./variogram.js";

/** @import { Context } from "../types.js" */

const panels = [
  { id: "asymmetry", make: asymmetryPanel },
  { id: "map", make: readingsPanel, heading: "Watch it go by" },
  { id: "variogram", make: variogramPanel, heading: "How far, and how long, are readings alike?" },
];

/**
 * @param {Context} context
 * @param {import("./settings.js").Settings} [options] The one `panel` to show, and its first settings. A figure in another page shows the first by default.
 * @returns {import("../share.js").Settable}
 */
export function diagnoseSection(context, { panel = context.embedded ? panels[0].id : undefined, ...settings } = {}) {
  const inquiry = createInquiry(context);
  const isStill = inquiry.data.summary.times < 2;
  const wanted = panels.filter(({ id }) => (panel === undefined ? !isStill || id !== "asymmetry" : id === panel));
  if (!wanted.length) throw new Error(`there is no panel “${panel}”: the choices are ${panels.map(({ id }) => id).join(", ")}`);
  const parts = wanted.map(({ make }) => make(inquiry, settings));
  const content = wanted.flatMap(({ heading }, i) => [!panel && !isStill && heading && h("h3", {}, heading), parts[i].element]);
  return {
    element: h("section", { class: "diagnosis" }, content),
    summary: () => summaryOf(parts),
    // Where two panels have one setting, the first panel's is given.
    settings: () => Object.assign({}, ...parts.toReversed().map((part) => part.settings?.())),
    destroy() {
      inquiry.end();
      parts.forEach((part) => part.destroy());
    },
  };
}
