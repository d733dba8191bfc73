/** What the data say before any model: whether they drift, what they look like, and how far they are alike. */

import { h } from "../../../ui/dom.js";
import { summaryOf } from "../export/summary.js";
import { asymmetryPanel } from "./asymmetry.js";
import { createInquiry } from "./parts.js";
import { readingsPanel } from "./readings.js";
import { variogramPanel } from "./variogram.js";

/** @import { Context, Part } from "../types.js" */

const panels = [
  { id: "asymmetry", make: asymmetryPanel },
  { id: "map", make: readingsPanel, heading: "Watch it go by" },
  { id: "variogram", make: variogramPanel, heading: "How far, and how long, are readings alike?" },
];

/**
 * @param {Context} context
 * @param {{panel?: string}} [options] The one panel to show. A figure in another page shows the first by default.
 * @returns {Part}
 */
export function diagnoseSection(context, { panel = context.embedded ? panels[0].id : undefined } = {}) {
  const wanted = panels.filter(({ id }) => panel === undefined || id === panel);
  if (!wanted.length) throw new Error(`there is no panel “${panel}”: the choices are ${panels.map(({ id }) => id).join(", ")}`);
  const inquiry = createInquiry(context);
  const parts = wanted.map(({ make }) => make(inquiry));
  const content = wanted.flatMap(({ heading }, i) => [!panel && heading && h("h4", {}, heading), parts[i].element]);
  return {
    element: h("section", { class: "diagnosis" }, content),
    summary: () => summaryOf(parts),
    destroy() {
      inquiry.end();
      parts.forEach((part) => part.destroy());
    },
  };
}
