/** The figure of rain in a link: a model, and the level at which its field is cut. */

import { modelCodec } from "./model.js";
import { numberIn } from "./reader.js";
import { flatCodec, joinCodecs } from "./values.js";

/** @typedef {import("../model/state.js").ModelState & {level: number}} RainState The level is in standard deviations of the field. */

export const levels = { min: -2, max: 2.5 };

/**
 * @param {import("../model/state.js").Services} services
 * @returns {import("./reader.js").Codec<RainState>}
 */
export function rainCodec(services) {
  return joinCodecs(modelCodec(services), flatCodec("", { level: 0.5 }, { level: numberIn(levels.min, levels.max) }));
}
