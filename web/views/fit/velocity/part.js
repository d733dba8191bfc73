/** The place of a fit's velocity field. Its code loads only for a fit that has one. */

import { fill, h } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { flowingTerm } from "../slots.js";

/** @import { Part, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @returns {Part & {map: HTMLElement} | undefined} Its map has a place of its own.
 */
export function flowPart(subject) {
  const [{ data }, term] = [subject, flowingTerm(subject.fit)];
  if (!data || term === undefined) return undefined;
  const [element, map] = [h("div"), h("div")];
  /** @type {Part | undefined} */
  let part;
  let destroyed = false;
  const made = import("./panel.js")
    .then(({ velocityPanel }) => {
      if (destroyed) return;
      const panel = (part = velocityPanel({ ...subject, data }, term));
      fill(element, panel.element);
      fill(map, panel.map);
    })
    .catch((error) => fill(element, failure("The velocity cannot be shown", error)));
  return {
    element,
    map,
    summary: () => made.then(() => part?.summary?.() ?? []),
    destroy() {
      destroyed = true;
      part?.destroy();
    },
  };
}
