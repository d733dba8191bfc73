/** The place of a fit's velocity field. Its code loads only for a fit that has one. */

import { fill, h } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { flowingTerm } from "../slots.js";

/** @import { Part, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @returns {Part | undefined}
 */
export function flowPart(subject) {
  const [{ data }, term] = [subject, flowingTerm(subject.fit)];
  if (!data || term === undefined) return undefined;
  const element = h("div");
  /** @type {Part | undefined} */
  let part;
  let destroyed = false;
  const made = import("./panel.js")
    .then(({ velocityPanel }) => destroyed || fill(element, (part = velocityPanel({ ...subject, data }, term)).element))
    .catch((error) => fill(element, failure("The velocity cannot be shown", error)));
  return {
    element,
    summary: () => made.then(() => part?.summary?.() ?? []),
    destroy() {
      destroyed = true;
      part?.destroy();
    },
  };
}
