/** What can be asked of a box and a period. Each part is folded away, and loads when it is first opened. */

import { fill, h } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { summaryOf } from "../export/summary.js";

/** @import { Part } from "../types.js" */

/**
 * @param {import("../forecast/forecaster.js").Forecast} subject
 * @param {() => number | undefined} threshold
 * @returns {Part}
 */
export function regionSection(subject, threshold) {
  /** @type {Part[]} */
  const parts = [];
  let destroyed = false;

  /** @type {(title: string, load: () => Promise<() => Part>) => HTMLElement} */
  function folded(title, load) {
    const body = h("div");
    /** @type {Part | undefined} */
    let part;
    async function open() {
      const make = await load();
      if (part || destroyed) return;
      parts.push((part = make()));
      fill(body, part.element);
    }
    return h("details", { class: "options", ontoggle: () => open().catch((error) => fill(body, failure("This part cannot be shown", error))) }, h("summary", {}, title), body);
  }

  const totals = async () => (await import("./totals.js")).totalsPanel.bind(null, subject);
  const map = async () => (await import("./map.js")).mapPanel.bind(null, subject, threshold);
  const isDated = subject.plan.step > 0;
  return {
    element: h("div", { class: "region" }, isDated && folded("Add up a period, or average over a box", totals), folded(`Make a map for a GIS, by box${isDated ? " and dates" : ""}`, map)),
    summary: () => summaryOf(parts),
    destroy() {
      destroyed = true;
      parts.forEach((part) => part.destroy());
    },
  };
}
