/** The figure of Vecchia's neighbours in a link: a model on a line, and how its likelihood is approximated. */

import { openingState } from "../model/state.js";
import { modelCodec } from "./model.js";
import { numberIn, oneOf } from "./reader.js";
import { flatCodec, joinCodecs } from "./values.js";

/** @typedef {{reading: number, neighbours: number, ordering: "maximin" | "time", measure: string, grouping: string}} Choices */
/** @typedef {import("../model/state.js").ModelState & Choices} NeighboursState */

/** The most of each count. The engine scatters this many readings. */
export const most = { reading: 196, neighbours: 30 };

/** The label of each value. */
export const alternatives = {
  ordering: { maximin: "Coarse to fine", time: "By time" },
  measure: { nearest: "The nearest", drift: "Along the drift" },
  grouping: { off: "One by one", on: "In groups" },
};

/**
 * @param {import("../model/state.js").Services} services
 * @returns {import("./reader.js").Codec<NeighboursState>}
 */
export function neighboursCodec(services) {
  const term = { family: "l-matern", variance: 1, range: 0.5, smoothness: 1.5, velocity: [1], spread: [[0.4]] };
  const model = modelCodec(services, { ...openingState, dimension: 1, model: { terms: [term], nugget: 0 } });
  const choices = flatCodec("", /** @type {Choices} */ ({ reading: 150, neighbours: 8, ordering: "maximin", measure: "nearest", grouping: "off" }), {
    reading: numberIn(1, most.reading, { whole: true }),
    neighbours: numberIn(1, most.neighbours, { whole: true }),
    ordering: oneOf(/** @type {Choices["ordering"][]} */ (Object.keys(alternatives.ordering))),
    measure: oneOf(Object.keys(alternatives.measure)),
    grouping: oneOf(Object.keys(alternatives.grouping)),
  });
  return joinCodecs(model, choices);
}
